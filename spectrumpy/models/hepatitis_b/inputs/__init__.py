"""The inputs of Hepatitis B."""
