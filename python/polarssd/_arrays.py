"""From whatever users have to the contiguous bits and soft values that the library takes."""

import itertools
import warnings
from collections import deque
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Mask: TypeAlias = NDArray[np.bool_]

# The values to convert at once: few enough to stay in the cache.
PIECE = 1 << 17


def real_array(name: str, values: ArrayLike) -> tuple[NDArray[Any], Mask | None]:
    """The values as an array, which is not a copy if they are one, and any that are missing."""
    try:
        array = np.asarray(values)
        missing = _masks(values, array.shape)
        # Pandas gives its nullable types as objects.
        if array.dtype == object and hasattr(values, "isna"):
            missing = np.asarray(values.isna())
            array = np.array(np.where(missing, False, array).tolist()).reshape(array.shape)
    except ValueError as error:
        raise ValueError(f"{name} is no array, or its rows differ in length: {error}") from None
    if array.dtype.kind == "c":
        raise TypeError(f"{name} is complex, but must be real; for BPSK, take its real part")
    if array.dtype.kind not in "biuf":
        found = array.dtype if array.ndim else type(values).__name__
        raise TypeError(f"{name} must be an array of real numbers, not {found}")
    return array, missing


def _masks(values: object, shape: tuple[int, ...]) -> Mask | None:
    """The mask of a masked array, or of lists of them, which `np.asarray` drops."""
    # The first test spares most callers the import of numpy.ma.
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray):
        return np.ma.getmaskarray(values)
    if len(shape) < 2 or not isinstance(values, list | tuple | deque):
        return None
    whole = None
    for index, part in enumerate(values):
        if (mask := _masks(part, shape[1:])) is not None:
            whole = np.zeros(shape, bool) if whole is None else whole
            whole[index] = mask
    return whole


def complete(name: str, values: ArrayLike) -> NDArray[Any]:
    """The values as an array, where none may be missing."""
    array, missing = real_array(name, values)
    if missing is not None and missing.any():
        raise ValueError(f"{name} has masked or missing values, but a bit is 0 or 1")
    return array


def frames(name: str, array: NDArray[Any], letter: str, length: int) -> NDArray[Any]:
    """The array, if its last axis has this length."""
    if array.shape[-1:] == (length,):
        return array
    advice = ""
    if length in array.shape:
        advice = "; transpose it"
    elif array.ndim == 1 and array.size > 0 and array.size % length == 0:
        advice = f"; use reshape(-1, {length})"
    raise ValueError(
        f"{name} has the shape {array.shape}, but its last axis must be {letter} = {length}{advice}"
    )


def pieces(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    """Small views that hold all its frames, in order."""
    if array.size <= PIECE or array.ndim == 1:
        yield array
    elif step := PIECE // array[0].size:
        for first in range(0, len(array), step):
            yield array[first : first + step]
    else:
        for part in array:
            yield from pieces(part)


def bits(name: str, array: NDArray[Any]) -> NDArray[np.uint8]:
    """A byte for each bit. A mere cast would turn 0.5 and 256 into 0."""
    if array.dtype == np.uint8 and array.max(initial=0) <= 1:
        return np.ascontiguousarray(array)
    ones = array == 1
    wrong = ~ones & (array != 0)
    if wrong.any():
        raise ValueError(f"{name} holds {array[wrong][0]}, but a bit is 0 or 1")
    return np.ascontiguousarray(ones).view(np.uint8)


def matrix(name: str, values: ArrayLike) -> tuple[int, NDArray[np.uint8]]:
    """The length of its rows, and its bits. It may be one of SciPy's sparse matrices."""
    array = complete(name, values.toarray() if hasattr(values, "toarray") else values)
    if array.ndim != 2:
        raise ValueError(f"{name} has the shape {array.shape}, but must be a matrix")
    return array.shape[1], bits(name, array)


def _are_bits(array: NDArray[Any]) -> bool:
    """Whether it holds 0 and 1, and nothing else. Ordinary soft values fail at the first."""
    if array.size == 0 or array.item(0) not in (0, 1):
        return False
    parts = itertools.chain([array[(0,) * (array.ndim - 1)]], pieces(array))
    with np.errstate(invalid="ignore"):
        return all(((it == 0) | (it == 1)).all() for it in parts) and array.min() != array.max()


class Soft:
    """Frames of soft values. Use it under the default floating-point modes."""

    def __init__(self, values: ArrayLike, length: int, positive_bit: int) -> None:
        array, missing = real_array("soft", values)
        self.array = frames("soft", array, "N", length)
        if self.array.dtype.kind == "b":
            self.array = np.where(self.array == positive_bit, np.int8(1), np.int8(-1))
        elif self.array.dtype.kind == "u":
            warnings.warn(
                f"soft is {self.array.dtype}, so no value is negative; give hard bits as bool, "
                "and centre other values on 0",
                RuntimeWarning,
                stacklevel=3,
            )
        elif _are_bits(self.array):
            warnings.warn(
                "soft holds only 0 and 1, so no value is negative and each 0 is an erasure; give "
                "hard bits as booleans, as in np.asarray(bits, bool)",
                RuntimeWarning,
                stacklevel=3,
            )
        if missing is not None:
            self.array = np.where(missing, np.int8(0), self.array)
        self._has_warned = False

    def batches(self) -> Iterator[NDArray[np.float32 | np.int8]]:
        """All frames in order: the array itself where that will do, and else a few at a time."""
        array = self.array
        # NumPy calls any empty array aligned, though its address may not be.
        if array.size == 0:
            return
        kind: Any = np.int8 if array.dtype == np.int8 else np.float32
        if array.dtype == kind and array.flags.c_contiguous and array.flags.aligned:
            yield array.view(kind)
            return
        for piece in pieces(array):
            # A signalling NaN is an erasure like any other.
            try:
                with np.errstate(over="raise", under="raise", invalid="ignore"):
                    batch = piece.astype(kind, order="C")
            except FloatingPointError:
                with np.errstate(all="ignore"):
                    batch = piece.astype(kind, order="C")
                self._warn_of_range()
            yield batch

    def _warn_of_range(self) -> None:
        if not self._has_warned:
            self._has_warned = True
            warnings.warn(
                "soft has values outside the range of float32, which count as certain if too "
                "large, and lose digits or count as erased if too small; scale them",
                RuntimeWarning,
                stacklevel=4,
            )
