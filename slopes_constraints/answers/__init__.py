"""Chooses a route for each question, and holds the results."""
