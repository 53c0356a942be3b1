"""Declarations, defaults and editors, and the arrays that the equations read."""
