"""Modes, samplers and their diagnostics, on scipy. Knows no epidemic."""
