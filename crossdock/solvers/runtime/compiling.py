"""Compiles kernels with Numba, and keeps them on disk where that is possible.

Numba renews a kept kernel only when the kernel's own file changes. So a kernel's file holds every constant, type
and helper that is compiled into it.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from numba import njit

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Kernels allocate nothing, so counting references to their arrays would only slow them.
_OPTIONS = {"nogil": True, "fastmath": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    try:
        compiled: _Function = njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        # No cache folder is writable, so it is compiled in memory.
        compiled = njit(**_OPTIONS)(function)
    return compiled


def step(function: _Function) -> _Function:
    """A part of a kernel, which is compiled into its callers."""
    compiled: _Function = njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)
    return compiled
