"""Which address a class is given, with mocked adapters, and its QR code in a terminal."""

import io
import re
import socket
from types import SimpleNamespace

import pytest
import segno

from epiwidgets.server import invitation, network, terminal

LINUX = """Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT
tun0\t00000000\t0100080A\t0003\t0\t0\t0\t00000080\t0\t0\t0
wlan0\t00000000\t0101A8C0\t0003\t0\t0\t600\t00000000\t0\t0\t0
eth0\t00000000\t0100000A\t0003\t0\t0\t90\t00000000\t0\t0\t0
docker0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF\t0\t0\t0
"""
WINDOWS = """Aktive Routen:
     Netzwerkziel    Netzwerkmaske          Gateway    Schnittstelle Metrik
          0.0.0.0          0.0.0.0   Auf Verbindung         10.0.0.7    281
          0.0.0.0          0.0.0.0      192.168.1.1     192.168.1.23     35
Ständige Routen:
  Netzwerkadresse          Netzmaske  Gatewayadresse  Metrik
          0.0.0.0          0.0.0.0         10.0.0.1       1
"""
MACOS = """Destination        Gateway            Flags               Netif Expire
default            link#20            UCSIg           bridge100      !
default            192.168.1.1        UGScg                 en0
default            10.0.0.1           UGScIg                en5
127                127.0.0.1          UCS                   lo0
"""


def first_host(monkeypatch, adapters, routes):
    adapters = {"lo": "127.0.0.1", "unplugged": "10.9.9.9", "en9": "169.254.1.1"} | adapters
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in adapters}
    cards = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, address in adapters.items()
    }
    monkeypatch.setattr(network.psutil, "net_if_stats", lambda: states)
    monkeypatch.setattr(network.psutil, "net_if_addrs", lambda: cards)
    monkeypatch.setattr(network, "default_routes", lambda: routes)
    everywhere = SimpleNamespace(getsockname=lambda: ("0.0.0.0", 8866), family=socket.AF_INET)
    first, _, last = invitation.addresses([everywhere])
    assert last == "http://127.0.0.1:8866/"
    return first.removeprefix("http://").removesuffix(":8866/")


@pytest.mark.parametrize(
    "name",
    [
        "VMware Network Adapter VMnet1",
        "VirtualBox Host-Only Network",
        "vEthernet (WSL)",
        "Tailscale",
        "wg0",
        "utun3",
        "bridge100",
        "docker0",
    ],
)
def test_a_virtual_adapter_comes_last_on_a_network_without_a_default_route(monkeypatch, name):
    assert first_host(monkeypatch, {name: "10.0.0.1", "Wi-Fi": "192.168.1.2"}, []) == "192.168.1.2"


@pytest.mark.parametrize(
    ("wrong", "right", "routes"),
    [
        ("eth0", "wlan0", ["wlan0"]),
        ("eth0", "wlan0", ["wlan0", "eth0"]),
        ("Ethernet 2", "Wi-Fi", ["192.168.1.2"]),
        ("Ethernet 2", "vEthernet (External)", ["192.168.1.2"]),
        ("wg0", "wlan0", ["wg0", "wlan0"]),
    ],
)
def test_the_default_route_comes_first_unless_it_is_a_vpn(monkeypatch, wrong, right, routes):
    adapters = {wrong: "10.0.0.1", right: "192.168.1.2"}
    assert first_host(monkeypatch, adapters, routes) == "192.168.1.2"


@pytest.mark.parametrize(
    ("platform", "table", "routes"),
    [
        ("linux", LINUX, ["eth0", "wlan0"]),
        ("win32", WINDOWS, ["192.168.1.23", "10.0.0.7"]),
        ("darwin", MACOS, ["en0", "en5"]),
        ("linux", None, []),
        ("darwin", None, []),
    ],
    ids=["Linux", "Windows", "macOS", "no file", "no command"],
)
def test_each_systems_routing_table_is_read(monkeypatch, platform, table, routes):
    def read(*arguments):
        if table is None:
            raise FileNotFoundError
        return table

    monkeypatch.setattr(network, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(network, "_output", read)
    monkeypatch.setattr(network, "Path", lambda path: SimpleNamespace(read_text=read))
    assert network.default_routes() == routes


class Console(io.TextIOWrapper):
    def isatty(self):
        return True


def dark_squares(text, dark_theme):
    """Paint the text as a terminal does, and return whether each half of each cell is dark."""
    rows = []
    for line in text.splitlines():
        colours, upper, lower = {"38": not dark_theme, "48": dark_theme}, [], []
        for layer, number, letter in re.findall(r"\x1b\[(\d+);5;(\d+)m|\x1b\[0m$|(.)", line):
            if layer:
                colours[layer] = {"16": True, "231": False}[number]
            elif letter:
                upper.append(colours["38" if letter in "▀█" else "48"])
                lower.append(colours["38" if letter in "▄█" else "48"])
        rows += [upper, lower]
    return rows


@pytest.mark.parametrize("dark_theme", [True, False])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_qr_code_is_black_on_white_in_any_terminal(monkeypatch, encoding, dark_theme):
    monkeypatch.setattr(terminal.sys, "stdout", console := Console(io.BytesIO(), encoding))
    invitation.show(["http://192.168.1.2:8866/"], "BIO-7B", 30, shared=True)
    console.seek(0)
    painted = dark_squares(console.read().split("Class code")[0], dark_theme)
    if encoding == "cp1252":  # which has no half blocks, so a square is two whole cells
        painted = [row[::2] for row in painted[::2]]
    code = segno.make("http://192.168.1.2:8866/join?code=BIO-7B", micro=False)
    wanted = [list(map(bool, row)) for row in code.matrix_iter()]
    assert painted[: len(wanted)] == wanted
