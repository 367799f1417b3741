"""What Boyarintsev and others (2020) printed, and the counts to hold it against."""

from functools import cache
from typing import NamedTuple

from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.models.ceiling import under_ceiling


class Printed(NamedTuple):
    """A printed forecast: the total that it starts from, its q, and its contacts a day.

    The preferred or middle number of contacts comes first.
    """

    initial: int
    q: float
    contacts: tuple[float, float, float]


PLACES = {"moscow": "Moscow", "united-states": "USA", "united-kingdom": "UK", "japan": "Japan"}
# By place and first date. The paper prints the last two q ten times as large.
PRINTED = {
    ("moscow", "2020-04-10"): Printed(7822, 0.0145, (1.7, 1.5, 2.3)),
    ("moscow", "2020-05-12"): Printed(121_497, 0.0145, (1.7, 2.3, 3.4)),
    ("united-states", "2020-04-10"): Printed(502_878, 0.01, (1.1, 1.0, 1.3)),
    ("united-kingdom", "2020-04-10"): Printed(73_758, 0.0042, (1.2, 1.0, 1.4)),
    ("japan", "2020-03-30"): Printed(1866, 0.00013, (1.2, 1.0, 1.4)),
}
MAY_12 = "2020-05-12"  # the start of the paper's last forecast
END = "2020-10-19"  # the last date of Moscow's series
DAYS = 160  # from 12 May to the end of Moscow's series
CITY = 12_600_000  # people in Moscow
TOTAL = PRINTED["moscow", MAY_12].initial  # cases by 12 May
Q = PRINTED["moscow", MAY_12].q  # the ceiling, as a share of the city's people
LOCKED, EASED, OPEN = PRINTED["moscow", MAY_12].contacts  # contacts a day
NEW = under_ceiling(TOTAL, Q * CITY, LOCKED, 1)[1] - TOTAL  # cases a day, as its forecast starts


@cache
def counts(place: str = "moscow", end: str = END) -> CaseSeries:
    """Return a place's counts, from the day on which the paper starts Moscow's."""
    return load_dataset(place).between("2020-03-17", end)
