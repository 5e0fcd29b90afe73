"""Test suites that a plugin's author runs on a field or an algorithm, a module a kind."""
