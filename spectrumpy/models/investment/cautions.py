"""What may make Investment's results wrong: missing inputs, a poor fit, and conflicts."""

from collections.abc import Iterator, Mapping

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.cautions import minor, serious
from spectrumpy.core.years import describe_years
from spectrumpy.models.investment.equations import states
from spectrumpy.models.investment.equations.calibration import Comparison, modelled
from spectrumpy.models.investment.equations.curves import Responses
from spectrumpy.models.investment.equations.engine import Trajectory
from spectrumpy.models.investment.inputs.catalogue import PARTNERSHIPS, SERIES
from spectrumpy.models.investment.inputs.data import Data, label_of
from spectrumpy.models.investment.inputs.spending import Spending
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number, short_number

#: A series fits poorly when the model is outside the 95% interval of more than half of its figures,
#: or so many standard deviations from the latest.
_FAR = 3
#: The share of a curve's span by which it may miss, and that by which AIM may differ, unremarked.
_CURVE_TOLERANCE, _AIM_TOLERANCE = 0.02, 0.15


def has_transmission(data: Data) -> bool:
    links, values = data.links, data.estimates
    for kind, first, second in zip(links.kinds, links.first, links.second, strict=True):
        has_acts = values[f"acts_{kind}"][..., [first, second]].any()
        if has_acts and (kind != "injecting" or values["sharing"].any()):
            return True
    return False


def missing_behaviour(data: Data) -> Iterator[str]:
    """A partnership takes most of its acts from its smaller side, so a blank there counts."""
    if not has_transmission(data):
        yield serious(
            _("Nobody can be infected"),
            _("no partnership has any acts, so nobody is infected by sex or by injecting."),
            "invest_acts",
        )
        return
    links, values = data.links, data.estimates
    sizes, blank, unused = values["size"][0, -1], [], []
    for kind in PARTNERSHIPS:
        pairs = zip(links.kinds, links.first, links.second, strict=True)
        own = [(first, second) for each, first, second in pairs if each == kind]
        has_acts = values[f"acts_{kind}"][0].any(axis=0) if f"acts_{kind}" in values else []
        for at, has_any in enumerate(has_acts):
            partners = [
                second if at == first else first for first, second in own if at in (first, second)
            ]
            label = label_of((f"acts_{kind}", data.names[at]))
            if has_any and not partners:
                unused.append(label)
            elif not has_any and any(sizes[at] <= sizes[partner] for partner in partners):
                blank.append(label)
    if "injecting" in links.kinds and not values["sharing"].any():
        blank.append(label_of(("sharing", "")))
    if blank:
        message = serious(
            _("Some behaviour is blank"),
            _("these are blank or zero, so their partnerships spread little or no HIV: {names}."),
            "invest_acts",
        )
        yield message.format(names="; ".join(blank))
    if unused:
        yield minor(
            _("Some acts have no partnership"),
            _("these have no partnership, and are not used: {names}."),
            "invest_partnerships",
        ).format(names="; ".join(unused))


def unmeasured_key_populations(data: Data) -> Iterator[str]:
    """A budget is shared out by where infections occur, which in these rests on assumptions alone."""
    surveyed = {each.name[1] for each in data.observations if each.name[0] == "prevalence"}
    key = np.array(data.names)[~data.is_general]
    if data.observations and (names := [name for name in key if name not in surveyed]):
        grade = serious if len(names) == len(key) else minor
        yield grade(
            _("Key populations have no survey"),
            _(
                "there is no survey of HIV prevalence for: {names}. Their infections, and what "
                "programmes for them achieve, rest on assumptions."
            ),
            "invest_observations",
        ).format(names="; ".join(names))


def _figure(value: float, series_id: str) -> str:
    return short_number(value, 2) if SERIES[series_id].is_percent else format_number(value, 0)


def poor_fit(fitted: Trajectory) -> Iterator[str]:
    observations = fitted.model.data.observations
    for name in dict.fromkeys(each.name for each in observations):
        comparison = Comparison([each for each in observations if each.name == name])
        misses = np.abs(comparison.residuals(fitted)[0])
        if (misses > 1.96).mean() > 0.5 or misses[-1] > _FAR:
            at = int(np.flatnonzero(misses > 1.96)[-1])
            seen = comparison.observations[at]
            message = serious(
                _("Poor fit: {name}"),
                _("the fit is poor for “{name}”: {model} in {year}, against {data} in the data."),
                "invest_calibration",
            )
            yield message.format(
                name=label_of(name),
                year=seen.year,
                model=_figure(comparison.expected(fitted)[0, at], name[0]),
                data=_figure(seen.value, name[0]),
            )


