"""The transmission model, its calibration, and what spending does to it."""
