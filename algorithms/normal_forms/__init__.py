"""Algorithms for the Popov and Hermite forms of a matrix of operators."""
