"""Operators as objects."""

__all__: list[str] = []
