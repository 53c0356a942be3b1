"""The forms of the model that the user chooses between."""

from spectrumpy.text.i18n import N_

#: Geography to income.
RATIOS = {"1:0": (1, 0), "1:1": (1, 1), "2:1": (2, 1), "1:2": (1, 2)}
#: Multiples of the greatest distance from any country to its nearest.
RADII = ("1", "2", "3")
#: The power of the distance that a neighbour's weight falls with.
POWERS = {"1": 0, "1/d": 1, "1/d²": 2}
TRANSFORMATIONS = {
    "linear": N_("As it is"),
    "over_60": N_("Only above 60%"),
    "over_70": N_("Only above 70%"),
    "over_80": N_("Only above 80%"),
    "over_90": N_("Only above 90%"),
    "squared": N_("Squared"),
}
VARIATIONS = {
    "random_effect": N_("Each study has a random effect"),
    "binomial": N_("By chance alone (WHO's binomial)"),
}
