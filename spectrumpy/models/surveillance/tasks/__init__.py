"""Fitting, making the fit the projection's epidemic, and simulating data."""
