"""Translation. `_` translates now; `N_` marks a text that is translated when it is shown.

`ngettext` picks the plural form for a number. The catalogues are gettext's, in resources/translations.
"""

import gettext
import locale
import os
import re
import sys
from functools import cache

from spectrumpy.shipped import resource

LANGUAGES = {"en": "English", "ru": "Русский", "fr": "Français"}
#: It overrides the system's language, and carries the window's to its background processes.
VARIABLE = "SPECTRUMPY_LANGUAGE"
_FIELD = r"\{(\w+)[^}]*\}"


class _Catalogue(gettext.GNUTranslations):
    _catalog: dict[str | tuple[str, int], str]

    def messages(self) -> dict[str, str]:
        """Each English text that has no plural forms, and its translation."""
        return {english: own for english, own in self._catalog.items() if isinstance(english, str)}


@cache
def _translations(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    with resource("translations", f"{code}.mo").open("rb") as file:
        return _Catalogue(file)


@cache
def catalogue(code: str) -> dict[str, str]:
    found = _translations(code)
    return found.messages() if isinstance(found, _Catalogue) else {}


def system_language() -> str:
    names = [os.environ.get(name, "") for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")]
    if sys.platform == "win32":
        import ctypes

        number = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        names.append(locale.windows_locale.get(number, ""))
    code = next(filter(None, names), "")[:2].lower()
    return code if code in LANGUAGES else "en"


_language = os.environ[VARIABLE] if os.environ.get(VARIABLE) in LANGUAGES else system_language()


def language() -> str:
    return _language


def set_language(code: str) -> None:
    global _language
    _language = os.environ[VARIABLE] = code


def _(message: str) -> str:
    return message and _translations(_language).gettext(message)


def ngettext(singular: str, plural: str, count: float) -> str:
    """The form that goes with `count`, as it is when rounded to a whole number."""
    return _translations(_language).ngettext(singular, plural, abs(round(count)))


def N_(message: str) -> str:
    return message


@cache
def _templates(code: str) -> list[tuple[re.Pattern[str], str]]:
    """For each sentence that is filled in and then stored: what it looks like, and its translation."""
    return [
        (re.compile(re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.{1,200}?)", re.escape(english))), own)
        for english, own in sorted(catalogue(code).items(), key=lambda pair: -len(pair[0]))
        if re.match(r"[A-Z].*\{\w+\}.*\.$", english)
        and len(fields := re.findall(_FIELD, english)) == len(set(fields)) == english.count("}")
        and not re.search(r"\{\d|\{\w+[:!]", english)
    ]


def note_text(note: str) -> str:
    """A source note for reading. The program stores its own lines in English, so that a file is the
    same in every language, and those are translated here. The user's lines stay as they are."""

    def translated(line: str) -> str:
        for pattern, own in _templates(_language) if _(line) == line else ():
            if found := pattern.fullmatch(line):
                return own.format(**{name: _(text) for name, text in found.groupdict().items()})
        return _(line)

    return "\n".join(map(translated, note.split("\n")))
