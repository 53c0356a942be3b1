"""Two epidemics to start a country from. Every figure is an assumption, to be replaced by data.

The acts of sex workers, of men who have sex with men, of people who inject and of the general
populations, and the injections a year, are those of Optima HIV's demonstration project.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record, Records
from spectrumpy.models.investment.inputs import other_modules
from spectrumpy.models.investment.inputs.catalogue import GROUPS
from spectrumpy.text.i18n import N_, _

#: A figure, or (low, estimate, high).
Guess = float | tuple[float, float, float]


class Template(NamedTuple):
    #: The percent of the adults of its sex in each key population.
    shares: Mapping[str, float]
    #: Series or constant, to population ("" for the nation), to its guess.
    series: Mapping[str, Mapping[str, Guess]]
    constants: Mapping[str, Mapping[str, Guess]]
    programmes: tuple[str, ...]


class Programme(NamedTuple):
    label: str
    kind: str = "prevention"
    #: (series, population, with no spending, with unlimited spending)
    effects: tuple[tuple[str, str, float, float], ...] = ()
    universal: float | None = None
    #: Whether the optimiser must leave it its current spending.
    has_floor: bool = False


# fmt: off

_WOMEN, _GENERAL = ("women", "sex_workers"), ("men", "women")
_PARTNERSHIPS = (
    ("regular", "men", "women"), ("regular", "clients", "women"), ("regular", "idu", "women"),
    ("regular", "clients", "sex_workers"), ("regular", "msm", "msm"),
    ("casual", "men", "women"), ("casual", "clients", "women"), ("casual", "idu", "women"),
    ("casual", "clients", "sex_workers"), ("casual", "msm", "msm"),
    ("commercial", "clients", "sex_workers"), ("injecting", "idu", "idu"),
)
#: Percent a year: five years of sex work, and ten of buying sex or of injecting.
_MOVEMENTS = (("sex_workers", "women", 20), ("clients", "men", 10), ("idu", "men", 10))
_PROGRAMMES = {
    "sex_workers": Programme(N_("Sex worker programmes"), universal=80, has_floor=True, effects=(
        ("condoms_commercial", "sex_workers", 40, 99), ("testing", "sex_workers", 5, 90))),
    "msm": Programme(N_("MSM programmes"), universal=80, has_floor=True, effects=(
        ("condoms_casual", "msm", 25, 95), ("testing", "msm", 5, 90))),
    "needles": Programme(N_("Harm reduction"), universal=80, has_floor=True, effects=(
        ("sharing", "", 50, 2), ("testing", "idu", 5, 90))),
    "methadone": Programme(N_("Opioid agonist therapy"), universal=50, has_floor=True, effects=(
        ("methadone", "", 0, 60),)),
    "testing": Programme(N_("Testing and counselling"), universal=80, effects=(
        ("testing", "men", 0, 80), ("testing", "women", 0, 80), ("testing", "clients", 0, 80))),
    "condoms": Programme(N_("Condom programmes"), universal=80, effects=(
        ("condoms_casual", "men", 15, 85), ("condoms_casual", "women", 15, 85),
        ("condoms_casual", "clients", 15, 85))),
    "circumcision": Programme(N_("Voluntary medical male circumcision"), effects=(
        ("circumcised", "men", 40, 90), ("circumcised", "clients", 40, 90))),
    "pmtct": Programme(N_("PMTCT"), universal=95, has_floor=True, effects=(("pmtct", "", 0, 100),)),
    "art": Programme(N_("Treatment and care"), "art"),
    "management": Programme(N_("Management and staff"), "indirect"),
    "other": Programme(N_("Other spending"), "fixed"),
}
_BEHAVIOUR: dict[str, Mapping[str, Guess]] = {
    "acts_regular": {"men": (20, 40, 80), "women": (18, 35, 70), "clients": (20, 40, 80),
                     "sex_workers": (17, 34, 68), "msm": (2, 5, 20), "idu": (10, 25, 80)},
    "acts_casual": {"men": (1, 3, 9), "women": (0.7, 2, 6), "clients": (2, 6, 18),
                    "sex_workers": (15, 30, 60), "msm": (3, 10, 60), "idu": (5, 15, 45)},
    "acts_commercial": {"sex_workers": (150, 436, 900), "clients": (5, 15, 45)},
    "condoms_regular": {"men": 5, "women": 5, "clients": 5, "sex_workers": 30, "msm": 40, "idu": 20},
    "condoms_casual": {"men": 50, "women": 50, "clients": 50, "sex_workers": 70, "msm": 60, "idu": 50},
    "condoms_commercial": {"sex_workers": 80, "clients": 80},
    "circumcised": {"men": 50, "clients": 50, "msm": 50, "idu": 50},
    "sti": {"men": 1, "women": 1, "clients": 3, "sex_workers": 10, "msm": 5, "idu": 5},
    "acts_injecting": {"idu": (70, 216, 650)},
    "sharing": {"": 25}, "cleaning": {"": 50}, "methadone": {"": 3},
    "aids_testing": {"": (10, 50, 90)},
    "pmtct": {"": 80},
}
_KEY_TESTING: dict[str, Guess] = dict.fromkeys(("sex_workers", "msm", "idu"), (15, 40, 75))
_TRENDS: dict[str, Mapping[str, Guess]] = {
    "early_risk": dict.fromkeys(GROUPS, (0.5, 1.5, 8)),
    "leaving": dict.fromkeys(("sex_workers", "clients", "idu"), (0.4, 1, 2.5)),
    "early_years": {"": (6, 15, 25)},
}
_COMMON = "testing", "pmtct", "art", "management", "other"

CONCENTRATED = Template(
    {"sex_workers": 0.5, "clients": 5, "msm": 1.5, "idu": 1},
    _BEHAVIOUR | {
        "testing": _KEY_TESTING | dict.fromkeys((*_GENERAL, "clients"), (2, 12, 60)),
        "births": dict.fromkeys(_WOMEN, 35),
    },
    # Stable couples use their risk up, so the general populations do not keep the epidemic going.
    _TRENDS | {"force": dict.fromkeys(_GENERAL, (0.1, 0.4, 2)) | {"idu": (0.3, 1.5, 6)},
               "initial_prevalence": {
        "men": (0.001, 0.02, 0.5), "women": (0.001, 0.02, 0.5), "clients": (0.005, 0.1, 3),
        "sex_workers": (0.05, 2, 20), "msm": (0.05, 2, 20), "idu": (0.1, 5, 50)}},
    ("sex_workers", "msm", "needles", "methadone", *_COMMON),
)
GENERALIZED = Template(
    {"sex_workers": 1, "clients": 8, "msm": 1, "idu": 0.1},
    _BEHAVIOUR | {
        "testing": _KEY_TESTING | dict.fromkeys((*_GENERAL, "clients"), (5, 25, 70)),
        "sti": {"men": 3, "women": 5, "clients": 6, "sex_workers": 20, "msm": 8, "idu": 6},
        "births": dict.fromkeys(_WOMEN, 100),
    },
    _TRENDS | {"initial_prevalence": {
        "men": (0.5, 5, 25), "women": (0.5, 7, 30), "clients": (2, 10, 40),
        "sex_workers": (8, 30, 75), "msm": (2, 12, 40), "idu": (2, 15, 50)}},
    ("sex_workers", "msm", "needles", "condoms", "circumcision", *_COMMON),
)
#: WHO's guidelines: 350 until those of 2013, and everyone after those of 2015.
_THRESHOLDS = {"2013": 350, "2014": 500, "2015": 500, "2016": 1000}

# fmt: on

_NOTE = N_("Assumed by the template, and not this country's data.")
_ACTS_NOTE = N_("Assumed by the template, mostly after Optima HIV's demonstration values.")


def _name(population: str) -> str | None:
    return _(GROUPS[population]) if population else None


def _series_rows(template: Template) -> Iterator[Record]:
    for series, guesses in template.series.items():
        for population, guess in guesses.items():
            ends = (
                zip(("low", None, "high"), guess, strict=True)
                if isinstance(guess, tuple)
                else [(None, guess)]
            )
            for bound, figure in ends:
                row = {"series": series, "population": _name(population), "bound": bound}
                yield {key: cell for key, cell in row.items() if cell} | {"assumed": figure}
    yield {"series": "threshold", **_THRESHOLDS}


def _constant_rows(template: Template, past_years: int) -> Iterator[Record]:
    """What fades or grows over the first years has done so when the scenarios begin."""
    longest = max(min(past_years - 1, 25), 0)
    ramp = {"testing_ramp": {"": (0.2 * longest, 0.5 * longest, longest)}}
    for constant, guesses in {**template.constants, **ramp}.items():
        for population, guess in guesses.items():
            assert isinstance(guess, tuple)
            if constant == "early_years":
                guess = min(guess[0], longest), min(guess[1], longest), longest
            ends = dict(zip(("low", "best", "high"), guess, strict=True))
            yield {"constant": constant, "population": _name(population), **ends}


def _lists(template: Template) -> dict[str, list[Record]]:
    programmes = [_PROGRAMMES[name] for name in template.programmes]
    return {
        "invest_populations": [
            {
                "name": _name(group),
                "sex": "female" if group in _WOMEN else "male",
                "injects": "yes" if group == "idu" else "no",
                "is_general": "yes" if group in _GENERAL else "no",
            }
            for group in GROUPS
        ],
        "invest_partnerships": [
            {"kind": kind, "first": _name(first), "second": _name(second)}
            for kind, first, second in _PARTNERSHIPS
        ],
        "invest_movements": [
            {"from": _name(origin), "to": _name(destination), "rate": rate}
            for origin, destination, rate in _MOVEMENTS
        ],
        "invest_programmes": [
            {
                "name": _(each.label),
                "kind": each.kind,
                "universal": each.universal,
                "floor_percent": 100 if each.has_floor else None,
            }
            for each in programmes
        ],
        "invest_effects": [
            {"programme": _(each.label), "series": series, "population": _name(population)}
            | {"at_zero": at_zero, "at_most": at_most}
            for each in programmes
            for series, population, at_zero, at_most in each.effects
        ],
    }


def _take_sizes(projection: Projection, template: Template, adults: Array) -> None:
    """A key population is its share of the adults half way through the years before the scenarios."""
    years = (int(projection.get(name)) for name in ("invest_first_year", "invest_start"))
    at = min(max(sum(years) // 2 - projection.years.start, 0), len(projection.years) - 1)
    sizes = {
        group: float(f"{adults[int(group in _WOMEN), at] * share / 100:.2g}")
        for group, share in template.shares.items()
    }
    rows = [{"series": "size", "population": _name(g), "assumed": n} for g, n in sizes.items()]
    other_modules.put_rows(projection, rows, _NOTE)
    other_modules.take_sizes(projection, adults)


def start_from(
    template: Template, projection: Projection, answers: Mapping[str, Array]
) -> list[str]:
    """Replace the populations, programmes and all that belongs to them. Funding sources stay."""
    module = next(module for module in projection.modules if module.id == "investment")
    tables = [item.id for item in module.inputs if isinstance(item, Records)]
    tables = [name for name in tables if name not in ("invest_sources", "invest_withdrawals")]
    had_data = bool(projection.get("invest_populations"))
    projection.reset(*tables)
    for name in tables:
        projection.notes.pop(name, None)
    for name, rows in _lists(template).items():
        projection.set(name, rows, follow_names=False)
        projection.notes[name] = _NOTE
    other_modules.put_rows(projection, _series_rows(template), _NOTE)
    projection.notes["invest_acts"] = _ACTS_NOTE
    past_years = int(projection.get("invest_start") - projection.get("invest_first_year"))
    projection.set("invest_constants", list(_constant_rows(template, past_years)))
    projection.notes["invest_constants"] = N_(
        "UNDP's table A9 for Uzbekistan (2015). The template assumes the start and the early years."
    )
    if any(module.id == "demography" for module in projection.used_modules):
        adults = other_modules.people_by_sex(projection, other_modules.ADULTS)
        if adults.any():
            _take_sizes(projection, template, adults)
    notices = [_("The figures in yellow are assumptions. Replace those for which you have data.")]
    if had_data:
        notices.append(_("They replace your earlier data and programmes, which Undo brings back."))
    return notices
