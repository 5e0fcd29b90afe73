"""Hyperexponential solutions and factoring."""

__all__: list[str] = []
