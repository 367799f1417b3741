"""Reads the files that were recorded from each release. README.md describes them."""

import json
from dataclasses import dataclass
from pathlib import Path

import course
from matplotlib import pyplot

RELEASES = [Path(__file__).parent / commit for commit in ("04124d1", "bf37954")]


def having(file):
    """Return the releases that have this file."""
    return [release for release in RELEASES if (release / file).exists()]


def rows(release, file):
    """Return the words on each line of a file."""
    return [line.split() for line in (release / file).read_text("utf-8").splitlines()]


def records(release, file):
    """Return the object on each line of a .jsonl file."""
    return [json.loads(line) for line in (release / file).read_text("utf-8").splitlines()]


@dataclass(frozen=True)
class Page:
    """A notebook of a release: a user's copy in `folder`, or today's lesson if that is None."""

    release: Path
    name: str
    folder: Path | None

    def __str__(self):
        return f"{self.release.name}-{self.name}-{'copy' if self.folder else 'today'}"

    def records(self, file):
        return [record for record in records(self.release, file) if record["page"] == self.name]

    def run(self):
        """Return what the notebook shows in a new kernel."""
        shown = course.run(self.name, self.folder)
        pyplot.close("all")  # as a notebook does after each cell
        return shown


def copies(releases=RELEASES):
    """Return the notebooks that users of these releases have in their folders."""
    paths = [(release, path) for release in releases for path in sorted(release.glob("*/*.ipynb"))]
    return [Page(release, path.stem, path.parent) for release, path in paths]


def lessons(releases=RELEASES):
    """Return today's lessons at the addresses that these releases had."""
    copied = [page for page in copies(releases) if page.folder.name == "lessons"]
    return [Page(page.release, page.name, None) for page in copied]


def pages_with(file):
    """Return the copies and today's lessons for which a file has records."""
    releases = having(file)
    return [page for page in copies(releases) + lessons(releases) if page.records(file)]
