"""The windows that show results."""
