"""Checks of the arguments that the soil's models share."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from wusn_core.arrays import ArrayLike, Complexes, Floats
from wusn_core.errors import InputError, suggest


def finite(name: str, values: ArrayLike) -> Floats:
    """The values as an array of doubles, or an InputError that names the argument."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or an array of numbers: {values!r}.") from None
    if not np.isfinite(array).all():
        raise InputError(f"{name} must be finite.")
    return array


def positive(name: str, values: ArrayLike, *, or_zero: bool = False) -> Floats:
    """As `finite`, for values above 0."""
    array = finite(name, values)
    if (array < 0 if or_zero else array <= 0).any():
        least = "at least" if or_zero else "above"
        raise InputError(f"{name} = {array.min():g} must be {least} 0.")
    return array


def relative(permittivity: ArrayLike) -> Complexes:
    """A complex relative permittivity that a soil can have, with either sign of its loss."""
    try:
        medium = np.asarray(permittivity, dtype=complex)
    except (TypeError, ValueError):
        raise InputError(f"The permittivity must be a complex number: {permittivity!r}.") from None
    if not (np.isfinite(medium) & (medium.real >= 1)).all():
        raise InputError("The permittivity must be relative, with a real part of at least 1.")
    return medium


def passive(permittivity: ArrayLike) -> Complexes:
    """As `relative`, in the form ε′ − jε″."""
    medium = relative(permittivity)
    if (medium.imag > 0).any():
        raise InputError("Write the permittivity as ε′ − jε″, as in 6.5 - 0.65j.")
    return medium


def common_shape(**arguments: ArrayLike) -> tuple[int, ...]:
    """The shape to which the arguments broadcast."""
    shapes = {name: np.shape(values) for name, values in arguments.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise InputError(f"These shapes do not broadcast together: {listed}.") from None


def one_of(name: str, value: str, known: Collection[str]) -> str:
    """The value, if it is among the known ones."""
    if not isinstance(value, str) or value not in known:
        raise InputError(f"{name} has no option {value!r}. {suggest(str(value), known)}")
    return value
