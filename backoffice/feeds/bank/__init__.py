"""Reads bank statements."""
