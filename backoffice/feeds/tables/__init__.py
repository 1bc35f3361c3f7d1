"""Reads CSV and workbooks: ledger exports and tables of events."""
