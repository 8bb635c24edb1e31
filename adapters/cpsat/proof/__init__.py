"""Cross-validation. Nothing here uses the engine, the geometry or the standard form, whose work it checks."""
