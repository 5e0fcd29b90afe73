"""The built-in algorithms: a subpackage a family, a file an algorithm."""
