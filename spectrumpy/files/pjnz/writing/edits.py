"""How a projection differs from the Spectrum file that it came from."""

from collections.abc import Collection, Iterator
from itertools import product
from pathlib import Path

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.core.inputs import Choice, SavedResult
from spectrumpy.core.projection import Projection
from spectrumpy.core.records import Records
from spectrumpy.core.snapshot import Inputs
from spectrumpy.core.years import describe_years
from spectrumpy.files.pjnz.cascade import PLACES
from spectrumpy.files.project_file import former_defaults
from spectrumpy.files.surveillance.epp import with_surveillance
from spectrumpy.models.aim.displays.spectrum import STORED
from spectrumpy.models.aim.inputs.methods import CD4
from spectrumpy.models.aim.inputs.scenario import IS_SCENARIO
from spectrumpy.models.aim.inputs.surveys import SURVEYS
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number

#: What an import saved in a version 1 file did not read, and so has not been edited away.
_NOT_READ_FORMERLY = (
    *PLACES,
    SURVEYS.id,
    *("orphan_deaths", "breastfeeding_rules", "falling_art_overshoots", "art_percent_rule"),
    *("median_cd4_at_start", "art_entry", "art_new_patients", "art_starting_rate"),
    *("postnatal_number", "postnatal_percent", "postnatal_option_dropout"),
)
#: The module that holds the data of the file's EPP members. A fit that is used is in AIM's inputs.
_SURVEILLANCE = "surveillance"
_COMPARED = ("plhiv", "new_infections", "aids_deaths", "on_art")
#: A difference in a smaller figure is counted as a percent of this.
_FEWEST = 100


def _is_from(projection: Projection, original: Projection) -> bool:
    """A version 1 file has no digest of the original, and is known by the results stored in it."""
    ours, theirs = projection.get(STORED.id), original.get(STORED.id)
    if "digest" in ours:
        return bool(ours["digest"] == theirs["digest"])
    names = ("version", "population", *_COMPARED)
    return all(np.array_equal(ours.get(name, ()), theirs.get(name, ())) for name in names)


def _as_if_imported_today(projection: Projection, original: Projection) -> Projection:
    """An import that was saved in a version 1 file, with only the user's edits left as differences."""
    today = projection.copy()
    former = [n for n, value in former_defaults().items() if np.all(projection.get(n) == value)]
    for name in (*former, *filter(projection.is_at_default, _NOT_READ_FORMERLY)):
        today.set(name, original.get(name), follow_names=False)
    others = {name: original.get(name) for name in ("others_eligible", "others_eligible_by_sex")}
    summed = np.minimum(np.vstack(list(others.values())).sum(axis=0), 100)
    if np.allclose(projection.get("others_eligible"), summed):
        for name, percents in others.items():
            today.set(name, percents)
    return today


def checked_against(projection: Projection, original: Projection, name: str) -> Projection:
    """The projection to write from, if any of it can go into the `original`."""
    if not (stored := projection.get(STORED.id)):
        raise InputError(
            _(
                "“{title}” was not imported from a Spectrum file, so it cannot go back into one."
            ).format(title=projection.title)
        )
    if not _is_from(projection, original):
        message = _(
            "“{title}” did not come from this {file}. Choose {source} as it was when imported."
        )
        raise InputError(
            message.format(title=projection.title, file=name, source=stored.get("file"))
        )
    if projection.years != original.years:
        message = _(
            "The years cannot be changed in a Spectrum file. Set them back to {years} first."
        )
        raise InputError(message.format(years=describe_years(original.years)))
    if not projection.meets(CD4):
        raise InputError(_("Only a projection with the CD4 method can go into a Spectrum file."))
    return projection if "digest" in stored else _as_if_imported_today(projection, original)


def with_aim(projection: Projection) -> Projection:
    """With the modules that a Spectrum file can hold."""
    twin = projection.copy()
    twin.activate(["aim"])
    return twin


