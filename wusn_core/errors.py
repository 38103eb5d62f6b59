"""The errors that users can mend themselves."""


class InputError(ValueError):
    """A parameter or file is wrong. The message names the cause and is shown without traceback."""


class ValidityWarning(UserWarning):
    """A model is used outside the range for which it was fitted or derived."""
