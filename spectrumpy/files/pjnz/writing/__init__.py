"""A projection's edits, written into a copy of the .PJNZ that it was imported from."""