def as_used(projection: Projection) -> Inputs:
    """The inputs, given by the incidence that the projection comes to."""
    run = projection.results("aim").run("aim")
    inputs, simulation = run.inputs, run.simulation
    reached = 100 * simulation.history.incidence[:, simulation.parameters.timeline.lead :]
    if inputs.choices["driver"] == "incidence":
        entered = inputs["adult_incidence"] * inputs["incidence_adjustment"]
        reached = np.where(np.isclose(reached, entered, rtol=1e-7, atol=1e-10), entered, reached)
    else:
        inputs = inputs.choosing("incidence_ages", "15-49")
    return inputs.varied(
        {"adult_incidence": reached, "incidence_adjustment": np.ones_like(reached)}
    )


def of_modules(projection: Projection, original: Projection) -> Iterator[str]:
    for module in (module for module in projection.modules if module.id != _SURVEILLANCE):
        if (module in projection.used_modules) != (module in original.used_modules):
            message = _("{module}: a module cannot be added to the file or taken out of it.")
            yield message.format(module=_(module.label))


def _filled_in(after: Projection, before: Projection) -> set[str]:
    """The inputs whose defaults were changed by picking another option."""
    choices = (item for item in after.declarations.values() if isinstance(item, Choice))
    return {name for c in choices if after.get(c.id) != before.get(c.id) for name in c.resets}


def of_surveillance(projection: Projection, original: Projection, path: Path) -> Iterator[str]:
    if projection.is_active(_SURVEILLANCE):
        module = next(module for module in projection.modules if module.id == _SURVEILLANCE)
        as_read = with_surveillance(original.copy(), path)
        for item in module.inputs:
            if isinstance(item, Records) and projection.get(item.id) != as_read.get(item.id):
                yield _("{input}: EPP's data are not rewritten.").format(input=_(item.label))


def _are_alike(new: Array, old: Array) -> bool:
    """A spreadsheet keeps 15 digits, and what it rounds off is no edit."""
    return new.shape == old.shape and np.allclose(new, old, rtol=1e-13, atol=0)


def of_other_inputs(after: Projection, before: Projection, known: Collection[str]) -> Iterator[str]:
    """Each edited input that is not among the `known`. A default that follows another edit is none."""
    for item in (item for module in after.active_modules for item in module.inputs):
        if item.id in known or isinstance(item, SavedResult) or not after.applies(item):
            continue
        if isinstance(item, Choice) and item.resets:  # It only fills in other inputs.
            continue
        new, old = after.get(item.id), before.get(item.id)
        is_same = _are_alike(new, old) if isinstance(new, np.ndarray) else new == old
        is_derived = after.is_at_default(item.id) and before.is_at_default(item.id)
        if not is_same and not (is_derived and item.id not in _filled_in(after, before)):
            yield _("{input}: enter this in Spectrum itself, if it has it.").format(
                input=_(item.label)
            )


def largest_gap(reopened: Projection, edited: Projection) -> tuple[float, str]:
    """In percent, between the main results of the two, and the same in words."""
    ours, theirs, gaps = edited.results("aim"), reopened.results("aim"), []
    for indicator, age in product(_COMPARED, ("15+", "0-14")):
        wanted, found = (results.series(indicator, "both", age) for results in (ours, theirs))
        gap = 100 * np.abs(found - wanted) / np.maximum(wanted, _FEWEST)
        gaps.append((gap.max(), indicator, age, edited.years[int(gap.argmax())]))
    percent, indicator, age, year = max(gaps)
    message = _("The new file's results differ from these by up to {percent}% ({figure}, {year}).")
    figure = f"{_(ours.indicator(indicator).label)}, {age}"
    text = message.format(
        percent=format_number(percent, 1 + (percent < 1)), figure=figure, year=year
    )
    if edited.meets(IS_SCENARIO) or edited.get("last_curve_year") < edited.years[-1]:
        text += " " + _("Spectrum has other rules than a scenario for who starts and stops ART.")
    return float(percent), text
