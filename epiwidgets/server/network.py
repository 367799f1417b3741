"""This computer's addresses, in the order in which a class is likely to reach them.

The default route is read from the system's routing table, so nothing is sent to any network.
"""

import re
import socket
import subprocess
import sys
from ipaddress import ip_address
from pathlib import Path

import psutil

# Adapters by their names on Linux, macOS and Windows.
_TUNNEL = re.compile(
    r"^(u?tun|tap|wg|zt|ipsec|ppp|cscotun|gpd|nordlynx)|tailscale|wireguard|zerotier|hamachi|vpn",
    re.IGNORECASE,
)
_VIRTUAL = re.compile(
    r"^(docker|podman|cni|flannel|lx[cd]br|br-|bridge|veth|virbr|vmnet|vnic|vbox)|vmware|virtual",
    re.IGNORECASE,
)
_COMMAND_TIMEOUT = 5  # seconds


def hosts(family: socket.AddressFamily) -> list[str]:
    """Return the addresses of the adapters that are up, the likeliest for a class first."""
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    adapters = {name: found for name, found in psutil.net_if_addrs().items() if name in running}
    routes = default_routes()

    def rank(name: str, host: str) -> tuple[bool, bool, int, bool]:
        known_as = {name, *(each.address for each in adapters[name])}
        route = next((i for i, each in enumerate(routes) if each in known_as), len(routes))
        # A VPN takes over the default route, but learners are not in it. A virtual switch that has
        # the default route is the real network, and so keeps its place.
        is_tunnel, is_virtual = bool(_TUNNEL.search(name)), bool(_VIRTUAL.search(name))
        return ip_address(host).is_loopback, is_tunnel, route, is_virtual

    ranks = {
        each.address: rank(name, each.address)
        for name, found in adapters.items()
        for each in found
        if each.family == family and not ip_address(each.address).is_link_local
    }
    return sorted(ranks, key=ranks.__getitem__)


def default_routes() -> list[str]:
    """Return the adapters with a default route, the best first: by name, on Windows by address."""
    try:
        if sys.platform == "linux":
            return _from_linux(Path("/proc/net/route").read_text("utf-8", "replace"))
        if sys.platform == "win32":
            return _from_windows(_output("route", "print", "-4", "0.0.0.0"))
        return _from_bsd(_output("netstat", "-rn", "-f", "inet"))
    except (OSError, subprocess.SubprocessError):
        return []  # the adapters' names then decide alone


def _output(*command: str) -> str:
    return subprocess.check_output(
        command, text=True, errors="replace", stderr=subprocess.DEVNULL, timeout=_COMMAND_TIMEOUT
    )


def _from_linux(table: str) -> list[str]:
    """Read the columns Iface, Destination, Gateway, Flags, RefCnt, Use, Metric and Mask."""
    return _by_metric(r"^(?P<adapter>\S+)\t0{8}\t(\S+\t){4}(?P<metric>\d+)\t0{8}\t", table)


def _from_windows(table: str) -> list[str]:
    """Read the columns Destination, Netmask, Gateway, Interface and Metric, in any language."""
    return _by_metric(r"^ *(0\.0\.0\.0 +){2}\S.* (?P<adapter>[\d.]+) +(?P<metric>\d+)\s*$", table)


def _from_bsd(table: str) -> list[str]:
    """Read the columns Destination, Gateway, Flags and Netif. The flag G marks a real gateway."""
    return re.findall(r"^default +\S+ +\S*G\S* +(?:\d+ +)*(\S+)", table, re.MULTILINE)


def _by_metric(row: str, table: str) -> list[str]:
    routes = sorted(re.finditer(row, table, re.MULTILINE), key=lambda route: int(route["metric"]))
    return [route["adapter"] for route in routes]
