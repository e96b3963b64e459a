"""Compiles kernels with Numba, and keeps them on disk where that is possible.

Numba renews a kept kernel only when the kernel's own file changes. So a kernel's file holds every constant, type
and helper that is compiled into it.
"""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from numba import njit
from numba.core import event
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps

from crossdock.solvers.runtime.compile_watch import WATCH

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so counting references to their arrays would only slow them.
_OPTIONS = {"nogil": True, "fastmath": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _Listener(event.Listener):  # type: ignore[misc]
    """Numba tells it of every compilation in the process, and not of a kernel that is loaded."""

    def on_start(self, compilation: Any) -> None:
        if _is_ours(compilation):
            WATCH.begin()

    def on_end(self, compilation: Any) -> None:
        if _is_ours(compilation):
            WATCH.end()


def _is_ours(compilation: Any) -> bool:
    return bool(compilation.data["dispatcher"].py_func.__module__ in _KERNEL_MODULES)


_KERNEL_MODULES: set[str] = set()
event.register("numba:compile", _Listener())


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
        return compiled

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


def kernel(function: _Function) -> _Function:
    compiled = njit(**_OPTIONS)(function)
    _KERNEL_MODULES.add(function.__module__)
    # Where no cache folder is writable, the kernel stays in memory.
    with suppress(RuntimeError, OSError):
        compiled._cache = _ForgivingCache(function)
    return compiled  # type: ignore[no-any-return]


def step(function: _Function) -> _Function:
    """A part of a kernel, which is compiled into its callers."""
    compiled: _Function = njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return compiled
