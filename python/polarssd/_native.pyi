import os
from collections.abc import Callable, Mapping
from typing import Any, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

VERSION: str
PROVEN_ML: int
LIKELY_ML: int
REJECTED: int
HAD_NAN: int
MAX_LIST: int
MAX_WEIGHTS: int
MAX_EBN0_DB: float
MAX_FRAMES: int
MAX_POINTS: int
MAX_THREADS: int

# Flags, cost, corrected and nodes.
_InfoArrays: TypeAlias = tuple[
    NDArray[np.uint32], NDArray[np.float64], NDArray[np.int64], NDArray[np.int64]
]

@final
class Code:
    def __new__(cls, spec: str) -> Self: ...
    @staticmethod
    def from_generator(n: int, rows: NDArray[np.uint8]) -> Code: ...
    @staticmethod
    def from_checks(n: int, rows: NDArray[np.uint8]) -> Code: ...
    @property
    def n(self) -> int: ...
    @property
    def k(self) -> int: ...
    @property
    def spec(self) -> str: ...
    @property
    def frozen(self) -> list[int]: ...
    def encode(self, bits: NDArray[np.uint8], words: NDArray[np.uint8]) -> None: ...
    def weights(
        self, count: int, watch: Callable[[int, int, float], None]
    ) -> list[tuple[int, int, bool]]: ...

@final
class Decoder:
    def __new__(cls, code: Code, settings: Mapping[str, object]) -> Self: ...
    @property
    def budget(self) -> int: ...
    def decode(
        self,
        soft: NDArray[np.float32 | np.int8],
        messages: NDArray[np.uint8],
        info: _InfoArrays | None,
        probabilities: NDArray[np.float64] | None,
    ) -> None: ...
    def decode_soft(
        self,
        soft: NDArray[np.float32],
        word_llr: NDArray[np.float32],
        message_llr: NDArray[np.float32],
    ) -> None: ...
    def decode_list(
        self, soft: NDArray[np.float32], count: int, messages: NDArray[np.uint8], info: _InfoArrays
    ) -> None: ...
    def simulate(self, point: str, threads: int, watch: Callable[[], None]) -> str: ...

@final
class Campaign:
    def __new__(
        cls, decoder: Decoder, plan: Mapping[str, object], checkpoint: str | os.PathLike[str] | None
    ) -> Self: ...
    @property
    def budget(self) -> int: ...
    def rest(self, index: int) -> str: ...
    def row(self, index: int) -> tuple[str, str]: ...
    def add(self, index: int, outcome: str) -> None: ...
    def run(
        self, index: int, decoder: Decoder, threads: int, watch: Callable[[str, str], None]
    ) -> None: ...
    def save(self) -> None: ...

@final
class DefaultModes:
    def __new__(cls) -> Self: ...
    def __enter__(self) -> None: ...
    def __exit__(self, _kind: Any, _error: Any, _traceback: Any) -> None: ...
