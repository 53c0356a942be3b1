"""The modules of a projection: arrays in, arrays out."""

from spectrumpy.models.aim import AIM
from spectrumpy.models.demography import DEMOGRAPHY
from spectrumpy.models.hepatitis_b import HEPATITIS_B
from spectrumpy.models.investment import INVESTMENT
from spectrumpy.models.mot import MOT
from spectrumpy.models.surveillance import SURVEILLANCE

MODULES = (DEMOGRAPHY, AIM, SURVEILLANCE, MOT, INVESTMENT, HEPATITIS_B)
