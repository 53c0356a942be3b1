"""AIM's displays that are not plain yearly series."""
