"""Partial systems and their modules."""

__all__: list[str] = []
