"""A module: its inputs, the editors they stand in, its indicators and its calculation.

As in the declarations of inputs, a function's first argument typed `Any` is the projection, unless
its comment says that it is the run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Protocol

from numpy.typing import ArrayLike

from spectrumpy.core.arrays import Array
from spectrumpy.core.content import Content
from spectrumpy.core.exhibits import Exhibit, ResultRow
from spectrumpy.core.indicators import Indicator, Menu
from spectrumpy.core.inputs import Alternatives, Condition, Input
from spectrumpy.core.snapshot import Inputs

if TYPE_CHECKING:
    from numpy.random import Generator


#: (done, total)
Progress = Callable[[int, int], None]


class Run(Protocol):
    """What a calculation returns: arrays for the module's formulas, and warnings for the user."""

    @property
    def warnings(self) -> Sequence[str]: ...


@dataclass(frozen=True)
class Tool:
    """A button of an editor that fills inputs in, first asking for `questions` if it has any."""

    label: str
    #: It may return notices, for the editor to show.
    apply: Callable[[Any, Mapping[str, Array]], list[str] | None]
    help: str = ""
    questions: tuple[Input, ...] = ()
    #: The answers that the questions start with.
    suggest: Callable[[Any], Mapping[str, ArrayLike]] | None = None
    applies: Condition = None


@dataclass(frozen=True)
class Tab:
    """Inputs edited together. Its grid is one `Records`, or quantities that share a last axis."""

    id: str
    label: str
    inputs: tuple[Input, ...]
    tools: tuple[Tool, ...] = ()
    #: The tab is shown, and its inputs used, only while this is met.
    applies: Condition = None
    #: (draft, row of the grid) to the live chart, in place of the row's own.
    preview: Callable[[Any, int], Content] | None = None
    #: Live checks, as (whether it is passed, text).
    checks: Callable[[Any], Sequence[tuple[bool, str]]] | None = None
    alternatives: tuple[Alternatives, ...] = ()


@dataclass(frozen=True)
class Editor:
    id: str
    label: str
    tabs: tuple[Tab, ...]
    #: Whether it offers its module's inputs as an Excel workbook to fill in.
    has_template: bool = False


@dataclass(frozen=True)
class Task:
    """A long calculation. It runs in the background and sets inputs, most often a `SavedResult` one."""

    id: str
    label: str
    help: str
    run: Callable[[Any, Progress], None]
    #: The display that the window opens when it has finished.
    opens: Exhibit | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Module:
    id: str
    label: str
    editors: tuple[Editor, ...]
    menus: tuple[Menu, ...]
    calculate: Callable[[Inputs], Run]
    indicators: tuple[Indicator, ...] = ()
    #: A run to the module's figures that are not indicators, and what each of their ids means.
    rows: Callable[[Any], Iterable[ResultRow]] | None = None
    row_ids: Mapping[str, str] = field(default_factory=dict)
    tasks: tuple[Task, ...] = ()
    #: Whether nothing has been entered. It is then left out, unless another module extends it.
    is_blank: Callable[[Any], bool] | None = None
    #: Inputs that stand in no editor. The choices among them are in the Projection Manager.
    settings: tuple[Input, ...] = ()
    always_on: bool = False
    #: The module whose indicators are read from this one's run while this one is active.
    extends: str = ""
    #: (projection, its former first year): adapts the inputs and says what was done.
    first_year_moved: Callable[[Any, int], list[str]] | None = None
    #: (projection, the same before, the choice's id): adapts other inputs to a new option.
    choice_changed: Callable[[Any, Any, str], None] | None = None
    #: (inputs, random numbers, count): that many draws of each uncertain input.
    draw: Callable[[Inputs, Generator, int], Mapping[str, Array]] | None = None

    @property
    def tabs(self) -> tuple[Tab, ...]:
        return tuple(tab for editor in self.editors for tab in editor.tabs)

    @property
    def inputs(self) -> tuple[Input, ...]:
        return (*self.settings, *(item for tab in self.tabs for item in tab.inputs))


def questionnaire(tool: Tool) -> Module:
    """A tool's questions as a module of their own, so that an ordinary editor can ask them."""

    def calculate(inputs: Inputs) -> Run:
        raise TypeError("A questionnaire has no results.")

    label = tool.label
    editor = Editor("questions", label, (Tab("questions", label, tool.questions),))
    return Module(
        id="questions", label=label, editors=(editor,), menus=(), indicators=(), calculate=calculate
    )
