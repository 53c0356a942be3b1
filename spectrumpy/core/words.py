"""Comparing names as people spell them."""

import unicodedata
from functools import lru_cache


@lru_cache(maxsize=8192)
def plain(name: str) -> str:
    """The name without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))
