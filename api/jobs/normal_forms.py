"""Normal forms of operator matrices."""

__all__: list[str] = []
