"""Tables as people save them: CSV in any usual encoding and separator, and workbooks."""

from spectrumpy.files.tables.table import Cell, Table, letters, readable, text_table
from spectrumpy.files.tables.workbooks import is_workbook, workbook_tables
from spectrumpy.files.text import decode

__all__ = [
    "Cell",
    "Table",
    "is_workbook",
    "letters",
    "read_tables",
    "readable",
    "text_table",
    "workbook_tables",
]


def read_tables(content: bytes, name: str) -> list[Table]:
    """One table for a text file, and one for each sheet of a workbook, with hidden sheets last."""
    if is_workbook(content):
        return list(workbook_tables(content, name))
    return [text_table(decode(content, name), name)]
