"""A served kernel that leaves out the reports which nobody reads, since each one delays a move."""

import logging
from typing import Any

from ipykernel.ipkernel import IPythonKernel


class QuietKernel(IPythonKernel):
    """Writes no debugging records, and does not announce that it is busy with a widget."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # Jupyter's own level is only that of the handler, so each record is made and then dropped.
        self.log.setLevel(logging.ERROR)

    def _publish_status(self, status: str, channel: str, parent: Any = None) -> None:
        """Publish any status but the "busy" that comes before the answer to a widget's message.

        A thread of the kernel, the server and the browser would all handle it while the picture is
        being drawn. A page waits only for "idle", and the server knows what it has passed on.
        """
        request = parent or self.get_parent(channel)
        if status == "busy" and request.get("msg_type") == "comm_msg":
            return
        super()._publish_status(status, channel, parent)
