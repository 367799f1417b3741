"""The file reader against pandas."""

import io
import subprocess
import sys
import tempfile
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pandas
from made_up import SENTENCES, prose

from epiwidgets.data import DataError
from epiwidgets.data.reader import MAX_BYTES, read_cases

from . import best_ms, report

PLACE = "Place 7"
# The parent's peak would be inherited through `resource`, so the child samples its own size.
PEAK = f"""
import sys, threading, time, psutil
from epiwidgets.data.reader import read_cases
work = threading.Thread(target=read_cases, args=(sys.argv[1], {PLACE!r}))
work.start()
peak, process = 0, psutil.Process()
while work.is_alive():
    peak = max(peak, process.memory_info().rss)
    time.sleep(0.001)
print(peak / 2**20)
"""


def long_table(megabytes, rates):
    """Return 1,000 days for as many places as fit, with `rates` further columns of decimals."""
    rng = np.random.default_rng(0)
    dates = (np.datetime64("2020-01-01") + np.arange(1000)).astype(str)
    header = ["location", "date", "new_cases", "total_cases", *(f"rate_{i}" for i in range(rates))]
    blocks, size = [",".join(header) + "\n"], 0
    while size < megabytes * 2**20:
        new = rng.negative_binomial(2, 0.002, dates.size)
        decimals = rng.gamma(1, 30, (rates, dates.size)).round(3)
        rows = zip(dates, new.tolist(), new.cumsum().tolist(), *decimals.tolist(), strict=True)
        place = f"Place {len(blocks)}"
        blocks.append("".join(f"{place},{','.join(map(str, row))}\n" for row in rows))
        size += len(blocks[-1])
    return "".join(blocks)


def peak_mb(path):
    return float(subprocess.check_output([sys.executable, "-c", PEAK, path], text=True))


def run():
    with tempfile.TemporaryDirectory() as folder:
        large, small = Path(folder, "large.csv"), Path(folder, "small.csv")
        for rates in (0, 12):
            name = f"20 MB long table, {4 + rates} columns"
            large.write_text(long_table(20, rates))
            small.write_text(long_table(5, rates))
            ours, quarter = (best_ms(partial(read_cases, p, PLACE), 3) for p in (large, small))
            peer = best_ms(partial(pandas.read_csv, large), 3)
            detail = f"{ours:.0f} against {peer:.0f} ms"
            report(f"{name}: against pandas.read_csv", ours / peer, "×", most=5, detail=detail)
            report(f"{name}: time against 5 MB", ours / quarter, "×", most=6)
            peak, detail = peak_mb(large), f"{peak_mb(small):.0f} MB for 5 MB"
            report(f"{name}: peak memory of the process", peak, "MB", most=500, detail=detail)
    refusals()


def refusals():
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * (MAX_BYTES + 1))
    dates = (np.datetime64("1900-01-01") + np.arange(40_000)).astype(str)
    files = [
        b"1\n" * MAX_BYTES,
        b"1\n" * (MAX_BYTES // 2),
        b"1\n" * 1_000_000,
        workbook.getvalue(),
        "".join(f"{date},5\n" for date in dates),
        *(start + bytes(20 * 2**20) for start in (b"\x89PNG", b"%PDF", b"\xd0\xcf\x11\xe0")),
        *(prose(kind, 12_000_000 if kind == "russian" else 24_000_000) for kind in SENTENCES),
        prose("russian", 24_000_000).encode("cp1251"),
    ]

    def refuse(file):
        with suppress(DataError):
            read_cases(file)
            raise AssertionError("The file was not refused.")

    slowest = max(best_ms(partial(refuse, file), 2) for file in files)
    report("The slowest refusal of a file past the limits, or of prose", slowest, "ms", most=1000)
