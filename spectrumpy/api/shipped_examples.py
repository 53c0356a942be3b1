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
from spectrumpy.models.hepatitis_b.tasks.simulation import simulate
from spectrumpy.models.surveillance.tasks import simulation
from spectrumpy.shipped import resource
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _


def examples() -> dict[str, dict[str, Any]]:
    files = sorted(resource("examples").glob("*.json"))
    recipes = {file.stem: json.loads(file.read_text(encoding="utf-8")) for file in files}
    return dict(sorted(recipes.items(), key=lambda pair: "simulated" in pair[1]["title"]))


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
        curve = {int(year): percent for year, percent in recipe["prevalence"].items()}
        take_curve(projection, Curve(recipe["prevalence_source"], curve))
    for input_id, value in recipe["inputs"].items():
        projection.set(input_id, value, follow_names=False)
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
