"""Rational functions with an algebraic constant, on top of either backend."""
