"""Long calls into the library, which Ctrl-C can stop.

Python runs a signal's handler only between its own instructions. So the library works on a thread
of its own while the caller's thread waits, and runs any Python code that the library asks for.
"""

from __future__ import annotations

import ctypes
import math
import queue
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from . import _library
from ._errors import InputError
from ._values import Number, choose, spell, whole, word

T = TypeVar("T")
WAKE_SECONDS = 0.05  # a signal that lands on another thread does not end a wait


class Call:
    """One call, and its options."""

    def __init__(
        self,
        method: str = "auto",
        proof: str = "basic",
        max_ratio: Number | str | None = None,
        time_limit: float | None = None,
        threads: int | None = None,
    ) -> None:
        if time_limit is not None and not time_limit > 0:
            raise InputError(f"time_limit must be above 0 seconds, not {time_limit!r}")
        claim: Any = "none" if max_ratio == math.inf else max_ratio
        self._stop = ctypes.c_int(0)
        self._requests: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.options = _library.Options(
            method=choose("method", method, _library.METHODS),
            proof=choose("level of proof", proof, _library.PROOFS),
            max_ratio=word(claim) if claim is None or isinstance(claim, str) else spell(claim),
            time_limit=0 if time_limit in (None, math.inf) else float(time_limit or 0),
            threads=whole("threads", threads, 0),
            cancel=_library.flag_is_set,
            context=ctypes.addressof(self._stop),
        )

    def ask_caller(self, request: Callable[[], T]) -> T | None:
        """From the library's one thread, runs a request on the caller's. None once stopped."""
        if self._stop.value:
            return None
        self._requests.put(request)
        answer: T | None = self._answers.get()
        return answer

    def _serve(self) -> None:
        while True:
            try:
                request = self._requests.get(timeout=WAKE_SECONDS)
            except queue.Empty:
                continue
            if request is None:
                return
            self._answers.put(request())

    def run(self, function: Callable[[], T]) -> T:
        """Calls the function. Any exception on the caller's thread stops it, and is passed on."""
        returned: list[T] = []
        raised: list[BaseException] = []

        def work() -> None:
            try:
                returned.append(function())
            except BaseException as failure:
                raised.append(failure)
            self._requests.put(None)

        worker = threading.Thread(target=work, name="covroute", daemon=True)
        try:
            worker.start()
            self._serve()
        finally:
            self._stop.value = 1
            self._answers.put(None)
            if worker.is_alive():
                worker.join()
        if raised:
            raise raised.pop()
        return returned[0]
