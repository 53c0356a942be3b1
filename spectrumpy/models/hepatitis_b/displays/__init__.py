"""The displays of Hepatitis B."""
