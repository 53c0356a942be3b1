"""The shipped examples, each built from its recipe in resources/examples."""

import json
from typing import Any

import numpy as np

from spectrumpy.api.projections import new_projection
from spectrumpy.api.scenarios import remember_treatment
from spectrumpy.api.tasks import run_task
from spectrumpy.core.arrays import interpolate_rows
from spectrumpy.core.projection import Projection
from spectrumpy.models.aim.inputs.curve import Curve, take_curve
from spectrumpy.models.aim.inputs.curve_programmes import Programmes, take_programmes
from spectrumpy.models.hepatitis_b.tasks.simulation import simulate
from spectrumpy.models.surveillance.tasks import simulation
from spectrumpy.shipped import resource
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _


def examples() -> dict[str, dict[str, Any]]:
    files = sorted(resource("examples").glob("*.json"))
    recipes = {file.stem: json.loads(file.read_text(encoding="utf-8")) for file in files}
    return dict(sorted(recipes.items(), key=lambda pair: "simulated" in pair[1]["title"]))


def _by_year(figures: dict[str, Any]) -> dict[int, Any]:
    return {int(year): figure for year, figure in figures.items()}


def _take_programmes(projection: Projection, recipe: dict[str, Any]) -> None:
    """The recipe's own notes say where the figures came from."""
    adults, children = _by_year(recipe["adults"]), _by_year(recipe["children"])
    mothers = _by_year(recipe["pmtct_coverage"])
    take_programmes(projection, Programmes("", adults, children, mothers, mothers_in_percent=True))
    if later := _by_year(recipe.get("later_art_percent", {})):
        projection.set_yearly("art_percent", range(min(later), max(later) + 1), [*later.values()])


def open_example(name: str) -> Projection:
    recipes = examples()
    if name.lower() not in recipes:
        message = _("There is no example “{name}”. The examples are: {known}.")
        raise InputError(message.format(name=name, known=", ".join(recipes)))
    recipe = recipes[name.lower()]
    projection = new_projection(
        *recipe["years"],
        country=recipe.get("country"),
        title=recipe["title"],
        modules=recipe.get("modules", ["aim"]),
    )
    if "prevalence" in recipe:
        figures, bounds = _by_year(recipe["prevalence"]), _by_year(recipe["prevalence_bounds"])
        take_curve(projection, Curve(recipe["prevalence_source"], figures, bounds=bounds))
    for input_id, value in recipe["inputs"].items():
        projection.set(input_id, value, follow_names=False)
    if "programmes" in recipe:
        _take_programmes(projection, recipe["programmes"])
    projection.notes |= recipe.get("notes", {})
    for input_id, points in recipe.get("illustrative", {}).items():
        values = interpolate_rows(
            projection.years, [*map(int, points)], np.array([*points.values()], float)
        )
        projection.set(input_id, values.T)
        projection.notes[input_id] = N_("Made up for this example. Not programme data.")
    if "simulated_hepatitis_b" in recipe:
        simulate(projection, **recipe["simulated_hepatitis_b"])
        run_task(projection, "hbv_fit")
    if "simulated_surveillance" in recipe:
        simulation.simulate(projection, **recipe["simulated_surveillance"])
        run_task(projection, "surveillance_fit")
        run_task(projection, "surveillance_use")
    return remember_treatment(projection)
