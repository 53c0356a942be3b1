"""AIM's equations: the two methods, and what follows from either."""
