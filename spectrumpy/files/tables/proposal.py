"""The one way in for tables. A reader proposes an interpretation, each part of it sure or unsure.

A reader is a function of a `Proposal` and the projection. Wherever it could read the file in more
than one way it calls `decide`, which gives the user's answer if there is one, and otherwise the
reader's own best guess. It marks the cells that it uses, says what it read, and returns a function
that takes the result into a projection. The window runs the reader again after each correction.
The commands and scripts run it once, and refuse while anything is unsure.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from spectrumpy.core.content import Content
from spectrumpy.core.projection import Projection
from spectrumpy.files.disk import read_bytes
from spectrumpy.files.tables import Cell, Table, read_tables
from spectrumpy.files.tables.series import Layout
from spectrumpy.text.errors import InputError
from spectrumpy.text.i18n import _
from spectrumpy.text.words import plain

#: A decision's key to the option that the user chose. A key is "sheet", "block", "column", "unit",
#: "group" or "earlier", and may go on to say of what: "column:tested".
Answers = Mapping[str, str]
#: It changes a projection, and returns notices.
Take = Callable[[Projection], list[str]]
Reader = Callable[["Proposal", Projection], Take]
#: The option of a column that the table does not have.
NONE = "none"
_MOST_HEADINGS = 8
_Result = TypeVar("_Result")


def listed(texts: Iterable[str], most: int = 12) -> str:
    found = list(texts)
    return "; ".join(found[:most]) + (f"… (+{len(found) - most})" if len(found) > most else "")


class Source:
    """A file, which is read once however often it is interpreted."""

    def __init__(self, path: Path) -> None:
        self.path, self.name, self.content = path, path.name, read_bytes(path)
        #: The tables of years that were found on each sheet.
        self.layouts: dict[Table, list[Layout]] = {}

    @cached_property
    def tables(self) -> list[Table]:
        """The sheets that are not empty."""
        found = [t for t in read_tables(self.content, self.name) if any(map(any, t.rows))]
        if not found:
            raise InputError(_("{file} is empty.").format(file=self.name))
        return found

    def require_cells(self) -> int:
        """Refuses a file that is damaged or empty. Returns the number of its sheets."""
        return len(self.tables)


@dataclass(frozen=True)
class Decision:
    key: str
    label: str
    #: Each option as it is typed, and as it is shown.
    options: Mapping[str, str]
    chosen: str
    #: Why it is unsure, as a sentence. It is empty for what is sure or has been answered.
    doubt: str = ""
    #: The plausible options, the likeliest first.
    rivals: tuple[str, ...] = ()
    #: The cells that options stand for, so that one can be picked on the sheet.
    cells: Mapping[str, Collection[Cell]] = field(default_factory=dict)
    #: Whether it is one of many, which are shown after the others.
    is_minor: bool = False
    #: A shorter key that answers it too.
    shared_key: str = ""


class DoubtError(InputError):
    """The file can be read in more than one way, and only the user can say which."""

    def __init__(self, place: str, doubts: Sequence[Decision]) -> None:
        self.place, self.doubts = place, doubts
        super().__init__(self.worded(lambda kind, answer: f'{kind}="{answer}"'))

    def worded(self, form: Callable[[str, str], str]) -> str:
        """`form` gives the way to say an answer of a kind, such as "column"."""
        lines = []
        for each in self.doubts[:8]:
            is_alone = [other.shared_key for other in self.doubts].count(each.shared_key) == 1
            key = (is_alone and each.shared_key) or each.key
            kind, _colon, subject = key.partition(":")
            answers = [f"{subject}={option}" if subject else option for option in each.rivals]
            ways = listed((form(kind, answer) for answer in answers), 15)
            advice = (
                _("Answer with one of: {answers}")
                if answers[1:]
                else _("To read it all the same, give {answers}")
            )
            lines.append(f"{each.doubt} {advice.format(answers=ways)}")
        return f"{self.place}: " + "\n".join(lines)


def option_meant(answer: str, options: Mapping[str, str]) -> str | None:
    """An option may be given by what it shows, or by a part that no other shows."""
    if answer in options:
        return answer
    wanted = plain(answer) or answer
    tests: tuple[Callable[[str, str], bool], ...] = (
        lambda option, label: answer in (label, label.partition(": ")[2]),
        lambda option, label: wanted in map(plain, (option, label, label.partition(": ")[2])),
        lambda option, label: len(wanted) > 2 and wanted in plain(label),
    )
    for test in tests:
        found = [option for option, label in options.items() if test(option, label)]
        if len(found) == 1:
            return found[0]
    return None


class Proposal:
    def __init__(self, source: Source, answers: Answers) -> None:
        self.source, self.answers = source, answers
        self.decisions: list[Decision] = []
        #: The sheet that is being read.
        self.table: Table | None = None
        #: For each sheet, the role of each cell that is read.
        self.roles: dict[Table, dict[Cell, str]] = {}
        #: Keys whose answer is a range of cells that the user selects, and their buttons' texts.
        self.pointers: dict[str, str] = {}
        #: What was read, in which unit, and what was left out.
        self.notices: list[str] = []
        self.preview: Content | None = None
        #: Why the file cannot be taken in as it is now interpreted.
        self.error: InputError | None = None
        self.take: Take | None = None
        #: What taking it in will say.
        self.consequences: list[str] = []
        #: The key of an answer that is none of its options.
        self.unmet = ""
        self._asked: set[str] = set()

    @property
    def doubts(self) -> list[Decision]:
        return [decision for decision in self.decisions if decision.doubt]

    @property
    def place(self) -> str:
        return self.table.name if self.table else self.source.name

    def answer(self, key: str) -> str:
        self._asked.add(key)
        return self.answers.get(key, "")

    def decide(
        self,
        key: str,
        label: str,
        options: Mapping[str, str],
        best: str,
        *,
        doubt: str = "",
        rivals: Iterable[str] = (),
        cells: Mapping[str, Collection[Cell]] | None = None,
        shared_key: str = "",
        is_minor: bool = False,
    ) -> str:
        """The user's answer, or else `best`. `doubt` makes it unsure, between `best` and `rivals`.
        An answer to `shared_key` serves where this key has none."""
        shared = self.answer(shared_key)
        answer = self.answer(key) or shared
        meant = option_meant(answer, options) if answer else None
        plausible = tuple(dict.fromkeys((best, *rivals)))
        chosen, doubt = (best, doubt) if meant is None else (meant, "")
        self.decisions.append(
            Decision(
                key, label, options, chosen, doubt, plausible, cells or {}, is_minor, shared_key
            )
        )
        if answer and meant is None:
            message = _("“{value}” is not one of {options}.")
            offered = listed(text if text.startswith(o) else o for o, text in options.items())
            self.unmet = key
            raise InputError(f"{self.place}: {message.format(value=answer, options=offered)}")
        return chosen

    def choose_sheet(self, plausible: Sequence[Table]) -> Table:
        """`plausible` are the sheets that could be meant, the likeliest first. Several are a doubt,
        but a hidden sheet is no rival of one that is shown."""
        tables = self.source.tables
        plausible = [table for table in plausible if not table.is_hidden] or plausible
        self.table = plausible[0] if plausible else tables[0]
        if len(tables) == 1 and not self.answer("sheet"):
            return self.table
        hidden = _("{sheet} (hidden)")
        names = [table.sheet for table in plausible]
        doubt = _("More than one sheet could be meant: {sheets}.").format(sheets=listed(names))
        best, self.table = self.table, None
        chosen = self.decide(
            "sheet",
            _("Sheet"),
            {t.sheet: hidden.format(sheet=t.sheet) if t.is_hidden else t.sheet for t in tables},
            best.sheet,
            doubt=doubt if len(names) > 1 else "",
            rivals=names,
        )
        self.table = next(table for table in tables if table.sheet == chosen)
        if self.table.is_hidden:
            self.say(_("The sheet “{sheet}” is hidden in the workbook.").format(sheet=chosen))
        return self.table

    def mark(self, role: str, cells: Iterable[Cell]) -> None:
        assert self.table is not None
        self.roles.setdefault(self.table, {}).update(dict.fromkeys(cells, role))

    def say(self, *notices: str) -> None:
        self.notices += notices

    def leave_out(self, names: Iterable[str]) -> None:
        """Each as "B: its heading". Of many, the later ones are given by their letters alone."""
        found = list(names)
        found[_MOST_HEADINGS:] = [name.partition(": ")[0] for name in found[_MOST_HEADINGS:]]
        if found:
            self.say(_("Left out: {columns}.").format(columns=listed(found, 80)))

    def require_settled(self) -> None:
        """For a caller that cannot ask: anything unsure is refused, with the ways to answer."""
        if self.doubts and not self.unmet:
            raise DoubtError(self.place, self.doubts)
        if self.error:
            raise self.error
        for key in sorted(self.answers.keys() - self._asked):
            message = _("{file}: nothing in it is settled by “{answer}”.")
            answer = f"{key.replace(':', ' ')}={self.answers[key]}"
            raise InputError(message.format(file=self.place, answer=answer))


def run_reader(proposal: Proposal, job: Callable[[], _Result]) -> _Result | None:
    try:
        return job()
    except InputError as error:
        is_placed = proposal.source.name in str(error)
        proposal.error = error if is_placed else InputError(f"{proposal.place}: {error}")
        return None


def propose(reader: Reader, source: Source, projection: Projection, answers: Answers) -> Proposal:
    """It changes nothing. A refusal is kept in the proposal, with the decisions that led to it."""
    proposal = Proposal(source, answers)

    def rehearse() -> Take:
        take = reader(proposal, projection)
        proposal.consequences = take(projection.copy())
        return take

    proposal.take = run_reader(proposal, rehearse)
    return proposal


def read_with(reader: Reader, path: Path, projection: Projection, answers: Answers) -> list[str]:
    """Take a file in, and return notices. A refused file changes nothing."""
    proposal = propose(reader, Source(path), projection, answers)
    proposal.require_settled()
    assert proposal.take is not None
    return [*proposal.notices, *proposal.take(projection)]


def answers_of(**given: object) -> dict[str, str]:
    """From arguments such as sheet="2024", unit="percent" and column=["tested=N", "year=B"]."""
    found = {}
    for kind, value in given.items():
        texts = [*value] if isinstance(value, Iterable) and not isinstance(value, str) else [value]
        for text in map(str, filter(None, texts)):
            subject, _equals, option = ("", "", text) if kind == "sheet" else text.rpartition("=")
            found[f"{kind}:{subject.strip()}" if subject else kind] = option.strip()
    return found
