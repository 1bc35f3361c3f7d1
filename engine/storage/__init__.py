"""SQL, and nothing of what the rules decide."""
