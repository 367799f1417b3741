"""The client through which Voilà runs a page's cells."""

from typing import Any

import zmq
from jupyter_client.asynchronous import AsyncKernelClient
from traitlets import Type

_Channel: Any = AsyncKernelClient.shell_channel_class.default_value  # its name differs by version


class _Shell(_Channel):
    def send(self, msg: dict[str, Any]) -> None:
        """Send a message, and then look for a reply.

        Voilà writes to an Output widget while it waits for the cell's reply. ZeroMQ signals that
        reply only once, and a send can swallow the signal, which leaves the page loading for ever.
        """
        super().send(msg)
        self.socket.get(zmq.EVENTS)


class PromptClient(AsyncKernelClient):
    """A client that misses no reply. Hubs and Binder name it in their settings."""

    shell_channel_class = Type(_Shell)
