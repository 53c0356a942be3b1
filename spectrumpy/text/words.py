"""Comparing names as people spell them, and breaking long ones."""

import unicodedata
from functools import lru_cache


@lru_cache(maxsize=8192)
def plain(name: str) -> str:
    """The name without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


def in_two_lines(label: str, longest: int = 56) -> str:
    """A long heading is broken, because its end is what tells it from its neighbours."""
    spaces = [at for at, letter in enumerate(label) if letter == " "]
    if len(label) <= longest or not spaces:
        return label
    at = min(spaces, key=lambda at: abs(at - len(label) / 2))
    return f"{label[:at]}\n{label[at + 1 :]}"
