"""All that only reads a book."""
