"""What operators touch: the command line, feeds, delivery, the HTTP API and the console."""
