"""What to enter next in a projection that is not yet complete."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from spectrumpy.core.projection import Projection
from spectrumpy.models.aim.inputs.methods import AIM4
from spectrumpy.models.investment.displays.checklist import checklist
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _

#: By this year nearly every country had a treatment programme.
_ART_ERA = 2008
_EPIDEMIC = "adult_prevalence", "adult_incidence", "seed_prevalence"
_ADULT_ART = (
    "art_number",
    "art_percent",
    "art_new_patients",
    "art_starting_rate",
    "adult_art_number",
    "adult_art_percent",
)
_PMTCT = "regimen_number", "regimen_percent", "pmtct_number", "pmtct_percent"
_CHILD_ART = (
    "children_on_art",
    "children_on_art_by_age",
    "children_on_art_percent",
    "child_art_percent",
)
#: The input, and the long calculation, of each step of Investment's checklist.
_INVESTMENT = (
    ("invest_currency", ""),
    ("invest_observations", ""),
    ("invest_calibration", "calibrate"),
    ("invest_spending", ""),
)


class Step(NamedTuple):
    label: str
    advice: str
    is_done: bool
    #: Where it is entered. With neither this nor a task, in the Projection Manager.
    input_id: str = ""
    task_id: str = ""
    #: Otherwise the results mean something without it.
    is_needed: bool = True


def _entry(
    projection: Projection, label: str, advice: str, ways: tuple[str, ...], is_needed: bool = True
) -> Step:
    """Done when any of the ways of entering it that are in use has a figure."""
    used = [name for name in ways if projection.applies(projection.declaration(name))]
    is_done = any(np.any(projection.get(name)) for name in used)
    return Step(label, advice, is_done, (used or ways)[0], is_needed=is_needed)


def _run(projection: Projection, module_id: str) -> Any:
    with suppress(InputError):
        return projection.on_demand.run(module_id)
    return None


def _demography(projection: Projection) -> Iterator[Step]:
    if projection.is_active("aim") or len(projection.active_modules) == 1:
        advice = _("Pick a country for the UN's figures, or type your own.")
        yield Step(_("Population"), advice, bool(projection.get("base_population").any()))


def _epidemic(projection: Projection) -> Step:
    advice = _("Adult prevalence by year: type it, or read it from UNAIDS's estimates or from EPP.")
    return _entry(projection, _("The epidemic"), advice, _EPIDEMIC)


def _aim(projection: Projection) -> Iterator[Step]:
    epidemic = _epidemic(projection)
    if epidemic.is_done or not projection.is_active("surveillance"):
        yield epidemic
    is_expected = projection.years[-1] >= _ART_ERA and not (
        projection.meets(AIM4) or projection.get("spectrum_results")
    )
    advice = _("Without it, deaths and new infections come out too high.")
    yield _entry(projection, _("Adult ART"), advice, _ADULT_ART, is_expected)
    advice = _("Without it, infections in children come out too high.")
    yield _entry(projection, _("PMTCT"), advice, _PMTCT, False)
    advice = _("Without it, deaths of children come out too high.")
    yield _entry(projection, _("Child treatment"), advice, _CHILD_ART, False)
    advice = _("People who know their status, and viral load tests.")
    yield _entry(projection, _("95-95-95"), advice, ("knows_status_number",), False)


def _surveillance(projection: Projection) -> Iterator[Step]:
    """A projection that has its curve already, as an import has, need not be fitted."""
    has_aim = projection.is_active("aim")
    if has_aim and _epidemic(projection).is_done:
        return
    advice = _("HIV prevalence at clinics and in surveys, typed or read from your table.")
    has_data = bool(projection.get("surveillance_data"))
    yield Step(_("Surveillance data"), advice, has_data, "surveillance_data")
    run = _run(projection, "surveillance")
    is_fitted = bool(run and run.is_fitted)
    advice = _("It runs in the background.")
    yield Step(
        _("Fit the epidemic to the surveillance data"), advice, is_fitted, "", "surveillance_fit"
    )
    if has_aim:
        advice = _("The fitted curve becomes the projection's prevalence.")
        yield Step(_("Use this fit"), advice, False, "", "surveillance_use")


def _modes(projection: Projection) -> Iterator[Step]:
    advice = _("The size, HIV prevalence and behaviour of each group.")
    yield Step(_("Risk groups"), advice, _run(projection, "mot") is not None, "mot_groups")


def _investment(projection: Projection) -> Iterator[Step]:
    """A poor fit is a warning, and leaves no step undone."""
    run = _run(projection, "investment")
    lists = checklist(projection.on_demand.inputs, run).items()
    for (label, items), (input_id, task_id) in zip(lists, _INVESTMENT, strict=True):
        needed = [item.text for item in items if item.is_needed]
        is_done = not needed or bool(task_id and run and run.positions.any())
        yield Step(label, " ".join(needed[:2]), is_done, input_id, task_id if run else "")


def _hepatitis(projection: Projection) -> Iterator[Step]:
    advice = _("Surveys of HBsAg, typed or read from your table.")
    yield Step(_("Studies"), advice, bool(projection.get("hbv_studies")), "hbv_studies")
    run = _run(projection, "hepatitis_b")
    advice = _("Read it from WHO and UNICEF's workbook. Without it, nobody is vaccinated.")
    has_coverage = bool(run and run.coverage.is_known.any())
    yield Step(_("Vaccine coverage"), advice, has_coverage, "hbv_hepb3", is_needed=False)
    is_fitted = bool(projection.get("hbv_fit"))
    advice = _("It runs in the background.")
    yield Step(_("Fit the hepatitis B model"), advice, is_fitted, "", "hbv_fit")


_STEPS: dict[str, Callable[[Projection], Iterator[Step]]] = {
    "demography": _demography,
    "aim": _aim,
    # After AIM, because the fit uses the numbers on ART.
    "surveillance": _surveillance,
    "mot": _modes,
    "investment": _investment,
    "hepatitis_b": _hepatitis,
}


def next_steps(projection: Projection) -> list[Step]:
    """In the order of doing them, with those that are done. Empty once nothing needed is left."""
    steps = [
        step
        for module_id, steps_of in _STEPS.items()
        if projection.is_active(module_id)
        for step in steps_of(projection)
    ]
    return steps if any(step.is_needed and not step.is_done for step in steps) else []
