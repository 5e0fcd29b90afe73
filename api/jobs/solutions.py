"""EG-eliminations and solutions."""

__all__: list[str] = []
