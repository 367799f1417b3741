"""Find a Chromium for the browser tests. Run as a script, it gets one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

MISSING = "NO CHROMIUM WAS FOUND, SO THE BROWSER TESTS DID NOT RUN. Put one on PATH."
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find(playwright):
    names = "chromium", "chromium-browser", "google-chrome"
    paths = [*map(shutil.which, names), playwright.chromium.executable_path]
    return next((path for path in paths if path and Path(path).exists()), None)


def launch(playwright):
    path = find(playwright)
    return path and playwright.chromium.launch(executable_path=path, args=QUIET)


def works():
    with sync_playwright() as playwright:
        return bool(find(playwright))


def main():
    ways = [[[sys.executable, "-m", "playwright", "install", "chromium", "--no-shell"]]]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        # First, since Debian's brings the system libraries that Playwright's would lack.
        install = ["apt-get", "install", "-y", "-qq", "chromium", "fonts-liberation"]
        ways.insert(0, [["apt-get", "update", "-qq"], install])
    for commands in ways:
        if works():
            break
        for command in commands:
            subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
    if not works():
        print(MISSING, file=sys.stderr)
        return 1 if os.environ.get("CI") else 0
    return 0


if __name__ == "__main__":
    sys.exit(main())
