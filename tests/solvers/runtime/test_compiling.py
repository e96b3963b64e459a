"""No fault in the kernel cache stops a solve."""

import importlib.util
import os
import sys
import time

import numba
import pytest
from numba.core.caching import CacheImpl

from crossdock.solvers.runtime.compile_watch import WATCH

SOURCE = """
from crossdock.solvers.runtime.compiling import kernel

@kernel
def doubled(number):
    return 2 * number
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Runs the kernel as a new process would, and tells whether it came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (path := tmp_path / "tiny_kernel.py").write_text(SOURCE)

    def came_from_the_cache():
        spec = importlib.util.spec_from_file_location("tiny_kernel", path)
        monkeypatch.setitem(sys.modules, "tiny_kernel", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        assert module.doubled(21) == 42
        return bool(module.doubled.stats.cache_hits)

    return came_from_the_cache


DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeros": lambda data: bytes(len(data)),
    "a hole": lambda data: data[: len(data) // 3] + bytes(64) + data[len(data) // 3 + 64 :],
}


@pytest.mark.parametrize("ending", ["nbc", "nbi"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_then_kept(start, tmp_path, ending, damage):
    assert (start(), start()) == (False, True)
    [kept] = tmp_path.rglob(f"*.{ending}")
    kept.write_bytes(DAMAGE[damage](kept.read_bytes()))
    assert (start(), start()) == (False, True)


def test_compiling_is_noticed_and_loading_is_not(start):
    for compiles in (True, False):
        began = time.perf_counter()
        start()
        assert WATCH.compiled_since(began) == compiles


def test_a_kernel_stays_in_memory_on_a_full_disk(start, monkeypatch):
    def full_disk(*paths):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full_disk)
    assert (start(), start()) == (False, False)


def test_a_kernel_stays_in_memory_where_no_folder_is_writable(start, monkeypatch):
    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    assert (start(), start()) == (False, False)
