"""EPP's workset, the .xml member of a .PJNZ, as the inputs of the fit."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spectrumpy.core.records import Record
from spectrumpy.core.years import Yearly
from spectrumpy.files.surveillance.beans import Bean, Document
from spectrumpy.models.surveillance.inputs.data import DATA
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_

#: The year of the first column of the sites' tables, and that of a survey which names none.
_FIRST_DATA_YEAR, _DEFAULT_SURVEY_YEAR = 1985, 2009.0
_CURVES = {"SplineFit": "r-spline", "RLogisticRW": "r-hybrid"}
#: Among a sub-population's flags.
_INJECTS = 5
_BULK = re.compile(rb'<void property="spectrum(?:SubPop|Demog|HIVProj|Mini)Data">')
_OTHER_CURVE = N_("EPP's curve {curve}, for {group}. A fit here uses r-hybrid.")
_OTHER_CALIBRATION = N_("EPP's calibration {calibration}, for {group}.")
_AGE_MODEL = N_("EPP's model by age and sex. A fit here uses the one-age-group model.")
_LEFT_OUT = N_(
    "Surveillance figures of {group} in {years} that are impossible. They were left out."
)
_SWITCHED_OFF = N_("Surveillance figures of {group} in {years} that are incomplete. They are off.")


@dataclass
class Workset:
    groups: list[dict[str, Any]] = field(default_factory=list)
    sizes: list[Record] = field(default_factory=list)
    data: list[Record] = field(default_factory=list)
    sites: list[Record] = field(default_factory=list)
    limits: list[Record] = field(default_factory=list)
    #: Whether pregnant women's prevalence differs from adults', and any ratios that EPP was given.
    is_adjusted: bool = True
    ratios: Yearly | None = None
    #: Percent.
    prevention: float | None = None
    #: EPP's own medians, for comparison only.
    results: dict[str, Any] = field(default_factory=dict)
    #: What the file has that a fit here does not, in English.
    remarks: list[str] = field(default_factory=list)


def _distinct(names: Sequence[str | None], stand_in: str) -> list[str]:
    """EPP allows blank and repeated names."""
    found: list[str] = []
    for at, name in enumerate(names):
        name = " ".join((name or "").split()) or f"{stand_in} {at + 1}"
        while name in found:
            name = f"{name} ({at + 1})"
        found.append(name)
    return found


def _sub_populations(parent: Bean, path: tuple[str, ...] = ()) -> Iterator[tuple[Bean, str]]:
    """With each one's name, after those of the sub-epidemics that hold it."""
    for child in parent.get("eppSetChildren", []):
        names = (*path, child.get("name", ""))
        if child.kind == "ProjectionSet":
            yield child, " / ".join(names)
        else:
            yield from _sub_populations(child, names)


def _series(percents: Sequence[float], tested: Sequence[float]) -> Iterator[dict[str, Any]]:
    """-1 is no figure, and a cell that was left out is a real 0%, unless nobody was tested."""
    for at, percent in enumerate(percents):
        count = tested[at] if at < len(tested) else 0
        if percent > 0 or (percent == 0 and count > 0) or math.isnan(percent):
            row = {"year": _FIRST_DATA_YEAR + at, "percent": percent}
            yield row | ({"tested": count} if count > 0 else {})


def _clinics(group: Bean, sites: Sequence[str], is_antenatal: bool) -> Iterator[dict[str, Any]]:
    tables = {"anc_sentinel" if is_antenatal else "sentinel": ("survData", "survSampleSizes")}
    has_routine = group.get("dataInputMode") == "ANC"
    if has_routine:
        tables["anc_routine_site"] = "PMTCTData", "PMTCTSiteSampleSizes"
    for kind, names in tables.items():
        percents, tested = (group.get(name, []) for name in names)
        for at, (site, series) in enumerate(zip(sites, percents, strict=False)):
            rows = _series(series or [], (tested[at] if at < len(tested) else None) or [])
            yield from ({"kind": kind, "site": site, **row} for row in rows)
    if has_routine:
        census = group.get("censusPMTCTSurvData", []), group.get("censusPMTCTSampleSizes", [])
        yield from ({"kind": "anc_routine_census", **row} for row in _series(*census))


def _positive(**cells: float) -> dict[str, float]:
    return {name: value for name, value in cells.items() if value > 0}


