import ast
import copy
import pickle
from pathlib import Path

import pytest

import spectrumpy
from spectrumpy.core.cautions import Gravity, blocking, gravest_first, minor
from spectrumpy.models import MODULES
from spectrumpy.text import i18n
from spectrumpy.views.next_steps import next_steps
from spectrumpy.views.places import places, way_to
from spectrumpy.views.search import everything, search
from tests import support


def test_a_warning_is_a_text_that_keeps_its_facts():
    small = minor("In {year}", "It was assumed in {year}.", "migration").format(year=2001)
    grave = blocking("None", "There are no results.")
    sent = pickle.loads(pickle.dumps([small, copy.deepcopy(small), "Plain. More.", grave]))
    first, second, third = gravest_first(sent)
    assert (first, second.line, third) == (grave, "Plain", "It was assumed in 2001.")
    assert (third.gravity, third.line, third.input_id) == (Gravity.MINOR, "In 2001", "migration")


def test_every_warning_names_an_input_and_a_calculation_that_exist():
    inputs = {item.id for module in MODULES for item in module.inputs}
    tasks = {task.id for module in MODULES for task in module.tasks}
    calls = [
        node
        for path in Path(spectrumpy.__file__).parent.glob("models/**/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("blocking", "serious", "minor")
    ]
    assert len(calls) > 60
    for call in calls:
        for argument, known in zip(call.args[2:], (inputs, tasks), strict=False):
            assert not isinstance(argument, ast.Constant) or argument.value in {"", *known}


def test_a_refused_input_is_the_first_warning_and_names_itself():
    first = spectrumpy.new_projection(1980, 2000).on_demand.warnings[0]
    assert (first.gravity, first.input_id) == (Gravity.BLOCKING, "base_population")


@pytest.mark.parametrize("code", ["en", "ru", "fr"])
def test_every_indicator_and_input_is_found_by_its_name(code):
    i18n.set_language(code)
    projection = support.epidemic()
    hits = everything(projection)
    listed = {getattr(hit.target, "indicator", None) or hit.target for hit in hits}
    assert {item for module in MODULES for item in module.indicators if item.entries} <= listed
    assert {place.item for place in places(projection).values()} <= listed
    assert all(any(found is hit for found in search(hits, hit.label)) for hit in hits[::7])
    assert search(hits, " ?! ") == []


def test_an_unused_input_leads_to_the_choice_that_brings_it_in():
    projection = support.cd4_epidemic()
    projection.set("driver", "prevalence", follow_names=False)
    assert way_to(projection, "adult_incidence").item.id == "driver"
    assert way_to(projection, "adult_art_survival") is None


@pytest.mark.parametrize(
    ("modules", "country", "first"),
    [
        (["aim"], None, "Population"),
        (["aim"], "Kenya", "The epidemic"),
        (["surveillance"], "Kenya", "Surveillance data"),
        (["mot"], "Kenya", "Risk groups"),
        (["investment"], None, "Populations and behaviour"),
        (["hepatitis_b"], None, "Studies"),
    ],
)
def test_each_module_says_what_to_enter_first(modules, country, first):
    steps = next_steps(spectrumpy.new_projection(1980, 2020, country=country, modules=modules))
    assert next(step.label for step in steps if not step.is_done) == first


@pytest.mark.parametrize("name", ["kenya", "mot", "uzbekistan"])
def test_an_example_needs_nothing_more(name):
    assert next_steps(spectrumpy.open_example(name)) == []
