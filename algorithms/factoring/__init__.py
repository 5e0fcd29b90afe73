"""Submodules, composition series and the factors of operators."""
