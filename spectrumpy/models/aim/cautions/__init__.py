"""AIM's warnings: what a method could not do, or had to assume."""
