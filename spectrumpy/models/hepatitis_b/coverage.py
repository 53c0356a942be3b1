"""The former place of `inputs.coverage`, for the files that still import it from here."""

from spectrumpy.models.hepatitis_b.inputs.coverage import VACCINES, YEARS

__all__ = ["VACCINES", "YEARS"]
