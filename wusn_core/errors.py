"""The errors that users can mend themselves."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A parameter or file is wrong. The message names the cause and is shown without traceback."""


class ValidityWarning(UserWarning):
    """A model is used outside the range for which it was fitted or derived."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The nearest known name as a question, or else the known names."""
    known = list(known)
    close = difflib.get_close_matches(word.lower(), known, n=1, cutoff=0.6)
    close = close or [name for name in known if word.lower() in name]
    if close:
        return f"Did you mean {close[0]}?"
    return f"Known: {', '.join(known[:25])}{', ...' if len(known) > 25 else ''}." if known else ""
