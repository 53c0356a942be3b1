"""EPP's .SPT output: a national curve, that curve again, and then each sub-epidemic.

An epidemic is a few heading lines and rows of `year,prevalence %,incidence %[,population]`.
`=` starts a second block, which is not needed here, and `==` ends the epidemic.
"""

import re
from dataclasses import dataclass, field

from spectrumpy.core.inputs import MOST_NAMES
from spectrumpy.core.years import EARLIEST_YEAR, LATEST_YEAR
from spectrumpy.models.aim.inputs.curve import Curve, Region
from spectrumpy.text.delimited import require_size
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import parse_number


@dataclass
class _Epidemic:
    name: str = ""
    base_population: float = 0
    prevalence: dict[int, float] = field(default_factory=dict)
    population: dict[int, float] = field(default_factory=dict)

    def read_heading(self, line: str) -> None:
        words = line.split()
        if words[0] == "AGERANGE" and words[1:] != ["15-49"]:
            raise InputError(
                _("the prevalence is for ages {ages}, and 15-49 is needed.").format(
                    ages=" ".join(words[1:])
                )
            )
        if words[0] == "POP" and len(words) > 1:
            self.base_population = parse_number(words[1], ".")
        elif "\\" in line and ":" in line:
            self.name = " / ".join(part.strip() for part in line.rpartition(":")[0].split("\\")[1:])

    def read_row(self, line: str) -> None:
        cells = line.rstrip(", ").split(",")
        if len(cells) > 4 or (
            len(cells) > 2 and "." not in cells[1] and len(cells[2].strip()) == 5
        ):
            raise InputError(_("expected year, prevalence and incidence, with decimal points."))
        if len(cells) < 2 or not re.fullmatch(r"[0-9]{4}", cells[0].strip()):
            raise InputError(
                _("expected a year and a prevalence, found “{text}”.").format(text=line[:40])
            )
        year, percent = int(cells[0]), parse_number(cells[1], ".")
        if not EARLIEST_YEAR <= year <= LATEST_YEAR or year in self.prevalence:
            raise InputError(_("the year {year} is repeated or out of range.").format(year=year))
        if not 0 <= percent <= 100:
            raise InputError(_("a prevalence of {value:g}% is impossible.").format(value=percent))
        self.prevalence[year] = percent
        if len(cells) == 4:
            self.population[year] = parse_number(cells[3], ".")


def is_epp(text: str) -> bool:
    return bool(re.match(r"\s*EPP \d", text) and re.search(r"^\s*==\s*$", text, re.MULTILINE))


def _epidemics(text: str, name: str) -> list[_Epidemic]:
    found, current, in_second_block = [], _Epidemic(), False
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        try:
            if line == "==":
                found.append(current)
                current, in_second_block = _Epidemic(), False
            elif line == "=":
                in_second_block = True
            elif in_second_block or not line:
                continue
            elif current.prevalence or re.match(r"[0-9]{4}\s*,", line):
                current.read_row(line)
            else:
                current.read_heading(line)
        except InputError as error:
            message = _("{file}, line {line}: {cause}")
            raise InputError(message.format(file=name, line=number, cause=error)) from None
    if not found or not all(epidemic.prevalence for epidemic in found):
        raise InputError(
            _("{file} is not a whole EPP .SPT file: a curve is missing.").format(file=name)
        )
    if current != _Epidemic():
        raise InputError(
            _("{file} is cut short: its last curve has no closing “==”.").format(file=name)
        )
    return found


def read_epp(text: str, name: str) -> Curve:
    require_size(name, text.count("\n"), text.count(","))
    national, *others = _epidemics(text, name)
    if len(others) > MOST_NAMES:
        raise InputError(
            _("{file} has more than {limit} regions.").format(file=name, limit=MOST_NAMES)
        )
    named = [epidemic for epidemic in others if epidemic.name]
    # A group of sub-epidemics can have a curve of its own, which would count its members twice.
    leaves = [
        one for one in named if not any(other.name.startswith(one.name + " / ") for other in named)
    ]
    regions = []
    for epidemic in leaves:
        population = epidemic.population
        if not population and epidemic.base_population:
            population = {min(epidemic.prevalence): epidemic.base_population}
        regions.append(Region(epidemic.name, epidemic.prevalence, population))
    return Curve(name, national.prevalence, tuple(regions))
