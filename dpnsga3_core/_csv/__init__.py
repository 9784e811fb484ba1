"""CSV files that grow a row at a time, and still open after a kill or after a spreadsheet."""

from .cells import as_text, from_text, is_blank
from .csv_file import CsvFile, Record
from .shared_csv_file import SharedCsvFile

__all__ = ["SharedCsvFile", "Record", "CsvFile", "as_text", "from_text", "is_blank"]
