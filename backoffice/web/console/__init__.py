"""The credit controller's console."""
