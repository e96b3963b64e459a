"""Compiles kernels with Numba, and keeps them on disk where that is possible.

Numba renews a kept kernel only when the kernel's own file changes. So a kernel's file holds every constant, type
and helper that is compiled into it.
"""

import hashlib
import pickle
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from numba import njit
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so counting references to their arrays would only slow them.
_OPTIONS = {"nogil": True, "fastmath": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


# Set once this process has had to compile a kernel.
cache_missed = threading.Event()


class _Checksummed(CompileResultCacheImpl):  # type: ignore[misc]
    """Machine code with a hole in it would still load, and then crash the process."""

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        data = dumps(super().reduce(compiled))
        return hashlib.sha256(data).digest(), data

    def rebuild(self, context: Any, kept: tuple[bytes, bytes]) -> Any:
        digest, data = kept
        if hashlib.sha256(data).digest() != digest:
            raise ValueError("The kept kernel is damaged.")
        return super().rebuild(context, pickle.loads(data))


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """The cache only saves time, so no fault in it may stop a solve. Numba's own raises them."""

    _impl_class = _Checksummed

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            compiled = super().load_overload(signature, context)
        except Exception:
            # A power cut can leave any bytes, and unpickling them can raise anything.
            compiled = None
            with suppress(OSError):
                self.flush()
        if compiled is None:
            cache_missed.set()
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


def kernel(function: _Function) -> _Function:
    compiled = njit(**_OPTIONS)(function)
    # Where no cache folder is writable, the kernel stays in memory.
    with suppress(RuntimeError, OSError):
        compiled._cache = _ForgivingCache(function)
    return compiled  # type: ignore[no-any-return]


def step(function: _Function) -> _Function:
    """A part of a kernel, which is compiled into its callers."""
    compiled: _Function = njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return compiled
