"""One write, from its input to its commit."""
