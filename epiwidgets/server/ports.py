"""Listening on a port, or saying in one line why that cannot be done."""

import errno
from ipaddress import ip_address
from socket import socket

from tornado.netutil import bind_sockets

from . import places

LOOPBACK = "127.0.0.1"
PORTS = range(8866, 8886)


def bind(host: str, port: int | None) -> list[socket]:
    """Return listening sockets on `port`, or on the first usual one that is free."""
    for candidate in PORTS if port is None else [port]:
        try:
            return bind_sockets(candidate, host)
        except UnicodeError as error:
            raise places.StartError(f"{host!r} is not an address.") from error
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise places.StartError(
                    f"Cannot listen on {host}, port {candidate}: {error.strerror}."
                ) from error
    raise places.StartError(f"Port {candidate} is in use; choose another with --port.")


def is_loopback(sockets: list[socket]) -> bool:
    """Tell whether only this computer can reach the sockets."""
    return all(ip_address(each.getsockname()[0]).is_loopback for each in sockets)
