"""The stretches of real counts on which the game and the learner's rule are scored."""

from dataclasses import dataclass
from functools import cached_property

from epiwidgets.data import CaseSeries, load_dataset
from epiwidgets.estimate.alarms import Score, Watch
from epiwidgets.ui.words import count


@dataclass(frozen=True)
class Stretch:
    """A place's counts, with `first` as day 1. A `label` tells apart those of one country."""

    country: str
    dataset: str
    first: str
    label: str = ""

    @property
    def name(self) -> str:
        """The stretch's name in a chart's row or in a note."""
        return self.label or self.country

    @cached_property
    def series(self) -> CaseSeries:
        """The counts from day 1 on."""
        return load_dataset(self.dataset).between(self.first)

    @cached_property
    def watch(self) -> Watch:
        """The gauges of its three weeks, and what came of them."""
        return Watch.of(load_dataset(self.dataset), self.first)


PLAYED = (
    Stretch("Canada", "canada-spring", "2020-03-02"),
    Stretch("Singapore", "singapore-spring", "2020-01-30"),
    Stretch("Korea", "south-korea", "2020-04-27", label="Korea, May"),
    Stretch("Spain", "spain-spring", "2020-02-12"),
    Stretch("India", "india", "2020-02-16"),
    Stretch("UK", "united-kingdom-spring", "2020-02-14"),
    Stretch("Mexico", "mexico-spring", "2020-03-01"),
    Stretch("Korea", "south-korea-spring", "2020-01-20", label="Korea, Jan"),
)
FRESH = (
    Stretch("New Zealand", "new-zealand-spring", "2020-03-06"),
    Stretch("Sweden", "sweden-spring", "2020-02-21"),
    Stretch("Italy", "italy", "2020-02-10"),
    Stretch("USA", "united-states", "2020-02-18"),
    Stretch("Japan", "japan", "2020-01-22"),
    Stretch("China", "china", "2020-05-31"),
    Stretch("Germany", "germany", "2020-01-27"),
    Stretch("Norway", "norway", "2020-05-23"),
)


def in_words(score: Score) -> str:
    """Return a score as "1 false alarm, and 3 days late in all"."""
    return f"{count(score.false, 'false alarm')}, and {count(score.late, 'day')} late in all"
