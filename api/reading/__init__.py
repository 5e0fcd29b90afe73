"""Reading problems. Users' text is parsed, never evaluated."""
