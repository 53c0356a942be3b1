"""The window. The only package that imports Qt, which this file and `system` do not."""
