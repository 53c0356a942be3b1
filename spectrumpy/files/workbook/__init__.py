"""A projection's inputs and source notes as one Excel workbook. docs/files.md shows the layout.

Column A holds codes, which no language changes. Column B says the same in words, and is not read.
"""

PROJECTION, INPUT, NOTE, COLUMNS, WORDS = "#projection", "#input", "#note", "#columns", "#words"
#: A hidden row. See digits.py.
DIGITS = "#digits"
#: Beside an input's id, when it follows its default.
DEFAULT = "default"
VERSION = 2
#: The column in which values begin.
FIRST = 2
