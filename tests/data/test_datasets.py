import csv
import subprocess
import sys
from importlib.resources import files

import numpy as np
import pytest

from epiwidgets import DataError, list_datasets, load_dataset

BUNDLED = files("epiwidgets.data") / "bundled"
INDEX = list(csv.DictReader((BUNDLED / "index.csv").read_text("utf-8").splitlines()))


def test_every_file_is_listed():
    names = {path.name.removesuffix(".csv") for path in BUNDLED.iterdir()} - {
        "index",
        "finished-epidemics",
    }
    assert list_datasets() == sorted(names) and len(names) == 35


@pytest.mark.parametrize("entry", INDEX, ids=lambda entry: entry["id"])
def test_sums_dates_and_credits(entry):
    series = load_dataset(entry["id"])
    assert np.nansum(series.values) == int(entry["sum"])
    assert (str(series.dates[0]), str(series.dates[-1])) == (entry["first"], entry["last"])
    assert series.step == (7 if "week" in entry["counts"] else 1)
    assert series.ends[0] - series.dates[0] == np.timedelta64(series.step - 1, "D")
    assert np.isnan(series.values).any() == (entry["id"] == "ebola-kikwit-1995")
    assert series.title and series.notes and 0 < len(series.credit) <= 80


def test_moscow_week_by_week():
    moscow = load_dataset("moscow")
    totals = moscow.between("2020-03-17", "2020-04-21").total[::7]
    assert totals.tolist() == [55, 290, 1613, 5181, 13002, 29433]
    assert moscow.population == 12_600_000


def test_germany_had_counted_2_percent_by_the_end_of_2020():
    germany = load_dataset("germany")
    assert round(100 * germany.total[-1] / germany.population, 1) == 2.1


@pytest.mark.parametrize("name", ["new", "total"])
def test_boys_in_bed_are_not_new_cases(name):
    school = load_dataset("boarding-school-1978")
    assert (school.values.max(), school.population) == (298, 763)
    assert "boys in bed" in school._repr_html_()
    with pytest.raises(DataError, match=r"counted many times.*\.values"):
        getattr(school.between("1978-01-25"), name)


@pytest.mark.parametrize(
    ("wrong", "nearest"),
    [("moskow", "moscow"), ("Germany", "germany"), ("ebola", "ebola-kikwit-1995")],
)
def test_a_wrong_name_suggests_the_nearest(wrong, nearest):
    with pytest.raises(ValueError, match=f"not '{wrong}'. Did you mean '{nearest}'"):
        load_dataset(wrong)


@pytest.mark.parametrize("wrong", ["index", "", None, 5, ["moscow"]])
def test_other_names_point_to_the_list(wrong):
    with pytest.raises(ValueError, match="id must be one of list_datasets"):
        load_dataset(wrong)


def test_loading_and_simulating_import_no_heavy_library():
    code = (
        "import sys, epiwidgets as ew, epiwidgets.estimate\n"
        "ew.load_dataset('moscow'), ew.simulate(ew.Kernel.seir(3, 5), 2), ew.final_size(2)\n"
        "heavy = {'scipy', 'pandas', 'matplotlib', 'ipywidgets', 'epiwidgets.data.reader'}\n"
        "print(sorted(heavy & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