def _surveys_until_2018(group: Bean) -> Iterator[dict[str, Any]]:
    names = "surveyHIV", "surveyStandardError", "surveySampleSize", "surveyIsUsed"
    columns = [dict(enumerate(group.get(name, []))) for name in names]
    for at, year in enumerate(group.get("surveyYears", [])):
        percent, error, tested, is_used = (column.get(at, 0) for column in columns)
        if percent > 0:
            spread = _positive(error=error) or _positive(tested=tested)
            used = "yes" if is_used else "no"
            yield {"kind": "survey", "year": year, "percent": percent, "used": used, **spread}


def _surveys_from_2019(group: Bean) -> Iterator[dict[str, Any]]:
    for survey in group.get("surveyData", []):
        shared = {"year": survey.get("year", _DEFAULT_SURVEY_YEAR)}
        if name := survey.get("name", "").strip():
            shared["site"] = name
        whole, recent = survey.get("aggregateData"), survey.get("incidenceData")
        if whole and (percent := whole.get("surveyHIV", 0.0)) > 0:
            error = _positive(error=whole.get("surveyStandardError", 0.0))
            yield {"kind": "survey", "percent": percent, **shared, **error}
        if recent and (percent := recent.get("incidence", 0.0)) > 0:
            error = _positive(error=recent.get("standardError", 0.0))
            used = "yes" if survey.get("usingIncidenceData", False) else "no"
            yield {"kind": "survey_incidence", "percent": percent, "used": used, **shared, **error}


def _take_data(found: Workset, group: Bean, name: str, is_generalized: bool) -> None:
    sites = _distinct(group.get("siteNames", []), "Site")
    is_selected = dict(enumerate(group.get("siteSelected", [True] * len(sites))))
    off = (site for at, site in enumerate(sites) if not is_selected.get(at))
    found.sites += [{"region": name, "site": site, "used": "no"} for site in off]
    is_antenatal = group.get("dataInputMode", "ANC" if is_generalized else "") == "ANC"
    surveys = _surveys_from_2019 if group.get("surveyData", []) else _surveys_until_2018
    troubles: dict[str, set[str]] = {}
    for cells in (*_clinics(group, sites, is_antenatal), *surveys(group)):
        row = {"region": name, "used": "yes", **cells}
        try:
            DATA.checked([row])
        except InputError:
            troubles.setdefault(_LEFT_OUT, set()).add(f"{row['year']:g}")
            continue
        if DATA.row_fault(row):
            troubles.setdefault(_SWITCHED_OFF, set()).add(f"{row['year']:g}")
            row["used"] = "no"
        found.data.append(row)
    for text, years in troubles.items():
        found.remarks.append(text.format(group=name, years=", ".join(sorted(years))))


def _limits(group: Bean, name: str) -> Iterator[Record]:
    sides, percents = (
        dict(enumerate(group.get(f"prevCondition{part}", []))) for part in ("Type", "Value")
    )
    for at, year in enumerate(group.get("prevConditionYear", [])):
        if year and 0 < (percents.get(at) or 0) < 100:
            side = "above" if sides.get(at) == "Above" else "below"
            yield {"region": name, "side": side, "percent": percents[at], "year": year}


def _group(found: Workset, group: Bean, name: str, names: dict[Any, str]) -> dict[str, Any]:
    row: dict[str, Any] = {"name": name}
    curve, calibration = group.get("modelType", ""), group.get("calibrationType", "")
    row["curve"] = _CURVES.get(curve, "r-hybrid")
    if curve and curve not in _CURVES:
        found.remarks.append(_OTHER_CURVE.format(curve=curve, group=name))
    if calibration == "ToLastSurvey":
        row["calibration"] = "last_survey"
    elif calibration not in ("", "DuringBayesianFit", "NoAdjustment"):
        found.remarks.append(_OTHER_CALIBRATION.format(calibration=calibration, group=name))
    if 0 < (share := group.get("spectrumArtDist", 0.0)) <= 1:
        row["art_share"] = 100 * share
    # A duration and a receiver stay in the file when turnover is switched off.
    if group.get("turnedOver", False) and group.get("duration", 0.0) > 0:
        row["duration"] = min(max(group.get("duration"), 0.5), 100)
        receiver, method = group.get("groupToAssignTo"), group.get("assignmentMethod", "")
        if receiver and method != "NO_ASSIGNMENT" and names.get(receiver.element, name) != name:
            row["leavers_to"] = names[receiver.element]
            row["leavers_rule"] = "add" if "ADD" in method else "replace"
    return row


