"""One kernel as the server holds it, with no more sockets and threads than a lesson needs."""

import asyncio
import secrets
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

import zmq.asyncio
from jupyter_client.asynchronous import AsyncKernelClient
from jupyter_client.connect import port_names
from jupyter_server.services.kernels.kernelmanager import ServerKernelManager

from . import forks, ports
from .client import PromptClient


class Client(PromptClient):
    """Runs a page's cells. Jupyter's has a heartbeat, whose thread can hang the server for good."""

    def start_channels(self, *wanted: bool, **named: bool) -> None:
        super().start_channels(stdin=False, hb=False, control=False)

    def stop_channels(self) -> None:
        for channel in self._shell_channel, self._iopub_channel:
            if channel:
                channel.stop()

    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """Return as soon as the kernel is heard. In a crowd it may take long, but it is alive."""
        while await self.is_alive():
            with suppress(Empty, zmq.Again):
                self.kernel_info()
                while True:  # past its greeting, which comes before it can take requests
                    heard = await self.iopub_channel.get_msg(timeout=0.25)
                    if heard["parent_header"].get("msg_type") == "kernel_info_request":
                        return
        raise ConnectionAbortedError("the kernel has ended")


class Kernel(ServerKernelManager):
    """A fork if the room has a nursery, and else a process that does its own imports."""

    _clients: Sequence[AsyncKernelClient] = ()

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        nursery = self.parent.nursery  # type: ignore[union-attr]
        if nursery:
            self.provisioner = forks.ForkProvisioner(
                parent=self,
                kernel_id=options["kernel_id"],
                kernel_spec=self.kernel_spec,
                nursery=nursery,
            )
            # Sockets in the server's own folder need no ports, and no keys to keep others out.
            address = str(Path(self.connection_file).with_name(secrets.token_hex(4)))
            if len(address.encode()) < zmq.IPC_PATH_MAX_LEN - 4:
                self.transport, self.ip = "ipc", address
                options.pop("transport_encryption", None)
        self.cache_ports = False
        if self.transport == "tcp":
            for name in port_names:
                setattr(self, name, ports.for_kernel(self.ip))
        await super().start_kernel(**options)

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        usual = super().format_kernel_cmd(extra_arguments)
        return [*forks.COMMAND, *usual[usual.index("-f") :]]

    def client(self, **options: Any) -> Any:
        # With a context of its own, closing it would wait for that context's thread.
        context = zmq.asyncio.Context.shadow(self.context.underlying)
        context.sockopts = dict(self.context.sockopts)
        self.client_factory = Client
        client = super().client(context=context, **options)
        self._clients = [*self._clients, client]
        return client

    def close_clients(self) -> None:
        """Close their sockets, however far they got."""
        for client in self._clients:
            client.stop_channels()
        self._clients = ()

    async def wait_until_ready(self) -> None:
        """Wait until the kernel has done its imports.

        Raise ConnectionAbortedError if it ends first, and TimeoutError if it stays silent.
        """
        client = self.client()
        try:
            client.start_channels()
            await asyncio.wait_for(client.wait_for_ready(), forks.STARTING)
        except TimeoutError:
            raise TimeoutError(
                f"a kernel started, but did not answer within {forks.STARTING} seconds"
            ) from None
        finally:
            self.close_clients()
        self.execution_state = "idle"

    def emit(self, schema_id: str, data: Any) -> None:
        """Log no events: nobody listens, and each kernel would read their schemas anew."""
