"""The long calculations of Hepatitis B."""