def injecting_mortality(ep1: str) -> float:
    """Percent a year, from the .ep1 member; or that of EPP's files of 2017-2020."""
    found = re.search(r"^IDUMORT,\s*([0-9]+(?:\.[0-9]+)?)", ep1, re.MULTILINE)
    return float(found[1]) if found else 1.07


def _shares(groups: Sequence[Bean], first_year: int) -> list[dict[str, float]]:
    people = np.array([group.get("pop15to49", []) for group in groups], float)
    totals = people.sum(axis=0)
    years = np.flatnonzero(totals > 0)
    return [
        {str(first_year + at): round(float(100 * row[at] / totals[at]), 6) for at in years}
        for row in people
    ]


def _ratios(top: Bean) -> Yearly | None:
    """Years that Spectrum left empty take their neighbours'. The age-sex model does not use them."""
    ratios = np.array(top.get("ancAdjSpectrum", []), float)
    known = np.flatnonzero((ratios >= 0.1) & (ratios <= 10))
    if not known.size or top.get("fitWithAgeModel", False):
        return None
    return Yearly(_FIRST_DATA_YEAR, np.interp(range(len(ratios)), known, ratios[known]))


def _results(groups: Sequence[Bean], names: Sequence[str], first_year: int) -> dict[str, Any]:
    found: dict[str, Any] = {"first_year": first_year}
    for group, name in zip(groups, names, strict=True):
        for measure, part in (("prevalence", "Prev"), ("incidence", "Incid")):
            try:
                medians = np.array(group.get(f"bayesMedians{part}TrendNoCal", []), float)
            except (ValueError, TypeError):
                continue
            if medians.ndim == 1 and medians.any() and np.isfinite(medians).all():
                found[f"{measure} {name}"] = (100 * medians).round(6)
    return found


def _without_bulk(content: bytes) -> bytes:
    """The age-sex model keeps megabytes of Spectrum's tables, which end at their own indentation."""
    kept, at = [], 0
    while found := _BULK.search(content, at):
        indent = content[content.rfind(b"\n", 0, found.start()) : found.start()]
        end = content.find(indent + b"</void>", found.end())
        if end < 0 or not indent.isspace():
            break
        kept.append(content[at : found.end()])
        at = end
    return b"".join([*kept, content[at:]])


def read_workset(content: bytes, extra_mortality: float) -> Workset | None:
    """None for XML that is not EPP's. Damage raises any of Python's own errors."""
    try:
        return _workset(_without_bulk(content), extra_mortality)
    except (KeyError, SyntaxError):  # Something that was cut is referred to, or was cut badly.
        return _workset(content, extra_mortality)


def _workset(content: bytes, extra_mortality: float) -> Workset | None:
    document = Document(content)
    objects = map(document.value, document.root.iterfind("object"))
    top = next((each for each in objects if getattr(each, "kind", "") == "Workset"), None)
    if top is None:
        return None
    pairs = list(_sub_populations(top))
    groups, names = [pair[0] for pair in pairs], _distinct([pair[1] for pair in pairs], "Group")
    is_generalized = top.get("epidemicType", "GENERALIZED") == "GENERALIZED"
    first_year, reduction = int(top.get("worksetStartYear", 1970.0)), top.get("infectReducART", 0.0)
    found = Workset(
        is_adjusted=is_generalized and not top.get("noANCAdjust", False),
        ratios=_ratios(top),
        prevention=round(100 * reduction, 6) if 0 < reduction <= 1 else None,
        results=_results(groups, names, first_year),
        remarks=[_AGE_MODEL] if top.get("fitWithAgeModel", False) else [],
    )
    by_element = {group.element: name for group, name in zip(groups, names, strict=True)}
    for group, name in zip(groups, names, strict=True):
        row = _group(found, group, name, by_element)
        row["start"] = int(group.get("priorT0vr", top.get("epidemicStartYrVarR", 1975.0)))
        if dict(enumerate(group.get("specSubPop", []))).get(_INJECTS):
            row["extra_mortality"] = extra_mortality
        found.groups.append(row)
        found.limits += _limits(group, name)
        _take_data(found, group, name, is_generalized)
    if len(groups) > 1:
        shares = _shares(groups, first_year)
        found.sizes = [{"region": name, **row} for name, row in zip(names, shares, strict=True)]
    return found
