"""Sets what a file says against what the book knows."""
