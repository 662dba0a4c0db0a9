"""Codes."""

import warnings
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native, _scalars
from ._progress import Progress


class Weights(dict[int, int]):
    """For each weight, the number of codewords that have it.

    `complete[weight]` says whether all were counted. If not, the number is a lower bound, and
    lower weights may be missing.
    """

    complete: dict[int, bool]


class Code:
    """The code that a spec names: "FAMILY:N:K[,OPTION...]", as in "polar:128:64,design=nr".

    A code never changes. It can be pickled, and codes with the same spec in full are equal.
    """

    def __init__(self, spec: "str | Code") -> None:
        if isinstance(spec, Code):
            self._native: _native.Code = spec._native
        elif isinstance(spec, str):
            self._native = _native.Code(spec)
        else:
            raise _scalars.wrong_type("the code", spec, 'a Code or a spec such as "pac:128:64"')

    @classmethod
    def from_generator(cls, generator: ArrayLike) -> Self:
        """The code whose codewords are `bits @ generator % 2`.

        The matrix has K independent rows of N zeros and ones, and N is at most 256.
        """
        return cls._of(_native.Code.from_generator(*_arrays.matrix("generator", generator)))

    @classmethod
    def from_checks(cls, checks: ArrayLike) -> Self:
        """The code of the words with `checks @ word % 2 == 0`. N is at most 256.

        The rows may be redundant. A message is its codeword's bits at the leftmost information set.
        """
        return cls._of(_native.Code.from_checks(*_arrays.matrix("checks", checks)))

    @classmethod
    def _of(cls, native: _native.Code) -> Self:
        code = cls.__new__(cls)
        code._native = native
        return code

    @property
    def n(self) -> int:
        """The number of bits sent for each message."""
        return self._native.n

    @property
    def k(self) -> int:
        """The number of bits in a message. A CRC is not counted."""
        return self._native.k

    @property
    def spec(self) -> str:
        """The spec in full, defaults included."""
        return self._native.spec

    @property
    def frozen(self) -> list[int]:
        """The frozen positions of the source block, ascending, if the code has such."""
        return self._native.frozen

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """The codewords (..., N) of the messages (..., K), which are 0 and 1 of any real type."""
        messages = _arrays.frames("bits", _arrays.complete("bits", bits), "K", self.k)
        words = np.empty((*messages.shape[:-1], self.n), np.uint8)
        rows, first = words.reshape(-1, self.n), 0
        for piece in _arrays.pieces(messages):
            end = first + piece.size // self.k
            self._native.encode(_arrays.bits("bits", piece), rows[first:end])
            first = end
        return words

    def weights(self, count: int = 1, *, progress: bool = True) -> Weights:
        """The `count` lowest weights above 0, or all that there are, each with its number of words.

        The result is a dict, with a second one as its attribute `complete`. The effort is limited
        to about a minute, and a count that is not complete by then gets a warning. A long count
        shows its `progress` on standard error.
        """
        count = _scalars.whole("count", count, 1, _native.MAX_WEIGHTS)
        with Progress(bool(progress)) as display:

            def watch(weight: int, words: int, effort: float) -> None:
                display.show(f"weight {weight}: {words} words, {effort:.0%} of the most effort")

            found = self._native.weights(count, watch)
        weights = Weights({weight: words for weight, words, _ in found})
        weights.complete = {weight: is_complete for weight, _, is_complete in found}
        if unsure := [weight for weight, _, is_complete in found if not is_complete]:
            warnings.warn(
                f"the counts from weight {unsure[0]} on are not complete, so they are lower bounds",
                RuntimeWarning,
                stacklevel=2,
            )
        return weights

    def __eq__(self, other: object) -> bool:
        return self.spec == other.spec if isinstance(other, Code) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.spec)

    def __str__(self) -> str:
        return self.spec

    def __repr__(self) -> str:
        return f"Code({self.spec!r})"

    def __reduce__(self) -> tuple[type["Code"], tuple[str]]:
        return type(self), (self.spec,)
