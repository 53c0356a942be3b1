"""The inputs of Modes of transmission."""
