"""Reports on a book, and the auditor's file."""

from .audit import audit_file
from .catalogue import REPORTS, report
from .files import as_csv, as_xlsx
from .tables import Column, Report, Table

__all__ = ["REPORTS", "Column", "Report", "Table", "as_csv", "as_xlsx", "audit_file", "report"]
