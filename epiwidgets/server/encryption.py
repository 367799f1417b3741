"""Curve encryption between the server and a kernel on loopback, if both ends have it."""

import os
import re
from importlib.metadata import version

import zmq
from jupyter_client.manager import KernelManager

from . import places

_FIRST_IPYKERNEL = (7, 3)  # an older one ignores its keys, and so never hears the server
_DECLARING = places.PACKAGE / "server" / "jupyter" / "encrypted"


def is_available() -> bool:
    """Tell whether this Python's ipykernel, jupyter_client and ZeroMQ all have Curve."""
    release = tuple(int(number) for number in re.findall(r"\d+", version("ipykernel"))[:2])
    return (
        release >= _FIRST_IPYKERNEL
        and hasattr(KernelManager, "transport_encryption")
        and zmq.has("curve")
    )


def declare_if_available() -> None:
    """Put the twin of our kernel.json that declares Curve first on `JUPYTER_PATH`.

    Jupyter believes that declaration. Call this after `places.use_own_jupyter_files`.
    """
    if is_available():
        os.environ["JUPYTER_PATH"] = f"{_DECLARING}{os.pathsep}{os.environ['JUPYTER_PATH']}"