def calibration(fitted: Trajectory, is_calibrated: bool) -> Iterator[str]:
    data = fitted.model.data
    if not data.observations:
        yield serious(
            _("There are no observations"),
            _("there are no observations, so the model rests on its assumptions alone."),
            "invest_observations",
        )
    elif data.priors and not is_calibrated:
        yield serious(
            _("The model is not calibrated"),
            _("the model is not calibrated. See the Calculate menu."),
            "invest_calibration",
            "calibrate",
        )
        return
    yield from poor_fit(fitted)
    is_short = (
        fitted.count(states.TREATED)[0].sum(axis=-1) < 0.95 * fitted.values["on_art"][0, :, 0]
    )
    last = max((each.year for each in data.observations), default=data.years[-1])
    if years := [year for year in np.array(data.years)[is_short] if year <= last]:
        message = serious(
            _("Too few are diagnosed for those on ART"),
            _("in {years} too few are diagnosed and eligible for the numbers on ART."),
            "invest_care",
        )
        yield message.format(years=describe_years(years))


def unlike_aim(fitted: Trajectory, aim: Mapping[str, Array], year: int) -> Iterator[str]:
    """`aim` is over the model's years."""
    at = fitted.model.data.years.index(year)
    for name, own in modelled(fitted, *((series_id, "") for series_id in aim)).items():
        ours, theirs = own[0, at], aim[name[0]][at]
        if abs(ours - theirs) > max(_AIM_TOLERANCE * theirs, 10):
            message = minor(
                _("Unlike AIM: {name}"),
                _("“{name}” in {year} is {ours} here and {theirs} in AIM."),
                "invest_observations",
            )
            figures = {"ours": format_number(ours, 0), "theirs": format_number(theirs, 0)}
            yield message.format(name=label_of(name), year=year, **figures)


def _conflicts(responses: Responses) -> Iterator[str]:
    """One caution for each kind of conflict, however many curves have it."""
    spending, idle, apart = responses.spending, [], []
    for curve in responses.curves:
        today, span = spending.today[curve.programme], abs(curve.at_most - curve.at_zero)
        level = float(responses.level(curve.name)[0, 0])
        on_curve = float(curve.outcome(today)[0, 0])
        low, high = responses.as_used(curve, np.array([0, np.inf]))
        figures = {"level": level, "curve": on_curve, "low": low, "high": high}
        words = {name: short_number(figure, 1) for name, figure in figures.items()}
        words |= {"programme": spending.names[curve.programme], "what": label_of(curve.name)}
        if abs(on_curve - level) > _CURVE_TOLERANCE * span:
            apart.append(words)
        elif today and abs(level - curve.at_zero) <= 0.005 * span and responses.keeps_ends:
            idle.append(words)
    if apart and responses.keeps_ends:
        each = _("“{programme}” gives {curve} for “{what}”, against {level}")
        yield serious(
            _("Curves and calibration differ"),
            _(
                "at today's spending these curves miss the calibrated behaviour, and the scenarios "
                "follow the curves: {names}."
            ),
            "invest_effects",
        ).format(names="; ".join(each.format(**words) for words in apart))
    elif apart:
        each = _("“{what}” runs from {low} to {high}")
        yield minor(
            _("Curves were moved"),
            _("these curves are moved to meet the calibrated behaviour: {names}."),
            "invest_effects",
        ).format(names="; ".join(each.format(**words) for words in apart))
    if idle:
        each = _("“{programme}” on “{what}”")
        yield minor(
            _("Some programmes have almost no effect"),
            _(
                "these have almost no effect, as the behaviour is the same today as with no "
                "spending: {names}."
            ),
            "invest_effects",
        ).format(names="; ".join(each.format(**words) for words in idle))


