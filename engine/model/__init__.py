"""Plain data, with no SQL."""
