"""How a module declares its inputs. Editors, checks, files and the manual all read these.

A projection is made of declarations, so they cannot name its class: where a declaration holds a
function, the argument typed `Any` is the projection.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spectrumpy.core.arrays import Array, frozen
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import N_, _

MOST_NAMES = 500
#: (choice id, option): met while that option is picked.
Condition = tuple[str, str] | None
#: With the id of a `SavedResult`, the condition that it holds something.
SAVED = "saved"


@dataclass(frozen=True)
class Axis:
    """One dimension of an input. `names_from` is the id of the `Names` input that fills it."""

    label: str
    items: tuple[str, ...] = ()
    names_from: str = ""


YEAR = Axis(N_("Year"))
SEX = Axis(N_("Sex"), (N_("Male"), N_("Female")))


def age_axis(bands: tuple[str, ...]) -> Axis:
    return Axis(N_("Age"), bands)


def with_named_unit(heading: str, unit_from: str, projection: Any) -> str:
    """The heading, with the unit that the user has named in the input `unit_from`, if any."""
    unit = "".join(projection.get(unit_from)) if unit_from else ""
    return f"{heading} ({unit})" if unit else heading


@dataclass(frozen=True, kw_only=True, eq=False)
class Input:
    id: str
    label: str
    help: str
    #: The input is shown and used only while this is met.
    applies: Condition = None
    #: What a file of version 1 gets, where the input is newer and its default would change results.
    former_default: str | float | None = None
    #: It changes no result and is shown nowhere, but files keep what they hold of it.
    is_retired: bool = False
    #: A setting that few users change. Its editor keeps it folded away under Advanced.
    is_advanced: bool = False
    #: The id of the input in which the user names its unit, such as a currency.
    unit_from: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class Quantity(Input):
    """A number, or an array of them. The year axis, where there is one, comes last."""

    unit: str
    bounds: tuple[float, float]
    #: A function makes the default follow other inputs for as long as the user types nothing.
    default: ArrayLike | Callable[[Any], ArrayLike]
    axes: tuple[Axis, ...] = ()
    #: Decimals shown. Values keep their full precision.
    decimals: int = 2
    is_year: bool = False
    #: Whether years before the first one entered are zero (a programme) or level (a rate).
    zero_before: bool = False
    #: The same for years after the last one: an observation is not carried into other years.
    zero_after: bool = False
    #: What is wrong with the values taken together, or "". Cells alone answer to `bounds`.
    rule: Callable[[Array, Any], str] | None = None

    @property
    def is_yearly(self) -> bool:
        return YEAR in self.axes

    @property
    def heading(self) -> str:
        return f"{_(self.label)} ({_(self.unit)})" if self.unit else _(self.label)

    def checked(self, values: ArrayLike, items: Sequence[Sequence[str]]) -> Array:
        """`values` as a read-only array with one entry for each of the axes' `items`."""
        shape = tuple(len(axis) for axis in items)
        try:
            given = np.asarray(values, dtype=np.float64)
            array = frozen(given.reshape(shape) if 0 in shape else np.broadcast_to(given, shape))
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                _("{input}: expected {shape} numbers.").format(
                    input=_(self.label), shape=" × ".join(map(str, shape)) or "1"
                )
            ) from None
        low, high = self.bounds
        wrong = ~((array >= low) & (array <= high))
        message = _("{place}: {value:.10g} is outside the range {low:.12g} to {high:.12g}.")
        if self.is_year and not wrong.any():
            wrong, message = array % 1 != 0, _("{place}: {value:.10g} is not a whole year.")
        if wrong.any():
            index = tuple(np.argwhere(wrong)[0])
            place = [_(self.label), *(axis[at] for axis, at in zip(items, index, strict=True))]
            raise InputError(
                message.format(place=", ".join(place), value=array[index], low=low, high=high)
            )
        return array


@dataclass(frozen=True)
class Alternatives:
    """Yearly inputs that are ways of entering one thing. Each year uses the first that is not zero.

    The editor greys the others. The equations make the choice themselves.
    """

    input_ids: tuple[str, ...]
    #: Whether each row, such as a sex, chooses for itself.
    is_by_row: bool = False
    #: Input id to the (indicator, age) that says what it comes to in the years that use another.
    outcomes: Mapping[str, tuple[str, str]] = field(default_factory=dict)

    def has_figure(self, values: Array) -> NDArray[np.bool_]:
        """Where one input's [row, year] values take the place of the later inputs'."""
        return np.asarray(values != 0 if self.is_by_row else values.any(axis=0))


def seed_input(input_id: str) -> Quantity:
    return Quantity(
        id=input_id,
        label=N_("Seed"),
        unit="",
        help=N_("The same seed gives the same random draws."),
        bounds=(0, 10**9),
        default=1,
        decimals=0,
        is_advanced=True,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Choice(Input):
    #: Option id to label.
    options: Mapping[str, str]
    #: A function makes the default follow the projection, such as its country.
    default: str | Callable[[Any], str]
    #: Inputs that go back to their defaults when the option changes.
    resets: tuple[str, ...] = ()

    def checked(self, value: object) -> str:
        if isinstance(value, str) and value in self.options:
            return value
        raise InputError(
            _("{input}: “{value}” is not one of {options}.").format(
                input=_(self.label), value=value, options=", ".join(self.options)
            )
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Names(Input):
    """The user's own list, such as regions, that other inputs use as an axis."""

    default: tuple[str, ...] = ()
    #: With one it is a plain text, such as the name of a currency.
    most: int = MOST_NAMES

    def checked(self, value: object) -> tuple[str, ...]:
        if (
            isinstance(value, list | tuple)
            and all(isinstance(name, str) and name.strip() for name in value)
            and len(set(value)) == len(value) <= self.most
        ):
            return tuple(value)
        if self.most == 1:
            raise InputError(_("{input}: give one name.").format(input=_(self.label)))
        raise InputError(
            _("{input}: give up to {most} names, none empty and no two the same.").format(
                input=_(self.label), most=self.most
            )
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class SavedResult(Input):
    """Named arrays and texts that are saved with the projection but never edited, such as what a
    long calculation found."""

    def checked(self, value: object) -> Mapping[str, Any]:
        try:
            assert isinstance(value, Mapping)
            return {str(k): v if isinstance(v, str) else _finite(v) for k, v in value.items()}
        except (AssertionError, TypeError, ValueError, OverflowError):
            raise InputError(_("{input} is damaged.").format(input=_(self.label))) from None


def _finite(values: ArrayLike) -> Array:
    return frozen(np.asarray_chkfinite(values, dtype=np.float64))
