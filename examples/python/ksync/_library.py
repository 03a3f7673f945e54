"""Finds the shared library."""

import ctypes
import os
from pathlib import Path

_ADVICE = """
This module needs libksync 1.3 or later. Build and install it from the project's source:
    meson setup build && sudo meson install -C build && sudo ldconfig
or set KSYNC_LIBRARY to the path of the library, such as build/lib/libksync.so."""


def _candidates() -> list[str]:
    if os.environ.get("KSYNC_LIBRARY"):
        return [os.environ["KSYNC_LIBRARY"]]
    installed_with = Path(__file__).with_name("library-path.txt")
    beside = [installed_with.read_text().strip()] if installed_with.exists() else []
    return [*beside, "libksync.so.1", "libksync.1.dylib"]


def load() -> ctypes.CDLL:
    causes = []
    for name in _candidates():
        try:
            library = ctypes.CDLL(name)
        except OSError as error:
            causes.append(str(error))
            continue
        if hasattr(library, "ksync_model_new"):
            return library
        causes.append(f"{name} is too old")
    raise OSError(f"cannot load libksync: {causes[0]}{_ADVICE}")
