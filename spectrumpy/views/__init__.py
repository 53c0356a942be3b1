"""What displays and reports show, as plain charts and tables. Drawing them is gui's job."""
