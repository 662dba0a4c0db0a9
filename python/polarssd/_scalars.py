"""Checks of single arguments, whose errors name the argument."""

import numbers
import reprlib

import numpy as np

MAX_U64 = 2**64 - 1


def wrong_type(name: str, value: object, wanted: str) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def plain(value: object) -> object:
    """The Python value of one of NumPy's scalars, or of an array without axes."""
    is_single = isinstance(value, np.generic | np.ndarray) and value.ndim == 0
    return np.asarray(value).item() if is_single else value


def text(name: str, value: object) -> str:
    value = plain(value)
    if not isinstance(value, str):
        raise wrong_type(name, value, "a string")
    return str(value)


def real(name: str, value: object) -> float:
    value = plain(value)
    if not isinstance(value, numbers.Real):
        raise wrong_type(name, value, "a real number")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None


def whole(name: str, value: object, least: int, most: int) -> int:
    """An integer, which may be written as 1e6."""
    value = plain(value)
    if not isinstance(value, numbers.Real):
        raise wrong_type(name, value, "a whole number")
    if isinstance(value, numbers.Integral):
        number = int(value)
    elif real(name, value).is_integer():
        number = int(float(value))
    else:
        raise ValueError(f"{name} is {value}, but must be a whole number")
    if not least <= number <= most:
        raise ValueError(f"{name} is {reprlib.repr(number)}, but must be from {least} to {most}")
    return number
