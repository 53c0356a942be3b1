"""Taking in published figures of ART and PMTCT, and filling the years that they lack."""

from dataclasses import dataclass, field

import numpy as np

from spectrumpy.core.arrays import TINY, Array, interpolate_rows
from spectrumpy.core.projection import Projection
from spectrumpy.core.results import Results
from spectrumpy.core.years import LATEST_YEAR, describe_years
from spectrumpy.models.aim.inputs.curve_shapes import scale_up
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _, note_text

#: Year to people, at 31 December.
Figures = dict[int, float]

#: No programme is taken to have had anyone before this year.
_FIRST_YEAR = 1996
#: Most countries began PMTCT after 2002. Its figures level off early, so their trend cannot tell.
_PMTCT_RISE: Figures = {2002: 0, LATEST_YEAR: 1}
#: Women's share of adults with HIV, where there is no epidemic to take it from.
_WOMEN = {"generalized": 0.6, "concentrated": 0.33}
#: Assumed shares of the seven regimens, following WHO's guidelines of 2006, 2010 and 2013.
_REGIMENS = {
    2006: [0, 0.9, 0, 0, 0.05, 0.05, 0],
    2011: [0, 0.2, 0.4, 0, 0.2, 0.2, 0],
    2015: [0, 0, 0, 0, 0.45, 0.55, 0],
    2018: [0, 0, 0, 0, 0.6, 0.4, 0],
}

_READ = N_("Read from {file}.")
_RISE = N_("The years before {year} were filled with a rise from nobody in {start}.")
_GAPS = N_("The years {years} were interpolated.")
_COVERAGE_HELD = N_("After {year}, coverage is held at {percent}% of those in need.")
_EACH_SEX_HELD = N_(
    "After {year}, coverage is held at {men}% of the men in need and {women}% of the women."
)
_LEVEL = N_("After {year}, the last figure is held.")
_IN_PLACE_OF_STARTS = N_("These numbers are now used in place of those starting ART.")
_BY_EPIDEMIC = N_("Men and women were given the same coverage.")
_BY_TYPE = N_("Women were taken to be {percent}% of them.")
_BY_GUIDELINES = N_("The regimens were assumed, from WHO's guidelines of each year.")


@dataclass(frozen=True)
class Programmes:
    """People on ART, and mothers who received ARVs, as a file gives them."""

    source: str
    adults: Figures = field(default_factory=dict)
    children: Figures = field(default_factory=dict)
    mothers: Figures = field(default_factory=dict)
    #: The women among the adults, for any years in which the file gives the sexes apart.
    women: Figures = field(default_factory=dict)
    #: Whether `mothers` are percents of the pregnant women with HIV.
    mothers_in_percent: bool = False


@dataclass(frozen=True)
class _Filled:
    """A programme's numbers for every year up to its last figure, and what was filled in."""

    years: range
    numbers: Array
    notes: tuple[str, ...]

    @classmethod
    def of(cls, figures: Figures, source: str, like: Figures | None = None) -> "_Filled":
        """Before its figures it is scaled up as `like` is, or else along its own trend."""
        known = sorted(figures)
        given = range(known[0], known[-1] + 1)
        numbers = np.interp(given, known, [figures[year] for year in known])
        earlier = range(min(_FIRST_YEAR, given.start - 1), given.start)
        before = numbers[0] * scale_up(earlier, given.start, numbers)
        if like:
            guide = np.interp([*earlier, given.start], [*like], [*like.values()])
            before = numbers[0] * np.minimum(guide[:-1] / guide[-1], 1) if guide[-1] else before
        notes = [_READ.format(file=source)]
        if before.any():
            notes.append(_RISE.format(year=given.start, start=earlier[np.argmax(before > 0)] - 1))
        if gaps := set(given) - set(known):
            notes.append(_GAPS.format(years=describe_years(gaps)))
        return cls(range(earlier.start, given.stop), np.append(before, numbers), (*notes,))


@dataclass(frozen=True)
class _Programme:
    """Where a programme stands among the CD4 method's inputs and results."""

    number: str
    percent: str
    #: The indicator that counts those in need, and its ages.
    need: tuple[str, str]
    #: Other inputs that would be used in place of the number.
    rivals: tuple[str, ...] = ()


_ADULTS = _Programme("art_number", "art_percent", ("art_need", "15+"))
_CHILDREN = _Programme(
    "children_on_art", "children_on_art_percent", ("art_need", "0-14"), ("children_on_art_by_age",)
)
_MOTHERS = _Programme("regimen_number", "regimen_percent", ("births_to_hiv_mothers", ""))


def _epidemic(projection: Projection) -> Results | None:
    """The projection's results, if it has an epidemic and can be calculated."""
    try:
        results = projection.results("aim")
    except InputError:
        return None
    return results if results.series("plhiv").any() else None


def _women(projection: Projection, programmes: Programmes, years: range) -> tuple[Array, list[str]]:
    """Women's yearly share of the adults on ART, and how it was assumed."""
    known = sorted(year for year in programmes.women if programmes.adults[year])
    if known:
        shares = [programmes.women[year] / programmes.adults[year] for year in known]
        return np.interp(years, known, shares), []
    if results := _epidemic(projection):
        women, adults = (results.series("plhiv", sex, "15+") for sex in ("female", "both"))
        if (found := adults > 0).any():
            own = np.array(projection.years)[found]
            return np.interp(years, own, women[found] / adults[found]), [_BY_EPIDEMIC]
    share = _WOMEN[projection.get("epidemic_type")]
    return np.full(len(years), share), [_BY_TYPE.format(percent=round(100 * share))]


