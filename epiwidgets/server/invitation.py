"""What the teacher hands out: the address, the class code and a QR code of both."""

import socket
import sys
from ipaddress import ip_address
from urllib.parse import quote, urlsplit

from . import network, terminal


def addresses(sockets: list[socket.socket]) -> list[str]:
    """Return where the server can be reached, the likeliest for a class first."""
    host, port = sockets[0].getsockname()[:2]
    hosts = [host]
    if ip_address(host).is_unspecified:
        hosts = network.hosts(sockets[0].family) or hosts
    return [
        f"http://[{each}]:{port}/" if ":" in each else f"http://{each}:{port}/" for each in hosts
    ]


def is_loopback(address: str) -> bool:
    """Tell whether one of the `addresses` can be reached from this computer alone."""
    return ip_address(urlsplit(address).hostname or "").is_loopback


def with_code(address: str, code: str) -> str:
    """Return the address that lets its visitor straight in."""
    return f"{address}join?code={quote(code)}" if code else address


def show(found: list[str], code: str, most: int, shared: bool, board: str = "") -> None:
    """Print the address and, if it is `shared`, all that a class needs, with its `board`."""
    first, *others = found
    if shared:
        terminal.print_qr(with_code(first, code), sys.stdout)
        print(f"Class code: {code}" if code else "No class code: anybody on this network can join.")
        print("Up to 1 learner." if most == 1 else f"Up to {most} learners.")
        if others:
            print(f"Other addresses: {' '.join(others)}")
    if board:
        # By way of loopback where it can, so that the secret does not cross the network.
        own = next(filter(is_loopback, found), first)
        print(f"Your board, for the projector (keep this address to yourself): {own}{board}")
    print(f"The course is at {first} (Ctrl-C stops it).", flush=True)
