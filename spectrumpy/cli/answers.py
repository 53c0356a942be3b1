"""The options that settle how a table is read."""

import argparse
from collections.abc import Callable

from spectrumpy.files.tables.proposal import DoubtError
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

#: Each option's placeholder, its help, and whether it may be given more than once.
_OPTIONS = {
    "sheet": ("NAME", N_("the sheet to read"), False),
    "block": ("RANGE", N_("which of a sheet's tables to read"), False),
    "column": ("[WHAT=]COLUMN", N_("a column's letter or heading, or a row's number"), True),
    "unit": ("[WHAT=]UNIT", "percent, fraction, per-1000, per-100000…", True),
    "group": ("NAME=GROUP", N_("the standard group that one of yours is like"), True),
    "earlier": ("keep|replace", N_("what becomes of the figures that are there already"), False),
}
#: The options that only some commands have.
_SPECIAL = "group", "earlier"


def add_answers(command: argparse.ArgumentParser, prefix: str = "", special: str = "") -> None:
    """`prefix`, such as "coverage-", is for a command's second table."""
    for name, (placeholder, help, repeats) in _OPTIONS.items():
        if name not in _SPECIAL or name == special:
            action = "append" if repeats else "store"
            command.add_argument(
                f"--{prefix}{name}", metavar=placeholder, action=action, help=_(help)
            )


def answered(
    options: argparse.Namespace,
    read: Callable[..., list[str]],
    *arguments: object,
    prefix: str = "",
) -> list[str]:
    """Calls one of the API's readers with the options, and names them in a refusal."""
    given = {name: getattr(options, prefix.replace("-", "_") + name, None) for name in _OPTIONS}
    try:
        return read(*arguments, **{name: value for name, value in given.items() if value})
    except DoubtError as error:

        def flag(kind: str, answer: str) -> str:
            is_plain = all(letter.isalnum() or letter in "=_-:" for letter in answer)
            return f"--{prefix}{kind} " + (answer if is_plain else f'"{answer}"')

        raise InputError(error.worded(flag)) from None
