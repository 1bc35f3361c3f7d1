"""Reads CSV and workbooks: ledgers, receipts, bank statements, base rates and events."""
