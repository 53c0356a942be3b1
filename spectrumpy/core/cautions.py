"""A warning: a text that also knows how grave it is, its gist, and the input that it is about."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum


class Gravity(IntEnum):
    """The gravest sorts first."""

    #: Something has no results.
    BLOCKING = 0
    #: The results may be materially wrong, or an input was not followed.
    SERIOUS = 1
    #: Something was assumed, or is worth knowing.
    MINOR = 2


class Caution(str):
    """To scripts, commands and reports it is the whole text. It equals and hashes as that text."""

    gravity = Gravity.SERIOUS
    #: A few words, for a list.
    line = ""
    #: The input to look at, if there is one.
    input_id = ""
    #: The long calculation that would mend it, if one would.
    task_id = ""

    def reworded(self, text: str) -> Caution:
        other = Caution(text)
        vars(other).update(vars(self))
        return other

    def format(self, *args: object, **fields: object) -> Caution:
        """Fills in the text and the short line alike."""
        filled = self.reworded(super().format(*args, **fields))
        filled.line = self.line.format(*args, **fields)
        return filled


def _caution(gravity: Gravity, line: str, text: str, input_id: str, task_id: str) -> Caution:
    caution = Caution(text)
    caution.gravity, caution.line = gravity, line
    caution.input_id, caution.task_id = input_id, task_id
    return caution


def blocking(line: str, text: str, input_id: str = "", task_id: str = "") -> Caution:
    return _caution(Gravity.BLOCKING, line, text, input_id, task_id)


def serious(line: str, text: str, input_id: str = "", task_id: str = "") -> Caution:
    return _caution(Gravity.SERIOUS, line, text, input_id, task_id)


def minor(line: str, text: str, input_id: str = "", task_id: str = "") -> Caution:
    return _caution(Gravity.MINOR, line, text, input_id, task_id)


def as_caution(text: str) -> Caution:
    """A plain text counts as serious, and its first sentence is its short line."""
    return text if isinstance(text, Caution) else serious(text.partition(". ")[0], text)


def gravest_first(texts: Iterable[str]) -> list[Caution]:
    """Each once. Those of one gravity keep their order."""
    return sorted(map(as_caution, dict.fromkeys(texts)), key=lambda caution: caution.gravity)
