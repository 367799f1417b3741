"""Lesson 4's answers and figures, each against a value found another way."""

import math

import course
import numpy as np
import pytest

from epiwidgets import Kernel, load_dataset
from epiwidgets.labs import r0_kernels as labs

NAME = "04-r0-kernels"


def test_answers():
    doubling, _, _, r, _, shift, measles = course.tasks(NAME)
    assert doubling.value == pytest.approx(math.log(2) / 0.16984, abs=1e-3)
    assert r.value == pytest.approx(0.683, abs=1e-3)
    by_hand = 184 / (labs.PAIRS @ 1.25 ** -np.arange(7.0, 17))
    assert measles.value == pytest.approx(by_hand, abs=0.03)
    assert (1 + math.log(1.25) * 10.39) / by_hand == pytest.approx(1 / 3, abs=0.03)

    def first_week_below_pressure(mean):
        cases, weights = load_dataset("moscow").new, Kernel.gamma(mean, mean / 2).daily_weights()
        excess = cases - np.convolve(cases, [0, *weights])[: cases.size]
        return next(day for day in range(40, 120) if excess[day - 6 : day + 1].sum() < 0)

    assert shift.value == first_week_below_pressure(10) - first_week_below_pressure(3) < 7


def test_figures_in_the_text():
    assert [
        labs.r0(kernel, math.expm1(0.1327)) for kernel, _ in labs.shapes(7).values()
    ] == pytest.approx([1.929, 2.201, 2.305, 2.532], abs=5e-4)
    assert round(math.expm1(labs.growth().rate), 3) == labs.GROWTH
    assert labs.measles_kernel().mean == pytest.approx(10.39, abs=0.005)
    assert labs.r_on("2020-05-07", labs.daily_r("week")) > 1.5
    cuts = [1 - 1 / labs.r0(Kernel.covid19(weight)) for weight in (0.5, 0.8165)]
    course.says(
        NAME, f"about {cuts[0]:.0%} instead of {cuts[1]:.0%}", f"for {sum(labs.PAIRS)} pairs"
    )
