"""AIM 4, the 2005 method: prevalence in, and deaths by time since infection."""
