"""Keeps the page's messages from being answered while a cell runs.

JupyterLab has a recent kernel answer widgets in a thread of their own. Matplotlib's settings and
pyplot's figures belong to the whole process, so a lab must not draw beside the user's code.
"""

import threading
from collections.abc import Callable
from functools import cache

from IPython.core.getipython import get_ipython


class _Turns:
    def __init__(self) -> None:
        self._lock, self._running = threading.RLock(), False
        self._waiting: list[Callable[[], None]] = []
        if shell := get_ipython():
            self._running = shell.displayhook.exec_result is not None
            shell.events.register("pre_run_cell", self._begin)
            shell.events.register("post_run_cell", self._end)

    def take(self, work: Callable[[], None]) -> None:
        """Do the work now, or else as soon as the cell that runs has ended."""
        with self._lock:
            if self._running and threading.current_thread() is not threading.main_thread():
                self._waiting.append(work)
            else:
                work()

    def afterwards(self, work: Callable[[], None]) -> None:
        """Do the work once when the cell that runs has ended, however often it is asked for."""
        with self._lock:
            if not self._running:
                work()
            elif work not in self._waiting:
                self._waiting.append(work)

    def _begin(self, info: object = None) -> None:
        with self._lock:
            self._running = True

    def _end(self, result: object = None) -> None:
        with self._lock:
            self._running = False
            while self._waiting:
                self._waiting.pop(0)()


turns = cache(_Turns)
