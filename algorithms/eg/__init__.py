"""EG-eliminations, and running a recurrence with their help."""
