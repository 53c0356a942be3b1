"""EPP's one-age-group model, its curves for r(t), and the likelihood of surveillance data."""
