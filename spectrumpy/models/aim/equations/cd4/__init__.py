"""Today's method: people with HIV by CD4 count and time on ART."""
