"""The `epiwidgets` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from .server import places


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a number up to 65535")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="epiwidgets", description="A course on how epidemics are modelled."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    serve = commands.add_parser(
        "serve", help="open the course, or a folder of your own lessons, in a browser"
    )
    serve.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=places.lessons(),
        metavar="FOLDER",
        help="notebooks to serve (default: the course)",
    )
    lab = commands.add_parser("lab", help="copy the lessons to a folder and open JupyterLab")
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("epiwidgets-lessons"),
        metavar="FOLDER",
        help="where your copies live (default: %(default)s)",
    )
    for command in serve, lab:
        command.add_argument("--port", type=_port, help="default: the first free one")
        command.add_argument("--no-browser", action="store_true", help="only print the address")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    given = _parser().parse_args(arguments)
    try:
        # Imported late: Jupyter takes a second to load, which --help should not wait for.
        if given.command == "serve":
            from .server.app import serve

            serve(given.folder, given.port, not given.no_browser)
        else:
            from .server.lab import open_lab

            open_lab(given.folder, given.port, not given.no_browser)
    except places.StartError as error:
        print(f"epiwidgets: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
