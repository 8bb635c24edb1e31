"""A model as frozen, sparse data, and the forms in which it is solved."""
