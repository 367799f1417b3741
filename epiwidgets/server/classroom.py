"""Who has which kernel: seats for the pages that are open, and warm kernels for the next ones."""

import asyncio
import os
import time
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

import psutil
from jupyter_core.utils import ensure_async
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets import Float, Int

MEGABYTES_EACH = 150
WARM = 3
# Seconds for which a kernel outlives its page's connection: a page that is still loading on a slow
# network, and one whose network has dropped for a moment.
LOADING, DROPPED = 60, 20
HELD = 4  # seconds for which a seat waits for its learner to open the next lesson
_WARM_UP = "--IPKernelApp.exec_lines=__import__('epiwidgets.labs.warm')"


def seats_that_fit() -> int:
    """Return how many learners the free memory holds, with a fifth of it to spare."""
    return max(1, int(0.8 * psutil.virtual_memory().available / 1e6 / MEGABYTES_EACH) - WARM)


@dataclass(eq=False)
class Seat:
    """One open page. It is given up at `until`, unless it has a websocket by then."""

    owner: str
    until: float
    kernel_id: str | None = None
    arrived: float = field(default_factory=time.monotonic)
    active: float = field(default_factory=time.monotonic)
    sockets: set[Any] = field(default_factory=set)
    held: bool = False


# Voilà asks for a kernel deep inside its handler, and cannot say for whom.
arriving: ContextVar[Seat] = ContextVar("arriving")


class Classroom(AsyncMappingKernelManager):
    """A kernel manager that limits the pages, and takes kernels back from closed and idle ones."""

    most = Int(1, config=True, help="Pages that may be open at once.")
    idle = Float(1800, config=True, help="Seconds after which an untouched page loses its kernel.")

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.seats: list[Seat] = []
        self._warm: list[str] = []

    async def admit(self, visitor: str) -> Seat | None:
        """Return a seat, or None if the class is full."""
        for _ in range(20):
            # A page says goodbye at about the moment when its successor arrives.
            own = [seat for seat in self.seats if seat.owner == visitor]
            if held := [seat for seat in own if seat.held]:
                self.seats.remove(held[0])
            if len(self.seats) < self.most:
                self.seats.append(Seat(visitor, time.monotonic() + 10 * LOADING))
                return self.seats[-1]
            if not own:
                break
            await asyncio.sleep(0.1)
        return None

    def seat(self, visitor: str, kernel_id: str) -> Seat | None:
        """Return the seat with this kernel, if it is the visitor's own."""
        return next((s for s in self.seats if (s.owner, s.kernel_id) == (visitor, kernel_id)), None)

    def expect(self, seat: Seat, seconds: float) -> None:
        """Keep a seat for this long without a websocket."""
        seat.until = time.monotonic() + min(seconds, self.idle)

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        """Give the arriving page a kernel: a warm one, unless it needs another folder."""
        warm = self._warm and not options.get("path")
        kernel_id = self._warm.pop(0) if warm else await super().start_kernel(**options)
        arriving.get().kernel_id = kernel_id
        return kernel_id

    async def release(self, seat: Seat, hold: bool = False) -> None:
        """End a seat's kernel. With `hold`, the seat itself waits a moment for its owner."""
        kernel_id, seat.kernel_id, seat.held = seat.kernel_id, None, hold
        self.expect(seat, HELD)
        if not hold and seat in self.seats:
            self.seats.remove(seat)
        sockets, seat.sockets = seat.sockets, set()
        for socket in sockets:
            socket.close()
        if kernel_id and kernel_id in self:
            await self.shutdown_kernel(kernel_id, now=True)

    async def look_after(self) -> None:
        """Take back unused kernels and keep warm ones ready, for as long as the server runs."""
        while True:
            try:
                await self._tidy()
            except Exception:
                self.log.exception("Could not tidy up the kernels.")
            await asyncio.sleep(0.5)

    async def _tidy(self) -> None:
        for seat in list(self.seats):
            now = time.monotonic()
            unused = now > (seat.active + self.idle if seat.sockets else seat.until)
            if unused or (seat.kernel_id and not await self._alive(seat.kernel_id)):
                await self.release(seat)
        for kernel_id in list(self._warm):
            if not await self._alive(kernel_id) and kernel_id in self._warm:
                self._warm.remove(kernel_id)
                await self.shutdown_kernel(kernel_id, now=True)
        # Warming up takes a core for a second, so it waits for pages that are loading, unless
        # the next learner would otherwise find no kernel.
        loading = any(time.monotonic() - seat.arrived < 3 for seat in self.seats)
        if len(self._warm) < (1 if loading else WARM):
            options: dict[str, Any] = {
                "path": "",
                "env": dict(os.environ),
                "extra_arguments": [_WARM_UP],
            }
            self._warm.append(await super().start_kernel(kernel_name="python3", **options))

    async def _alive(self, kernel_id: str) -> bool:
        return kernel_id in self and await ensure_async(self.get_kernel(kernel_id).is_alive())
