"""What a brief must not say."""

import numpy as np
import pytest

from spectrumpy import api
from spectrumpy.views.brief import brief_of
from spectrumpy.views.display import Shown
from spectrumpy.views.paper import without_directions
from tests import support


def brief(projection):
    return brief_of([Shown(projection, 0, projection.title)])


def knowing(children, adults):
    """The brief's steps and notes, where these shares of people with HIV know their status."""
    projection = support.add_cascade(support.epidemic(), 2015)
    groups = ("both", "0-14"), ("male", "15+"), ("female", "15+")
    living = np.array([support.at(projection, "plhiv", 2015, *group) for group in groups])
    aware = living * [children, adults, adults]
    projection.set("knows_status_number", np.outer(aware, np.array(projection.years) == 2015))
    (part,) = brief(projection).parts
    steps = {line.label.split()[0]: line for line in part.headlines if "2015" in line.label}
    return steps, " ".join(part.notes)


def test_a_step_that_rests_on_impossible_numbers_is_left_out_with_a_note():
    steps, notes = knowing(0.9, 1.02)
    assert list(steps) == ["Know", "On", "Virally"]
    assert "left out" not in notes
    steps, notes = knowing(3, 3)
    assert list(steps) == ["Virally"]
    assert "above 105% are left out" in notes
    steps, notes = knowing(1.2, 0.9)
    assert [line.remark for line in steps.values()][:2] == ["Target 95%"] * 2
    assert "left out" in notes


@pytest.mark.parametrize(
    ("name", "place"),
    [("malawi-central-5.87", "Malawi (Central Region)"), ("malawi-6.35", "Malawi")],
)
def test_a_regions_figures_do_not_pass_for_the_countrys(name, place, tmp_path):
    imported = api.open_projection(support.reference("spectrum", f"{name}.PJNZ"))
    api.save_projection(imported, tmp_path / "own.spectrumpy")
    assert brief(api.open_projection(tmp_path / "own.spectrumpy")).country == place


@pytest.mark.parametrize("module", ["investment", "hepatitis_b"])
def test_a_blank_projection_does_not_ask_for_demography_that_it_does_not_use(module):
    warnings = brief(api.new_projection(2000, 2030, modules=[module])).warnings
    assert warnings
    assert "Base population" not in " ".join(warnings)
    assert "Base population" in brief(api.new_projection(2000, 2030, modules=[])).warnings[0]


def test_no_stump_of_a_russian_direction_is_printed():
    assert without_directions("Есть расхождение. См. «Вывод > Сравнение».") == "Есть расхождение."
