"""The inputs of the fit: sub-populations, their data, and the model's settings."""
