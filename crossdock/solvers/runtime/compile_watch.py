"""Knows when a kernel was last being compiled. It loads no Numba, so any solve can ask."""

import math
import time


class _Watch:
    """Numba compiles one kernel at a time, and its steps within it."""

    def __init__(self) -> None:
        self._depth, self._ended = 0, -math.inf

    def begin(self) -> None:
        self._depth += 1

    def end(self) -> None:
        self._ended = time.perf_counter()
        self._depth -= 1

    def compiled_since(self, moment: float) -> bool:
        return self._depth > 0 or self._ended > moment


WATCH = _Watch()
