"""Reads camt.053 and MT940 statements, and zips of them. `tables/` reads a bank's CSV."""
