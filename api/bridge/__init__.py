"""To and from SymPy. Both ways walk trees, and neither evaluates text."""
