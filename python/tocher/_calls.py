"""How the library is called: its threads and its warnings."""

from __future__ import annotations

import sys
import threading
import warnings
from types import FrameType

from . import _core
from ._arrays import whole_number

_core.set_main_thread(threading.main_thread().ident or 0)

# For work that is quick, or whose warnings the caller has already had.
QUIET = (0, None)


class TocherWarning(UserWarning):
    """The result stands, but something about the data deserves a look."""


def warn(message: str) -> None:
    """Warns at the nearest line that is not the package's own."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and str(frame.f_globals.get("__name__")).startswith("tocher."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TocherWarning, stacklevel=level)


def thread_count(threads: int | None, inherited: int = 0) -> int:
    if threads is None:
        return inherited
    return min(whole_number(threads, "threads", 0, sys.maxsize), _core.MAX_THREADS)
