"""Voilà, set up to serve a folder of lessons."""

import asyncio
import logging
import signal
import threading
import webbrowser
from pathlib import Path
from typing import Any
from urllib.parse import quote

import zmq
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.web import RedirectHandler
from traitlets.config import Config
from voila.app import Voila

from . import places
from .connection import PromptConnection
from .ports import LOOPBACK, bind


class Course(Voila):
    """Voilà with the first notebook at `/`, on sockets that are bound beforehand."""

    def __init__(self, folder: Path, port: int | None, browser: bool) -> None:
        self._first = places.notebooks(folder)[0].name
        self._sockets = bind(LOOPBACK, port)
        config = Config()
        config.VoilaConfiguration.template = "epiwidgets"
        config.VoilaConfiguration.allow_template_override = "NO"
        config.KernelSpecManager.allowed_kernelspecs = {"python3"}
        if zmq.has("curve"):
            config.MappingKernelManager.transport_encryption = "auto"
        super().__init__(
            config=config,
            config_file_paths=[],  # a stray voila.json must not change the course
            root_dir=str(folder.resolve()),
            ip=LOOPBACK,
            port=self._sockets[0].getsockname()[1],
            open_browser=browser,
            log_level=logging.ERROR,
            kernel_websocket_connection_class=PromptConnection,
            # Refuse a foreign Host header: a web site could otherwise reach us by rebinding DNS.
            tornado_settings={
                "allow_remote_access": False,
                "log_function": lambda handler: None,
            },
        )

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths.insert(0, str(places.PACKAGE / "ui"))  # for the stylesheet

    def init_handlers(self) -> list[Any]:
        start = (
            "/",
            RedirectHandler,
            {"url": f"/voila/render/{quote(self._first)}", "permanent": False},
        )
        return [start, *super().init_handlers()]

    def listen(self) -> None:
        HTTPServer(self.app).add_sockets(self._sockets)
        self.ioloop, self._loop = IOLoop.current(), asyncio.get_event_loop()
        for name in "SIGINT", "SIGTERM", "SIGHUP":
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), self._on_signal)
        print(f"The course is at {self.connection_url} (Ctrl-C stops it).", flush=True)
        if self.open_browser:
            threading.Thread(
                target=webbrowser.open, args=[self.connection_url], daemon=True
            ).start()
        self.ioloop.start()

    def _on_signal(self, number: int, frame: object) -> None:
        self._loop.call_soon_threadsafe(self._close)

    def _close(self) -> None:
        async def close() -> None:
            try:
                await self.kernel_manager.shutdown_all(now=True)
            finally:
                self.ioloop.stop()

        logging.disable()  # pages that are cut off mid-way would report it at length
        self.ioloop.add_callback(close)


def serve(folder: Path, port: int | None, browser: bool) -> None:
    """Serve a folder of notebooks until interrupted."""
    places.use_own_jupyter_files()
    logging.getLogger("tornado.general").setLevel(logging.ERROR)  # it frets about Jupyter's pings
    course = Course(folder, port, browser)
    course.initialize([])
    course.start()
    course.stop()
