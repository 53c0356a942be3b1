"""Demography's equations."""
