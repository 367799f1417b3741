"""A served kernel's stdout and stderr."""

from typing import Any

from ipykernel.iostream import OutStream


class Printing(OutStream):
    """Flushes only what was written. Each flush waits for another thread, twice for every move."""

    _written = False

    def __init__(self, session: Any, pub_thread: Any, name: str, **options: Any) -> None:
        if name == "stderr":
            # ipykernel would publish all that is written to descriptor 2, the teacher's log too.
            options["watchfd"] = False
        super().__init__(session, pub_thread, name, **options)

    def write(self, string: str) -> int | None:  # type: ignore[override]
        count = super().write(string)
        self._written = True
        return count

    def flush(self) -> None:
        if self._written:
            self._written = False
            super().flush()
