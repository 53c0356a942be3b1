"""The countries of the model: WHO's 194 member states and six other areas."""

import json
from functools import cache

import numpy as np

from spectrumpy.core.arrays import Array, interpolate_rows
from spectrumpy.core.records import Record
from spectrumpy.models.demography.countries import YEARS, country_code, likely_meant
from spectrumpy.shipped import resource
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _, language
from spectrumpy.text.words import plain

REGIONS = {
    "AFR": N_("African Region"),
    "AMR": N_("Region of the Americas"),
    "EMR": N_("Eastern Mediterranean Region"),
    "EUR": N_("European Region"),
    "SEAR": N_("South-East Asia Region"),
    "WPR": N_("Western Pacific Region"),
}


@cache
def places() -> tuple[Record, ...]:
    """In the order of every array over countries."""
    return tuple(json.loads(resource("hepatitis_b", "places.json").read_text(encoding="utf-8")))


@cache
def index() -> dict[str, int]:
    return {place["country"]: at for at, place in enumerate(places())}


@cache
def english_names() -> dict[str, str]:
    """By ISO code, in alphabetical order."""
    ordered = sorted(places(), key=lambda place: plain(place["name"]))
    return {place["country"]: place["name"] for place in ordered}


@cache
def _names_in(code: str) -> dict[str, str]:
    own = {place: _(name) for place, name in english_names().items()}
    return dict(sorted(own.items(), key=lambda pair: plain(pair[1])))


def names() -> dict[str, str]:
    """The same in the user's language."""
    return _names_in(language())


def find_place(name: str) -> str:
    code = country_code(name)
    if code not in index():
        message = _("“{name}” is not one of the model's countries.").format(name=name)
        raise InputError(f"{message} {'' if code else likely_meant(name, names())}".strip())
    return code


@cache
def _arrays() -> dict[str, Array]:
    with np.load(resource("hepatitis_b", "places.npz")) as store:
        return dict(store)


def population(year: int) -> Array:
    """[country, five-year age group to 80+], in thousands."""
    return interpolate_rows([year], YEARS[::5], _arrays()["thousands"].swapaxes(0, 1))[0]


@cache
def outlines() -> dict[str, list[Array]]:
    """Each land's rings, as [point, (longitude, latitude)]. The smallest countries have none."""
    store, found = _arrays(), dict[str, list[Array]]()
    rings = np.split(store["ring_tenths"] / 10, np.cumsum(store["ring_lengths"], dtype=int)[:-1])
    for code, ring in zip(store["ring_codes"].tolist(), rings, strict=True):
        found.setdefault(code, []).append(ring)
    return found


def _on_sphere(points: Array) -> Array:
    latitude, longitude = np.radians(points).T
    across = np.cos(latitude)
    return np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )


def centre(points: Array, weights: Array) -> Array:
    """The weighted mean of [point, (latitude, longitude)], which may lie across the date line."""
    x, y, z = weights @ _on_sphere(points)
    return np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])


def angles(points: Array) -> Array:
    """Great-circle distances between all pairs, in radians."""
    vectors = _on_sphere(points)
    return np.arccos(np.clip(vectors @ vectors.T, -1, 1))
