"""The former place of `inputs.places`, for the files that still import it from here."""

from spectrumpy.models.hepatitis_b.inputs.places import english_names, find_place, index, names

__all__ = ["english_names", "find_place", "index", "names"]
