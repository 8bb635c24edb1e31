"""A run as tasks for an executor."""
