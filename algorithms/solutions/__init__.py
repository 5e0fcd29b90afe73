"""Polynomial, rational, series and regular solutions."""
