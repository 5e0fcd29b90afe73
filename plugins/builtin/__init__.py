"""The built-in registrations. Each module is an entry point, just as a stranger's would be."""