def _put(projection: Projection, input_id: str, years: range, values: Array, *notes: str) -> None:
    projection.reset(input_id)
    projection.set_yearly(input_id, years, values)
    projection.notes[input_id] = "\n".join(notes)


def _clear(projection: Projection, programme: _Programme) -> None:
    for input_id in (programme.number, programme.percent, *programme.rivals):
        projection.reset(input_id)
        projection.notes.pop(input_id, None)


def _enter(
    projection: Projection, programme: _Programme, filled: _Filled, shares: Array | int, *notes: str
) -> None:
    _clear(projection, programme)
    numbers = (filled.numbers * shares).round()
    _put(projection, programme.number, filled.years, numbers, *filled.notes, *notes)


def _coverage(
    projection: Projection, results: Results, programme: _Programme, year: int, by_sex: bool
) -> tuple[Array, str]:
    """The year's numbers as the percents that stand for them, and a note that these are held."""
    at, (indicator, age) = projection.years.index(year), programme.need
    numbers = projection.get(programme.number)[..., at]

    def percent(people: float, sex: str = "") -> float:
        return min(round(100 * people / (results.series(indicator, sex, age)[at] + TINY), 1), 100)

    if by_sex:
        men, women = map(percent, numbers, ("male", "female"))
        note = _EACH_SEX_HELD.format(year=year, men=round(men), women=round(women))
        return np.array([men, women]), note
    whole = percent(numbers.sum())
    # The regimens' percents add up to the coverage, and each sex has it whole.
    split = numbers / (numbers.sum() + TINY) if programme is _MOTHERS else 1
    return np.array(whole * split), _COVERAGE_HELD.format(year=year, percent=round(whole))


def _hold(
    projection: Projection, results: Results | None, programme: _Programme, last: int, by_sex: bool
) -> None:
    """Later years keep the coverage of the year `last`; or its number, where the need is not known."""
    if last >= projection.years[-1] or results is None or last not in projection.years:
        note = _LEVEL.format(year=last)
    else:
        percents, note = _coverage(projection, results, programme, last, by_sex)
        later = range(last + 1, last + 2)
        _put(projection, programme.percent, later, percents[..., np.newaxis], note)
        projection.set_yearly(programme.number, later, 0)
    projection.notes[programme.number] += f"\n{note}"


def _take_for_cd4(projection: Projection, programmes: Programmes) -> dict[str, str]:
    """Returns each programme's label, to the input that it went to."""
    taken, in_numbers, adults = {}, {}, None
    if programmes.adults:
        filled = _Filled.of(programmes.adults, programmes.source)
        adults = dict(zip(filled.years, filled.numbers.tolist(), strict=True))
        women, notes = _women(projection, programmes, filled.years)
        if projection.get("art_entry") != "on_art":
            notes.append(_IN_PLACE_OF_STARTS)
        projection.reset("art_entry")
        _enter(projection, _ADULTS, filled, np.array([1 - women, women]), *notes)
        taken[N_("Adults on ART")], in_numbers[_ADULTS] = _ADULTS.number, filled.years[-1]
    if programmes.children:
        filled = _Filled.of(programmes.children, programmes.source, like=adults)
        _enter(projection, _CHILDREN, filled, 1)
        taken[N_("Children on ART")], in_numbers[_CHILDREN] = _CHILDREN.number, filled.years[-1]
    if programmes.mothers:
        filled = _Filled.of(programmes.mothers, programmes.source, like=_PMTCT_RISE)
        regimens = interpolate_rows(filled.years, [*_REGIMENS], np.array([*_REGIMENS.values()])).T
        if programmes.mothers_in_percent:
            _clear(projection, _MOTHERS)
            notes = [*filled.notes, _BY_GUIDELINES, _LEVEL.format(year=filled.years[-1])]
            _put(projection, _MOTHERS.percent, filled.years, filled.numbers * regimens, *notes)
            taken[N_("PMTCT")] = _MOTHERS.percent
        else:
            _enter(projection, _MOTHERS, filled, regimens, _BY_GUIDELINES)
            taken[N_("PMTCT")], in_numbers[_MOTHERS] = _MOTHERS.number, filled.years[-1]
    results = _epidemic(projection)
    for programme, last in in_numbers.items():
        _hold(projection, results, programme, last, programme is _ADULTS and bool(programmes.women))
    return taken


def _take_for_aim4(projection: Projection, programmes: Programmes) -> dict[str, str]:
    taken, pmtct_unit = {}, "percent" if programmes.mothers_in_percent else "number"
    for label, name, unit, figures, like in (
        (N_("Adults on ART"), "adult_art", "number", programmes.adults, None),
        (N_("PMTCT"), "pmtct", pmtct_unit, programmes.mothers, _PMTCT_RISE),
    ):
        if figures:
            filled = _Filled.of(figures, programmes.source, like)
            notes = *filled.notes, _LEVEL.format(year=filled.years[-1])
            taken[label] = f"{name}_{unit}"
            projection.set(f"{name}_unit", unit)
            _put(projection, taken[label], filled.years, filled.numbers, *notes)
    return taken


def take_programmes(projection: Projection, programmes: Programmes) -> list[str]:
    """Replace each programme that has figures. Returns notices, which the source notes keep too."""
    is_aim4 = projection.meets(AIM4)
    notices, take = [], _take_for_aim4 if is_aim4 else _take_for_cd4
    for label, input_id in take(projection, programmes).items():
        filled_in = note_text(projection.notes[input_id]).split("\n")[1:]
        notices.append(f"{_(label)}. {' '.join(filled_in)}")
    if is_aim4 and programmes.children:
        notices.append(_("Children on ART were left out, because AIM 4 takes only a percent."))
    return notices
