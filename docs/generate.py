"""Write inputs.md and indicators.md from the modules' declarations: python docs/generate.py"""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from spectrumpy.core.inputs import Choice, Input, Quantity, SavedResult
from spectrumpy.core.records import Column, Records
from spectrumpy.models import MODULES

NOTE = "Written by `docs/generate.py` from the modules' declarations."


def table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> Iterator[str]:
    headings = list(headings)
    for cells in (headings, ["---"] * len(headings), *rows):
        yield f"| {' | '.join(cells)} |"
    yield ""


def values(item: Input | Column) -> str:
    if isinstance(item, Choice):
        shown = list(item.options)[:8]
        return ", ".join(f"**{o}**" if o == item.default else o for o in shown) + "…" * (
            len(item.options) > 8
        )
    if isinstance(item, Column) and not item.bounds:
        return ", ".join(item.own_options) if 0 < len(item.own_options) < 30 else "text"
    if not isinstance(item, Quantity | Column) or not item.bounds:
        return "rows" if isinstance(item, Records) else "names"
    parts = ["{:g} to {:g} {}".format(*item.bounds, item.unit).strip()]
    if isinstance(item, Quantity):
        parts += ["by " + ", ".join(axis.label.lower() for axis in item.axes)] * bool(item.axes)
        if not callable(item.default) and np.size(item.default) == 1:
            parts.append(f"default **{float(np.ravel(item.default)[0]):g}**")
    return "; ".join(parts)


def input_rows(items: Iterable[Input]) -> Iterator[list[str]]:
    for item in items:
        if not isinstance(item, SavedResult):
            when = " Only where `{}` is {}.".format(*item.applies) if item.applies else ""
            yield [f"`{item.id}`", item.label, values(item), item.help + when]
        for column in (*item.keys, *item.columns) if isinstance(item, Records) else ():
            yield [
                f"· `{column.id}`",
                column.label,
                values(column),
                column.help * (column.help != item.help),
            ]


def inputs() -> Iterator[str]:
    yield from ("# Inputs", "", NOTE, "")
    headings = "Id", "Input", "Values", "Meaning"
    for module in MODULES:
        yield from (f"## {module.label} (`{module.id}`)", "")
        if settings := list(input_rows(module.settings)):
            yield from table(headings, settings)
        for editor in module.editors:
            for tab in editor.tabs:
                yield from (
                    f"### {editor.label}: {tab.label}"
                    + (f" ({tab.applies[1]})" if tab.applies else ""),
                    "",
                )
                yield from table(headings, input_rows(tab.inputs))


def indicators() -> Iterator[str]:
    yield from ("# Indicators", "", NOTE, "")
    for module in MODULES:
        yield from (f"## {module.label}", "")
        rows = [
            [
                f"`{item.id}`",
                item.label,
                item.unit,
                ("by sex; " if len(item.sexes) > 1 else "")
                + ", ".join(item.ages[:5])
                + "…" * (len(item.ages) > 5),
                item.help + (f" Only under {item.applies[1]}." if item.applies else ""),
            ]
            for item in module.indicators
        ]
        if rows:
            yield from table(("Id", "Indicator", "Unit", "Ages", "Meaning"), rows)
        if module.row_ids:
            yield from table(
                ("Id", "Meaning"), ([f"`{name}`", text] for name, text in module.row_ids.items())
            )
        if module.tasks:
            yield from table(
                ("Long calculation", "What it does"), ([f"`{t.id}`", t.help] for t in module.tasks)
            )


PAGES = {"inputs.md": inputs, "indicators.md": indicators}

if __name__ == "__main__":
    for name, lines in PAGES.items():
        Path(__file__).with_name(name).write_text(
            "\n".join(lines()), encoding="utf-8", newline="\n"
        )
