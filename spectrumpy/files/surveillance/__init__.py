"""Surveillance data from the EPP members of a .PJNZ, and from the user's tables."""
