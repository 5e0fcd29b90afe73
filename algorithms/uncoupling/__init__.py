"""Algorithms for the jobs `uncouple` and `scalar`."""
