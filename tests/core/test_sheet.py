"""The editors' grid without Qt: range edits and pasting."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spectrumpy
from spectrumpy import InputError
from spectrumpy.editing import paste
from spectrumpy.editing.range_edits import Direction, duplicate, interpolate
from spectrumpy.editing.sheet import Sheet

BLOCK = np.array([[1.0, 0, 5], [0, 0, 0], [3, 4, 9]])


def test_duplicate_across_down_and_over_a_block():
    assert duplicate(BLOCK, Direction.ACROSS).tolist() == [[1, 1, 1], [0, 0, 0], [3, 3, 3]]
    assert duplicate(BLOCK, Direction.DOWN).tolist() == [[1, 0, 5]] * 3
    assert duplicate(BLOCK, None).tolist() == [[1, 1, 1]] * 3


def test_interpolate_across_and_down():
    assert interpolate(BLOCK, Direction.ACROSS).tolist() == [[1, 3, 5], [0, 0, 0], [3, 6, 9]]
    assert interpolate(BLOCK, Direction.DOWN)[1].tolist() == [2, 2, 7]


def test_too_small_a_selection_says_what_to_select():
    with pytest.raises(InputError, match="two end cells"):
        interpolate(BLOCK[:, :2], Direction.ACROSS)
    with pytest.raises(InputError, match="cells to fill"):
        duplicate(BLOCK[:1], Direction.DOWN)


def pasted(text, input_id="adult_prevalence", cell=(0, 0), selected=(1, 1)):
    projection = spectrumpy.new_projection(2000, 2004)
    sheet = Sheet(projection, [projection.declaration(input_id)])
    row, column, block, _notice = paste.place(sheet, *cell, selected, text)
    return sheet.written(row, column, block).get(input_id)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1\t2\t3\r\n", [0, 1, 2, 3, 0]),
        ("1,5\t2,5%", [0, 1.5, 2.5, 0, 0]),
        ("1\n2\n3\n", [0, 1, 2, 3, 0]),
        ("1\t\t3", [0, 1, 0, 3, 0]),
        ("2003\t7\n2004\t8\n2005\t9", [0, 0, 0, 7, 8]),
        ("Year\t2000\t2002\nPrevalence\t7\t8", [7, 0, 8, 0, 0]),
    ],
)
def test_paste_into_a_yearly_row(text, expected):
    assert pasted(text, cell=(0, 1)).tolist() == expected


def test_one_cell_fills_the_selection():
    assert pasted("4", selected=(1, 3)).tolist() == [4, 4, 4, 0, 0]


def test_headings_copied_with_a_block_are_left_out():
    people = pasted("Age\tMale\tFemale\nInfants\t1 200\t1 100\nOne\t900\t800", "base_population")
    assert people[:3].tolist() == [[1200, 1100], [900, 800], [0, 0]]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1\t2\t3\t4\t5\t6", "room for 1 × 5"),
        ("1\tx", "“x” is not a number"),
        ("1\t200", "2001: 200 is outside"),
        ("", "no table"),
    ],
)
def test_a_bad_paste_is_refused_whole(text, reason):
    with pytest.raises(InputError, match=reason):
        pasted(text)


@given(st.integers(0, 10**6), st.sampled_from(Direction))
def test_range_edits_keep_their_ends_stay_between_them_and_settle(seed, direction):
    random = np.random.default_rng(seed)
    block = random.uniform(-1e6, 1e6, random.integers(3, 8, 2))
    turned = np.array if direction is Direction.ACROSS else np.transpose
    line, given_ends = interpolate(block, direction), turned(block)[:, [0, -1]]
    assert turned(line)[:, [0, -1]] == pytest.approx(given_ends)
    assert np.diff(turned(line), 2) == pytest.approx(0, abs=1e-6)
    assert interpolate(line, direction) == pytest.approx(line)
    assert (turned(duplicate(block, direction)) == given_ends[:, :1]).all()


@settings(max_examples=200)
@given(
    st.lists(st.sampled_from([*'\t\n;,|"% -.x', "1990", "2000", "5", "0,5", "..."]), max_size=14)
)
def test_any_paste_is_placed_or_refused(pieces):
    with suppress(InputError):
        assert np.isfinite(pasted("".join(pieces))).all()
