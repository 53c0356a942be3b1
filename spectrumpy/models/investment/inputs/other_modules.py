"""Filling Investment's data in from the demography, AIM and Modes of transmission."""

from collections.abc import Iterable, Mapping

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Record
from spectrumpy.models.investment.inputs.catalogue import AIM_INDICATORS, GROUPS, SERIES
from spectrumpy.models.investment.inputs.columns import data_years, named_rows
from spectrumpy.models.investment.inputs.data import filled
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import LANGUAGES, N_, _, catalogue

#: The ages of the populations that a template or AIM fills in.
ADULTS = slice(15, None)
#: Assumed: the factor by which each of AIM's figures may be out, at 95%.
_AIM_ERRORS = {"plhiv": 1.1, "new_infections": 1.25, "aids_deaths": 1.25, "diagnosed": 1.1}
#: Each group of Modes of transmission that is a population here, and the kind of its acts.
_KINDS = {"idu": "injecting", "sex_workers": "commercial", "clients": "commercial", "msm": "casual"}


def add_note(projection: Projection, input_id: str, note: str) -> None:
    earlier = projection.notes.get(input_id, "").replace(note, "").strip()
    projection.notes[input_id] = f"{earlier}\n{note}".strip()


def put_rows(projection: Projection, rows: Iterable[Record], note: str) -> None:
    """Each row replaces its series' row, and that row's bounds unless they are among the rows."""
    by_table: dict[str, list[Record]] = {}
    for row in rows:
        by_table.setdefault(SERIES[row["series"]].table, []).append(row)
    for table, own in by_table.items():
        keys = ({key: row[key] for key in ("series", "population") if key in row} for row in own)
        unbounded = [{**key, "bound": end} for key in keys for end in ("low", "high")]
        projection.set(table, [*unbounded, *own])
        add_note(projection, table, note)


def _by_year(projection: Projection, figures: Array, stop: int = 9999) -> dict[str, float]:
    years = [year for year in data_years(projection) if year in projection.years and year < stop]
    return {str(year): float(figures[projection.years.index(year)].round()) for year in years}


def people_by_sex(projection: Projection, ages: slice) -> Array:
    """[sex, year] of the projection."""
    return projection.on_demand.run("demography").population[0, :, :, ages].sum(axis=-1).T


def take_sizes(projection: Projection, people: Array) -> None:
    """The general populations become the [sex, year] people, less the other populations."""
    populations = named_rows(projection, "invest_populations")
    if not any(row.get("is_general") == "yes" for row in populations):
        raise InputError(_("Mark a population as general first."))
    if not people.any():
        raise InputError(
            _("The projection has no population. Pick a country in Edit > Projection.")
        )
    entered = (row for row in projection.get("invest_sizes") if "bound" not in row)
    sizes = {row["population"]: filled(row, projection.years) for row in entered}
    rows = []
    for sex, total in zip(("male", "female"), people, strict=True):
        own = [row for row in populations if row.get("sex") == sex]
        general = [row["name"] for row in own if row.get("is_general") == "yes"]
        others = (sizes[row["name"]] for row in own if row["name"] not in general)
        rest = total - sum(size for size in others if size is not None)
        by_year = _by_year(projection, np.maximum(rest, 0) / max(len(general), 1))
        rows += [{"series": "size", "population": name, **by_year} for name in general]
    put_rows(projection, rows, N_("General populations: from the demography."))


def take_demography(projection: Projection, answers: Mapping[str, Array]) -> None:
    ages = slice(int(answers["youngest"]), int(answers["oldest"]) + 1)
    take_sizes(projection, people_by_sex(projection, ages))


def _require(projection: Projection, module_id: str) -> None:
    if not named_rows(projection, "invest_populations"):
        raise InputError(_("Start from a concentrated or a generalized epidemic first."))
    if not projection.is_active(module_id):
        module = next(module for module in projection.modules if module.id == module_id)
        raise InputError(_("{module} is not active.").format(module=_(module.label)))


def _start_at(projection: Projection, percent: float) -> None:
    """The general populations' prevalence at the start is looked for around the nation's."""
    populations = named_rows(projection, "invest_populations")
    best = min(max(percent * 0.7, 1e-4), 40)
    ends = {"constant": "initial_prevalence", "best": best, "low": best / 10, "high": best * 2.5}
    general = (row["name"] for row in populations if row.get("is_general") == "yes")
    projection.set("invest_constants", [{**ends, "population": name} for name in general])


