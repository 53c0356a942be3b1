"""The grid of a list of things, on the risk groups of Modes of transmission."""

import pytest
from PySide6.QtCore import Qt

from spectrumpy.gui.editors.importer import ImportDialog


@pytest.fixture
def editor(user):
    user.click("Modes of transmission (example)")
    user.open_first_display()
    return user.edit("Modes of transmission")


def column(editor, column_id):
    return [field.id for field in editor.page.grid.sheet.fields].index(column_id)


def groups(editor):
    return editor.draft.get("mot_groups")


def checks(editor):
    return "".join(label.text()[0] for label in editor.page.checks if label.isVisible())


def test_a_percent_replaces_the_number_and_the_checks_follow(user, editor):
    assert checks(editor) == "✓✓"
    user.cell(3, column(editor, "percent"))
    user.type("10\n")
    assert "size" not in groups(editor)[3]
    assert editor.page.grid.model().index(3, column(editor, "size")).data() == "3,698,597"
    assert checks(editor) == "⚠⚠"
    user.click("Balance with the low-risk group")
    assert checks(editor) == "✓✓"


def test_inputs_that_do_not_apply_are_greyed_out(user, editor):
    index = editor.page.grid.model().index(0, column(editor, "transmission_with_sti"))
    assert not index.flags() & Qt.ItemFlag.ItemIsEditable
    assert index.data(Qt.ItemDataRole.BackgroundRole) is not None
    assert index.siblingAtRow(1).data() == "0.006"
    user.cell(0, index.column(), to=(1, index.column()))
    user.paste("0.5")
    assert [row.get("transmission_with_sti") for row in groups(editor)[:2]] == [None, 0.5]
    user.cell(1, index.column())
    user.type("1.5\n")
    assert (
        "Partners of people who inject, Risk an act, with STI: 1.5 is outside"
        in editor.message.text()
    )
    user.press("Escape", "Delete")
    assert index.siblingAtRow(1).data() == "0.006"


def test_a_group_is_added_exposed_to_another_shown_and_removed(user, editor):
    user.click("Add a row")
    user.type("Drivers\t1000\t\t2\t1\t3\t4\t50\t")
    user.cell(13, column(editor, "exposed_to"))
    user.press("Alt+Down")
    user.menu("Sex workers", bar=user.top)
    assert groups(editor)[13]["exposed_to"] == "sex_workers"
    user.click("Apply")
    assert user.pane.content.content.categories[-1] == "Drivers"
    user.click("Remove rows")
    assert len(groups(editor)) == 13
    user.press("Ctrl+Z")
    assert groups(editor)[13]["protected"] == 50


def test_pasted_rows_grow_the_list(user, editor):
    user.cell(13, 0)
    user.paste("Group\tSize\nMiners\t1 000\nSailors\t2 000\n")
    assert [dict(row) for row in groups(editor)[13:]] == [
        {"group": "Miners", "size": 1000},
        {"group": "Sailors", "size": 2000},
    ]


def test_import_asks_which_column_is_which(user, editor, tmp_path):
    (tmp_path / "g.csv").write_text("Кто,Сколько,partners\nmsm,500,7\n", encoding="utf-8")
    user.will_choose_file(tmp_path / "g.csv")
    user.click("Import")
    dialog = user.top
    assert isinstance(dialog, ImportDialog)
    assert dialog.form.pickers["column:group"].currentText() == "A: Кто"  # By the name in it.
    assert "Left out: B: Сколько" in dialog.notices.toPlainText()
    user.pick(dialog.form.pickers["column:group"], "–")
    assert "no column for: group" in dialog.message.text()
    user.pick(dialog.form.pickers["column:group"], "A: Кто")
    user.pick(dialog.form.pickers["column:size"], "B: Сколько")
    user.click("Import")
    assert [dict(row) for row in groups(editor)] == [{"group": "msm", "size": 500, "partners": 7}]


def test_two_projections_stand_side_by_side_with_their_bounds(user, editor):
    user.click("Cancel")
    user.click("Duplicate projection")
    user.edit("Modes of transmission", "Low figures")
    user.click("Set all to plus and minus")
    user.click("OK")
    user.click("OK")
    plain, bounded = user.pane.content.content.series
    assert plain.bounds is None
    assert bounded.bounds[0, 0] < plain.values[0] < bounded.bounds[1, 0]
    user.click("Compare inputs")
    assert ("    People who inject drugs, Partners a year", ("Blank", "15")) in [
        (r.label, r.cells) for r in user.pane.content.rows
    ]
