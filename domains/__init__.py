"""The built-in coefficient fields, and the modular solver behind the flint ones."""
