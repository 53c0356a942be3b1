"""What the long calculations save with the projection, and whether it still holds."""

import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from spectrumpy.core.arrays import Array
from spectrumpy.models.hepatitis_b.equations.neighbours import STRUCTURES
from spectrumpy.models.hepatitis_b.equations.prevalence import Fit
from spectrumpy.models.hepatitis_b.equations.regression import EFFECTS, Data
from spectrumpy.models.hepatitis_b.inputs import places
from spectrumpy.models.hepatitis_b.inputs.methods import TRANSFORMATIONS

Saved = Mapping[str, Any]


def fingerprint(data: Data, positions: Array, *settings: object) -> str:
    """Of what a fit reads, so that it outlives a change of wording or of the year estimated."""
    digest = hashlib.sha256(repr(settings).encode())
    for part in (data.covariates, data.country, data.tested, data.positive, positions):
        digest.update(np.floor(part * 1e6 + 0.3183).astype("<i8").tobytes())
    return digest.hexdigest()[:20]


def _shapes(input_id: str, has_study_effects: bool) -> dict[str, tuple[int, ...]]:
    """A length of -1 is any, but the same throughout."""
    effects, countries = len(EFFECTS), len(places.index())
    if input_id == "hbv_comparison":
        return {"structures": (len(STRUCTURES), 2), "transformations": (len(TRANSFORMATIONS), 3)}
    if input_id == "hbv_hold_out":
        return {"studies": (-1, 4)}
    spreads = ("spread", "study_spread") if has_study_effects else ("spread",)
    return {
        "effects": (-1, effects),
        "levels": (-1, countries),
        **dict.fromkeys(spreads, (-1,)),
        "mixing": (2, effects + 1 + len(spreads) + countries),
        "dic": (2,),
        "dispersion": (1,),
        "is_fitted": (effects,),
    }


def is_whole(input_id: str, saved: Saved, has_study_effects: bool) -> bool:
    """Whether what a file holds has the arrays that this calculation gives."""
    lengths = set()
    for name, shape in _shapes(input_id, has_study_effects).items():
        found = getattr(saved.get(name), "shape", None)
        if found is None or len(found) != len(shape) or 0 in found:
            return False
        pairs = list(zip(found, shape, strict=True))
        lengths |= {length for length, wanted in pairs if wanted < 0}
        if any(0 <= wanted != length for length, wanted in pairs):
            return False
    return len(lengths) <= 1


def fit_of(saved: Saved, transformation: str, has_study_effects: bool) -> Fit:
    study_spread = saved["study_spread"] if has_study_effects else np.zeros(1)
    excess = max(float(saved["dispersion"][0]), 1)
    draws = saved["effects"], saved["levels"]
    return Fit(*draws, transformation, study_spread, excess, saved["is_fitted"])
