import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrumpy import InputError
from spectrumpy.text.numbers import MARKS, decimal_mark, exact_number, format_number, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.5", 1.5),
        ("1,5", 1.5),
        ("0,125", 0.125),
        (" 12 % ", 12),
        ("1 234,5", 1234.5),
        ("1\u00a0234\u202f567", 1234567),
        ("1,234.5", 1234.5),
        ("1.234.567", 1234567),
        ("\N{MINUS SIGN}3", -3),
        ("1e-3", 0.001),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1 2", "1_000"])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


def test_a_number_with_two_readings_needs_the_decimal_mark():
    with pytest.raises(InputError, match=r"could be 1\.234 or 1234"):
        parse_number("1,234")
    assert parse_number("1,234", decimal_mark(["1,234", "0,5"])) == 1.234
    assert parse_number("1,234", decimal_mark(["1,234", "0.5"])) == 1234


def test_numbers_are_shown_with_the_users_marks(monkeypatch):
    monkeypatch.setattr(MARKS, "decimal", ",")
    monkeypatch.setattr(MARKS, "thousands", " ")
    assert format_number(1234567.891, 1) == "1 234 567,9"
    assert format_number(-0.001, 1) == "0,0"
    assert format_number(float("nan"), 1) == ""


@given(st.floats(-1e10, 1e10))
def test_a_number_survives_copy_and_paste(value):
    assert parse_number(exact_number(value), MARKS.decimal) == pytest.approx(value, rel=1e-11)
