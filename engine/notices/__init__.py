"""Issued notices, and their delivery."""
