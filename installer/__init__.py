"""Sets a checkout up, and builds and tests the program that needs no Python."""
