"""Partial systems and their Laurent–Ore modules."""
