"""Decoders."""

from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Soft
from ._code import Code
from ._scalars import MAX_U64, real, text, whole

Search: TypeAlias = Literal["fast", "bounded", "stack"]
Metric: TypeAlias = Literal["m0", "m1", "m2", "m3"]
Bits: TypeAlias = NDArray[np.uint8]
Llrs: TypeAlias = NDArray[np.float32]
Info: TypeAlias = dict[str, NDArray[Any]]

FLAGS = {
    "proven": _native.PROVEN_ML,
    "likely": _native.LIKELY_ML,
    "rejected": _native.REJECTED,
    "had_nan": _native.HAD_NAN,
}


class Decoder:
    """A maximum-likelihood decoder for a code or a spec.

    search: "fast", or the paper's "stack" or "bounded".
    metric: the path metric of the paper's searches, "m0" to "m3".
    budget: the most tree nodes for one frame. 0 lifts the limit; None chooses by code and search.
    risk: stop a search once the chance of a likelier codeword is below this. 0 seeks a proof.
    false_alarm: reject frames, so that at most this share of noise is accepted. 1 accepts all.
    amplitude, noise_variance: the channel. The LLR of y is 2 * amplitude * y / noise_variance, so
        noise_variance=2 takes the input as LLRs. Without it, each frame's scale is estimated.
    positive_bit: the bit that a positive soft value means.

    A decoder never changes. It can be pickled, and many threads can use it at once.
    """

    def __init__(
        self,
        code: Code | str,
        *,
        search: Search = "fast",
        metric: Metric = "m2",
        budget: int | float | None = None,
        risk: float = 0.0,
        false_alarm: float = 1.0,
        amplitude: float | None = None,
        noise_variance: float | None = None,
        positive_bit: int = 0,
    ) -> None:
        self._code = Code(code)
        self._settings: dict[str, Any] = {
            "search": text("search", search).lower(),
            "metric": text("metric", metric).lower(),
            "budget": None if budget is None else whole("budget", budget, 0, MAX_U64),
            "risk": real("risk", risk),
            "false_alarm": real("false_alarm", false_alarm),
            "amplitude": None if amplitude is None else real("amplitude", amplitude),
            "noise_variance": (
                None if noise_variance is None else real("noise_variance", noise_variance)
            ),
            "positive_bit": whole("positive_bit", positive_bit, 0, 1),
        }
        self._native = _native.Decoder(self._code._native, self._settings)

    @property
    def code(self) -> Code:
        """The code being decoded."""
        return self._code

    @property
    def budget(self) -> int:
        """The budget in force, or 0 if it is lifted."""
        return self._native.budget

    @overload
    def decode(
        self, soft: ArrayLike, info: Literal[False] = False, *, confidence: bool = True
    ) -> Bits: ...
    @overload
    def decode(
        self, soft: ArrayLike, info: Literal[True], *, confidence: bool = True
    ) -> tuple[Bits, Info]: ...
    @overload
    def decode(
        self, soft: ArrayLike, info: bool, *, confidence: bool = True
    ) -> Bits | tuple[Bits, Info]: ...

    def decode(
        self, soft: ArrayLike, info: bool = False, *, confidence: bool = True
    ) -> Bits | tuple[Bits, Info]:
        """The messages (..., K) for the soft values (..., N).

        Soft values are samples or LLRs at any positive scale, and are decoded as float32. 0 and
        NaN are erasures, and infinity is a certain bit. Masked and missing values are erasures
        too. Booleans are hard bits. No thread may write to the array during the call.

        Contiguous float32 and int8 are read in place, and all else is converted a little at a
        time. Floating-point modes that another library has set, such as flush-to-zero, change no
        result.

        With `info`, the result is a pair, whose second part is a dict of arrays (...):

        proven: no codeword is likelier.
        likely: the search stopped at the risk, without a proof.
        rejected: the frame failed the false-alarm test. Its message is given all the same.
        had_nan: the frame held a NaN.
        cost: the sum of |soft| where the codeword disagrees with the hard decisions.
        corrected: the number of those positions.
        nodes: the tree nodes visited.
        error_probability: the estimated probability that the message is wrong. It takes a second
            search, so it is left out if `confidence` is false.
        """
        n, k = self._code.n, self._code.k
        with _native.DefaultModes():
            frames = Soft(soft, n, self._settings["positive_bit"])
            shape = frames.array.shape[:-1]
            messages = np.empty((*shape, k), np.uint8)
            rows, first = messages.reshape(-1, k), 0
            table = InfoTable(len(rows)) if info else None
            chances = np.empty(len(rows)) if info and confidence else None
            for batch in frames.batches():
                part = slice(first, first + batch.size // n)
                self._native.decode(
                    batch,
                    rows[part],
                    None if table is None else table[part],
                    None if chances is None else chances[part],
                )
                first = part.stop
        if table is None:
            return messages
        columns = table.columns()
        if chances is not None:
            columns["error_probability"] = chances
        return messages, {name: column.reshape(shape) for name, column in columns.items()}

    def decode_soft(self, soft: ArrayLike) -> tuple[Llrs, Llrs]:
        """The a posteriori LLRs of the bits sent (..., N) and of the message (..., K).

        `soft` is as for `decode`, and the LLRs follow its sign convention. They are natural
        logarithms, on the scale of the channel that was told, or else of an estimate from each
        frame. For true LLRs, give the decoder noise_variance=2: the first array less `soft` is
        then the extrinsic value. An LLR is never NaN, and is infinite only if the input or the
        code makes its bit certain.
        """
        n, k = self._code.n, self._code.k
        with _native.DefaultModes():
            frames = Soft(soft, n, self._settings["positive_bit"])
            shape = frames.array.shape[:-1]
            word, message = np.empty((*shape, n), np.float32), np.empty((*shape, k), np.float32)
            words, messages, first = word.reshape(-1, n), message.reshape(-1, k), 0
            for batch in frames.batches():
                part = slice(first, first + batch.size // n)
                floats = batch.astype(np.float32, copy=False)
                self._native.decode_soft(floats, words[part], messages[part])
                first = part.stop
        return word, message

    def decode_list(self, soft: ArrayLike, count: int) -> tuple[Bits, Info]:
        """The `count` likeliest messages (..., count, K) for the soft values (..., N), best first.

        A code with fewer messages gives all 2^K. The dict is that of `decode`, with arrays
        (..., count) and without "error_probability". An entry is "proven" if no codeword missing
        from the list is likelier. The budget is for a whole list. The search, the risk and the
        false-alarm test do not apply.
        """
        n, k = self._code.n, self._code.k
        count = min(whole("count", count, 1, _native.MAX_LIST), 2**k)
        with _native.DefaultModes():
            frames = Soft(soft, n, self._settings["positive_bit"])
            shape = (*frames.array.shape[:-1], count)
            messages = np.empty((*shape, k), np.uint8)
            rows, first = messages.reshape(-1, k), 0
            table = InfoTable(len(rows))
            for batch in frames.batches():
                part = slice(first, first + batch.size // n * count)
                floats = batch.astype(np.float32, copy=False)
                self._native.decode_list(floats, count, rows[part], table[part])
                first = part.stop
        return messages, {name: column.reshape(shape) for name, column in table.columns().items()}

    def __repr__(self) -> str:
        defaults = Decoder.__init__.__kwdefaults__ or {}
        changed = [f"{name}={it!r}" for name, it in self._settings.items() if it != defaults[name]]
        return f"Decoder({', '.join([repr(self._code.spec), *changed])})"

    def __getstate__(self) -> dict[str, Any]:
        return {"code": self._code.spec, **self._settings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Decoder.__init__(self, **state)


class InfoTable:
    """Room for what the library tells about each frame."""

    def __init__(self, rows: int) -> None:
        self.flags, self.cost = np.empty(rows, np.uint32), np.empty(rows)
        self.corrected, self.nodes = np.empty(rows, np.int64), np.empty(rows, np.int64)

    def __getitem__(self, rows: slice) -> "_native._InfoArrays":
        return self.flags[rows], self.cost[rows], self.corrected[rows], self.nodes[rows]

    def columns(self) -> Info:
        flags = {name: self.flags & flag != 0 for name, flag in FLAGS.items()}
        return {**flags, "cost": self.cost, "corrected": self.corrected, "nodes": self.nodes}
