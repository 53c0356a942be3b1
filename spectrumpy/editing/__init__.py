"""Grids without Qt: sheets, pasting, Duplicate and Interpolate."""
