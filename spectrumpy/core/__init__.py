"""Declarations, the projection and its results. Knows no model, file format or window."""
