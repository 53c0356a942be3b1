"""Money and periods, as the displays write them."""

from collections.abc import Iterable, Sequence

from spectrumpy.core.exhibits import Case
from spectrumpy.core.years import describe_years
from spectrumpy.models.investment.run import Investment
from spectrumpy.text.i18n import _
from spectrumpy.text.numbers import format_number, short_number


def currency(cases: Sequence[Case]) -> str:
    """Projections in different currencies have all of theirs named."""
    names = dict.fromkeys(case.run.currency or _("unnamed currency") for case in cases)
    return " / ".join(names)


def per_year(cases: Sequence[Case]) -> str:
    return _("{currency} a year").format(currency=currency(cases))


def money(run: Investment, amount: float) -> str:
    if abs(amount) < 1e6:
        return f"{format_number(amount, 0)} {run.currency}".strip()
    is_billions = abs(amount) >= 1e9
    message = _("{amount} billion {currency}") if is_billions else _("{amount} million {currency}")
    figure = short_number(amount / (1e9 if is_billions else 1e6), 2)
    return message.format(amount=figure, currency=run.currency).strip()


def period(run: Investment) -> str:
    return describe_years(run.years[run.spending.evaluated])


def titled(cases: Sequence[Case], case: Case, text: str) -> str:
    """With the projection's title, where there are several."""
    return f"{case.title}: {text}" if len(cases) > 1 and text else text


def sentence(text: str) -> str:
    """A caution, which follows a colon in the list of warnings, on its own."""
    return text[:1].upper() + text[1:]


def paragraphs(texts: Iterable[str]) -> str:
    return "\n".join(dict.fromkeys(filter(None, texts)))
