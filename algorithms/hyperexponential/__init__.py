"""Hyperexponential solutions: of scalar equations by local exponents, and of systems."""
