"""How often a spark goes out: in many towns, and from the shape of its spreading."""

from functools import cache

import numpy as np

from epiwidgets import ui, widgets
from epiwidgets._checks import Floats
from epiwidgets.models.chance import extinction, offspring, simulate_outbreaks
from epiwidgets.ui.words import number
from epiwidgets.widgets.charts import DATA, DOUBT, WINDOW
from epiwidgets.widgets.outbreaks import WINDOW as KERNEL
from epiwidgets.widgets.outbreaks import evenness
from epiwidgets.widgets.ranges import THROW_AGAIN, r0_slider

DAYS = 120
MYSTERIES = {"A": (3.6, 1.0), "B": (2.1, 0.3), "C": (1.3, 30.0)}  # R0 and k
_TRACED = 2000  # cases of each


def many_towns(guess: ui.Prediction) -> ui.Lab:
    """Return 200 towns that each get the same spark, covered until the guess is made."""
    controls = {
        "r0": r0_slider(2, 0.5, 4),
        "dispersion": evenness(100, "k"),
        "initial": ui.Slider("first", "First cases", 1, 1, 30),
    }
    return widgets.outbreaks(
        days=DAYS,
        title="Two hundred towns",
        key="two-hundred-towns",
        controls=controls,
        moves=THROW_AGAIN,
        formerly=["two-hundred-towns-1", "two-hundred-towns-2"],
        veil=guess,
    )


def judge_towns(r0: float, k: float, first: int, seed: int) -> str | None:
    """Say how the towns on the screen differ from the country of the task, if they do."""
    rng = np.random.default_rng(seed)
    towns = simulate_outbreaks(KERNEL, r0, rng=rng, initial=first, days=DAYS, dispersion=k)
    last = towns.total[:, -1]
    caught = last[last >= 100]
    if not (caught.size and 8500 <= float(f"{np.median(caught):.2g}") <= 9300):
        return "The blue towns end at another size. Only one of the sliders changes that."
    if not 90 <= last.size - caught.size <= 150:
        return "The size is right, but not the number that escape. What changes only that?"
    return None


def mysteries(guess: ui.Prediction) -> ui.Lab:
    """Return how many people a case infects, over the counts of a disease of unknown R0 and k."""
    controls = [ui.Menu("disease", "Disease", "A", {key: key for key in MYSTERIES})]
    return ui.Lab(
        "Three mystery diseases",
        [*controls, r0_slider(2, 0.5, 6), evenness(0.5, "k")],
        _superspreading,
        keep=False,
        formerly="the-same-average-unevenly-shared",
        veil=guess,
        key="three-mystery-diseases",
    )


def survival(disease: str) -> float:
    """Return the chance that one case of a mystery disease starts an epidemic."""
    return 1 - float(extinction(*MYSTERIES[disease]))


@cache
def traced_shares(disease: str) -> Floats:
    """Return the shares of made-up cases who infected 0, 1, … 9, and 10 or more."""
    r0, k = MYSTERIES[disease]
    caused = np.random.default_rng(1).negative_binomial(k, k / (k + r0), _TRACED)
    return np.bincount(caused.clip(max=10), minlength=11) / _TRACED


def _superspreading(k: float, r0: float, disease: str) -> ui.Scene:
    chances, r0s = offspring(r0, k, 9), np.linspace(0, 6, 121)
    many, dies = max(1 - chances.sum(), 0), float(extinction(r0, k))
    people = ui.Axis(
        "People that one case infects",
        -0.7,
        10.7,
        ticks={n: str(n) for n in range(0, 10, 2)} | {10: "10+"},
        key="secondary-cases",
        column="People that one case infects (10 stands for 10 or more)",
    )
    curves = [
        ui.Line(r0s, _alike(), "All alike", DOUBT, still=True),
        ui.Line(r0s, extinction(r0s, k), f"k = {number(k)}", WINDOW),
        ui.Dots([r0], [dies], "", WINDOW, size=10, column=None),
    ]
    counted = traced_shares(disease)
    shares = [
        ui.Bars(
            range(11), [*chances, many], "", ui.Style("blue", opacity=0.45), column="Your model"
        ),
        ui.Dots(range(11), counted, "Counted", DATA, size=8, still=True),
    ]
    misplaced = np.abs(counted - [*chances, many]).sum() / 2
    sentence = (
        f"Your model puts {misplaced:.0%} of the cases in the wrong bar. In it, {chances[0]:.0%} "
        f"of cases infect nobody, and {many:.1%} infect ten or more. A chain from one case dies "
        f"out {dies:.0%} of the time."
    )
    return ui.Scene(
        [
            ui.Panel(
                people, ui.Axis("Share of cases", 0, 1, "percent", key="share-of-cases"), shares
            ),
            ui.Panel(
                ui.Axis("People each case infects, R₀", 0, 6, key="r0"),
                ui.Axis("Chance that one chain dies out", 0, 1, "percent", key="extinction"),
                curves,
            ),
        ],
        sentence,
        f"Made-up counts of {_TRACED:,} cases.",
    )


@cache
def _alike() -> Floats:
    """Return the chance that a chain dies out at each R0, with no superspreading."""
    return extinction(np.linspace(0, 6, 121))
