"""Numbers as people type them."""

import re

_MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2012\u2013\u2014\uff0d", "-"))
_PLAIN_SIGNS = _MINUS_SIGNS | str.maketrans("０１２３４５６７８９．＋", "0123456789.+")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_SPACED = re.compile(r"[+-]?\d{1,3}([ \u00a0\u202f\u2009'’_]\d{3})+([.,]\d+)?", re.ASCII)
_LEADING = re.compile(
    r"([+-]?[\d.,][\d.,'’_\s]*?(?:[eE][+-]?\d+)?)\s*((?:(?<=\s)1/|[^\d.,'’_\s]).*|)$"
)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def tidy_number(text: str) -> str | None:
    """The text without padding, digit spacing or typographic minus; None if it is no number."""
    text = text.strip().translate(_PLAIN_SIGNS)
    if _SPACED.fullmatch(text):
        text = re.sub(r"[^\d.,+-]", "", text)
    return text if _NUMBER.fullmatch(text) else None


def may_be_thousands(number: str) -> bool:
    """Whether the mark in a tidied number could group digits, as in 1,250."""
    return bool(_MAYBE_THOUSANDS.fullmatch(number))


def split_quantity(text: str) -> tuple[str, str] | None:
    """The tidied number that a text starts with, and the rest: ``("433", "MHz")``."""
    found = _LEADING.match(text.strip().translate(_PLAIN_SIGNS))
    number = found and tidy_number(found[1])
    return (number, found[2]) if found and number else None
