"""Saved results, comparisons and SymPy."""

__all__: list[str] = []
