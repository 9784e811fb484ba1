"""CSV files that grow a row at a time, and still open after a kill or after a spreadsheet."""

from .cells import as_text, from_text, is_blank
from .ledger import Ledger
from .sheet import Record, Sheet

__all__ = ["Ledger", "Record", "Sheet", "as_text", "from_text", "is_blank"]