def take_aim(projection: Projection, answers: Mapping[str, Array]) -> list[str]:
    _require(projection, "aim")
    results, start = projection.on_demand, int(projection.get("invest_start"))
    figures = {name: results.series(name, age="all") for name in AIM_INDICATORS}
    knowing = np.nan_to_num(results.series("knows_status_percent", age="all"))
    figures["diagnosed"] = knowing / 100 * figures["plhiv"]
    years = [*_by_year(projection, figures["plhiv"], start)]
    if not years or not figures["plhiv"].any():
        raise InputError(_("AIM has nobody with HIV in the years before the scenarios."))
    adults = people_by_sex(projection, ADULTS)
    take_sizes(projection, adults)
    rows: list[Record] = [{"series": "on_art", **_by_year(projection, figures["on_art"], start)}]
    for name, error in _AIM_ERRORS.items():
        for bound, factor in ((None, 1), ("low", 1 / error), ("high", error)):
            by_year = _by_year(projection, figures[name] * factor, start)
            by_year = {year: figure for year, figure in by_year.items() if figure >= 10}
            rows += [{"series": name, "bound": bound, **by_year}] if by_year else []
    note = N_(
        "People with HIV, infections, deaths and ART: AIM's, at all ages. Bounds are assumed."
    )
    put_rows(projection, rows, note)
    first = projection.years.index(int(years[0]))
    _start_at(projection, float(100 * figures["plhiv"][first] / adults[:, first].sum()))
    notice = _(
        "Taken from AIM for {first}-{last}: the adult population, people with HIV, infections, "
        "deaths and people on ART. Calibrate next."
    )
    return [notice.format(first=years[0], last=years[-1])]


def _population_of(projection: Projection, group: str) -> str:
    """The population that has the templates' name for a group, in any language, or ""."""
    label = GROUPS[group]
    names = {catalogue(code).get(label, label).casefold() for code in LANGUAGES}
    populations = (row["name"] for row in named_rows(projection, "invest_populations"))
    return next((name for name in populations if name.casefold() in names), "")


def _group_rows(name: str, kind: str, year: int, group: Mapping[str, float]) -> list[Record]:
    acts = group["partners"] * group["acts_per_partner"]
    own = {"size": group["size"], "prevalence": group["hiv_prevalence"]}
    own |= {"sti": group["sti_prevalence"], f"acts_{kind}": acts}
    shared: list[Record] = []
    if kind == "injecting":  # Its acts are those with others, of which the unprotected are shared.
        shared = [{"series": "sharing", str(year): 100 - group["protected"]}]
    else:
        own[f"condoms_{kind}"] = group["protected"]
    rows = [{"series": key, "population": name, str(year): value} for key, value in own.items()]
    return [*rows, *shared]


def _with_earlier_data(projection: Projection, row: Record) -> list[Record]:
    """The row, with the data for other years that it and its bounds already have."""
    key = row["series"], row.get("population")
    entered = projection.get(SERIES[row["series"]].table)
    own = [each for each in entered if (each["series"], each.get("population")) == key]
    best, *bounds = ({k: cell for k, cell in each.items() if k != "assumed"} for each in own)
    return [{**best, **row}, *bounds]


def _share_out_the_rest(projection: Projection, adults: float) -> None:
    """General populations that have no size yet share equally the adults who are in no other."""
    rows = (row for row in projection.get("invest_sizes") if "bound" not in row)
    sizes = {row["population"]: filled(row, projection.years) for row in rows}
    populations = named_rows(projection, "invest_populations")
    general = [row["name"] for row in populations if row.get("is_general") == "yes"]
    blank = [name for name in general if sizes[name] is None]
    rest = max(adults - sum(size[-1] for size in sizes.values() if size is not None), 0)
    shared = [{"series": "size", "population": n, "assumed": rest // len(blank)} for n in blank]
    put_rows(projection, shared, N_("General populations: the rest of its adults, shared equally."))


def take_groups(projection: Projection, answers: Mapping[str, Array]) -> list[str]:
    _require(projection, "mot")
    run = projection.on_demand.run("mot")
    rows: list[Record] = []
    taken, left = [], []
    injecting = {
        r["name"] for r in projection.get("invest_populations") if r.get("injects") == "yes"
    }
    for at, group in enumerate(run.names):
        name = _population_of(projection, group) if group in _KINDS and run.sizes[at] else ""
        if name and (group != "idu" or name in injecting):
            figures = {column: float(values[at]) for column, values in run.figures.items()}
            rows += _group_rows(name, _KINDS[group], run.year, figures)
            taken.append(name)
        elif run.sizes[at] and run.mixing.is_counted[at]:
            left.append(run.labels[at])
    if not taken:
        raise InputError(_("No population has the name of a group in Modes of transmission."))
    merged = [each for row in rows for each in _with_earlier_data(projection, row)]
    put_rows(projection, merged, N_("Key populations: from Modes of transmission."))
    _share_out_the_rest(projection, run.adults)
    notice = _("Taken for {year}: {taken}. These stay within the general populations: {left}.")
    return [notice.format(year=run.year, taken=", ".join(taken), left=", ".join(left) or "–")]
