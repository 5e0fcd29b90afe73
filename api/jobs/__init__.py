"""The public functions, a module a family. Import them from `oresmith`."""
