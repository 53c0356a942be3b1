"""Translation, errors, and numbers and names as people write them."""
