"""Pages: their layout, the preview, and the summary report."""
