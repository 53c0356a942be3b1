"""The page that shows what the active projection comes to, or what it still needs."""
