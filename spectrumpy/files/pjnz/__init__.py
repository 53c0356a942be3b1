"""Spectrum's .PJNZ files, read as ordinary projections."""
