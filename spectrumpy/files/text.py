"""Bytes to text, in the encodings that Windows and Excel save."""

import codecs
import re

from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start.count(0) > len(start) / 5:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        readable = content.decode("utf-8", errors="replace")
        if len(re.findall(r"[^\x00-\x7f\ufffd]", readable)) > readable.count("\ufffd"):
            return "utf-8"  # With damage, which is better refused than read as another alphabet.
        # Russian words are whole runs of high bytes; French ones have one or two among ASCII.
        return "cp1251" if re.search(rb"[\xc0-\xff]{3}", content) else "cp1252"
    return "utf-8"


def decode(content: bytes, name: str) -> str:
    """The text with plain newlines and no byte-order mark or end-of-file mark."""
    try:
        text = content.decode(_encoding(content)).lstrip("\ufeff").rstrip("\x1a\0")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(_("{file} is not a text file, or is damaged.").format(file=name))
    return text.replace("\r\n", "\n").replace("\r", "\n")