def curve_conflicts(responses: Responses, fitted: Trajectory) -> Iterator[str]:
    yield from _conflicts(responses)
    first, names = responses.spending.future.start, dict.fromkeys(c.name for c in responses.curves)
    later = [name for name in names if np.ptp(responses.calibrated(name)[0, first - 1 :]) > 1e-9]
    if later and responses.keeps_ends:
        message = minor(
            _("Later figures are not used"),
            _(
                "the scenarios take these from the curves, and not from their later figures: {names}."
            ),
            "invest_effects",
        )
        yield message.format(names="; ".join(map(label_of, later)))
    if fitted.values["testing_ramp"].item() > first + 0.5 and any(n[0] == "testing" for n in names):
        yield minor(
            _("Testing falls short of its curves"),
            _(
                "testing is still growing when the scenarios begin, so it falls short of its curves."
            ),
            "invest_calibration",
        )


def idle_programmes(responses: Responses, effects: list[str]) -> Iterator[str]:
    """`effects` names the programme of each row of the curves."""
    spending = responses.spending
    pairs = zip(effects, responses.by_row, strict=True)
    if unknown := dict.fromkeys(name for name, curve in pairs if curve is None):
        message = serious(
            _("Some new programmes do nothing"),
            _(
                "these have had no spending, so they do nothing until you enter the spending for half "
                "of their effect: {names}."
            ),
            "invest_effects",
        )
        yield message.format(names="; ".join(unknown))
    prevention = np.array(spending.names)[spending.is_direct & ~spending.is_art]
    if idle := [name for name in prevention if name not in effects]:
        message = serious(
            _("Some programmes have no curve"),
            _("these have no cost-outcome curve, so they change nothing: {names}."),
            "invest_effects",
        )
        yield message.format(names="; ".join(idle))


def underfunded_art(current: Trajectory) -> Iterator[str]:
    """For the scenario of current spending."""
    treated, lost = current.people[0, 0, states.TREATED].sum(), current.interruptions[0, 0]
    if lost > max(0.01 * treated, 1):
        message = serious(
            _("Spending does not pay for those on ART"),
            _(
                "current spending pays for only {paid} of the {treated} on ART. Check the latest "
                "spending on ART, and its unit cost."
            ),
            "invest_spending",
        )
        yield message.format(
            paid=format_number(treated - lost, 0), treated=format_number(treated, 0)
        )


def unused_art_money(scenario: str, needed: float, spent: float) -> Iterator[str]:
    """For a scenario that raises spending on ART. The sums are over the evaluation."""
    if needed < 0.9 * spent:
        message = serious(
            _("More for ART than can be used"),
            _(
                "in “{scenario}”, {percent}% of the money for ART treats nobody, as too few are "
                "diagnosed and eligible. It still counts as a cost."
            ),
            "invest_budgets",
        )
        yield message.format(
            scenario=scenario, percent=format_number(100 - 100 * needed / spent, 0)
        )


def no_spare_places(scenario: str, on_art: Array, usual_on_art: Array) -> Iterator[str]:
    """For a scenario that widens eligibility within a fixed budget, by year of the evaluation."""
    if (on_art <= 1.001 * usual_on_art).all():
        message = minor(
            _("Wider eligibility without the money"),
            _(
                "“{scenario}” widens eligibility but treats nobody more, as the sicker need every "
                "place that its spending buys. Give it more for ART, or an ART coverage."
            ),
            "invest_scenarios",
        )
        yield message.format(scenario=scenario)


def crowded_out(scenario: str, deaths: float, usual_deaths: float) -> Iterator[str]:
    """For a scenario that widens eligibility within a fixed budget."""
    if deaths > usual_deaths + 0.5:
        message = serious(
            _("Wider eligibility without the money"),
            _(
                "“{scenario}” widens eligibility without the money for it, so the healthier take the "
                "place of the sicker and more people die. Give it an ART coverage."
            ),
            "invest_scenarios",
        )
        yield message.format(scenario=scenario)


def closed_programmes(spending: Spending, proposed: Array) -> str:
    """For [programme] spending that the optimiser proposes. Empty if it closes none."""
    is_closed = spending.is_direct & (spending.current > 0) & (proposed < 0.01 * spending.current)
    message = serious(
        _("The optimum closes programmes"),
        _(
            "The optimum gives nothing to: {names}. It rests on assumed curves, and counts neither "
            "rights nor benefits beyond HIV. It is no advice to close a programme: set a floor."
        ),
        "invest_programmes",
    )
    names = np.array(spending.names)[is_closed]
    return message.format(names="; ".join(names)) if is_closed.any() else ""
