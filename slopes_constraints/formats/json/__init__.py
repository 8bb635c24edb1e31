"""Our own JSON, which holds an answer. Every import of the library loads this, so the record is apart."""
