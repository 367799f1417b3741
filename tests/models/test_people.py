"""A crowd is a real simulation: against the solver, the textbook and the chance of dying out."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epiwidgets import Kernel, simulate, simulate_people
from epiwidgets.models import chains, reporting
from epiwidgets.models.contacts import Contacts, draw_contacts, draw_contacts_at_once
from epiwidgets.models.isolation import Illness
from epiwidgets.models.network import Network
from epiwidgets.models.people import ALWAYS, build_people
from epiwidgets.models.recovery import people_along
from epiwidgets.models.sheltering import simulate_sheltering

SIR = Kernel.exponential(10)
KERNELS = {
    "sir": SIR,
    "seir": Kernel.seir(3, 5),
    "window": Kernel.window(2, 8),
    "gamma": Kernel.gamma(6, 3),
    "table": Kernel.covid19(),
}
kernels = st.sampled_from(list(KERNELS.values()))


def town(kernel, r0, seed=1, **options):
    return simulate_people(kernel, r0, rng=np.random.default_rng(seed), **options)


def test_the_solver_gives_the_textbooks_sir():
    run = simulate(SIR, 3, 0.001, 400)
    assert (run.susceptible[30], run.infectious[30]) == pytest.approx((0.65222, 0.20566), abs=1e-5)
    assert (run.peak_day, run.infectious_peak_day) == pytest.approx((31.9, 38.4), abs=0.05)
    assert run.infectious_peak == pytest.approx(0.30080, abs=1e-5)
    assert np.interp(run.infectious_peak_day, run.days, run.susceptible) == pytest.approx(
        1 / 3, abs=2e-3
    )
    assert (run.recovered[-1], run.exposed) == (pytest.approx(0.94055, abs=1e-5), None)


@pytest.mark.parametrize("name", KERNELS)
def test_a_large_crowd_follows_the_solver(name):
    size, run = 20_000, simulate(KERNELS[name], 2.5, 0.05, 150, immune=0.1)
    options = {"population": size, "initial": size // 20, "immune": 0.1}
    towns = [town(KERNELS[name], 2.5, seed, **options).counts(run.days) for seed in range(5)]
    boxes = {"Susceptible": run.susceptible}
    if run.infectious is not None:
        boxes |= {"Infectious": run.infectious, "Recovered": run.recovered}
    if run.exposed is not None:
        boxes["Exposed"] = run.exposed
    for state, shares in boxes.items():
        mean = np.mean([counts[state] for counts in towns], axis=0)
        assert mean / size == pytest.approx(shares, abs=0.012), state


@pytest.mark.slow
def test_crowds_close_on_the_textbooks_values_as_they_grow():
    def miss(size):
        towns = [town(SIR, 3, seed, population=size, initial=size // 1000) for seed in range(6)]
        day_30 = [each.counts(30)["Infectious"] / size for each in towns]
        return np.abs(np.subtract(day_30, 0.20566)).mean()

    assert miss(50_000) < 0.025 < miss(2000)


@pytest.mark.parametrize(
    ("name", "k", "chance"),
    [
        ("window", math.inf, 0.2032),
        ("gamma", math.inf, 0.2032),
        ("sir", math.inf, 0.5),
        ("window", 0.1, 0.8904),
    ],
)
@pytest.mark.slow
def test_one_case_dies_out_as_often_as_a_branching_process(name, k, chance):
    rng, runs = np.random.default_rng(1), 1000
    sizes = [
        simulate_people(KERNELS[name], 2, rng=rng, population=600, dispersion=k).total
        for _ in range(runs)
    ]
    error = math.sqrt(chance * (1 - chance) / runs)
    assert np.mean(np.less(sizes, 60)) == pytest.approx(chance, abs=3 * error)


@given(kernels, st.floats(0, 12), st.integers(2, 80), st.floats(0, 1), st.integers(0, 999))
def test_each_case_comes_from_somebody_infectious_and_nobody_is_lost(
    kernel, r0, size, immune, seed
):
    people = town(kernel, r0, seed, population=size, immune=immune)
    cases = np.flatnonzero(people.infector >= 0)
    sources, when = people.infector[cases], people.infected[cases]
    assert cases.size == people.total - 1
    assert (people.entered["Infectious"][sources] <= when).all()
    assert (when <= people.entered["Recovered"][sources]).all()
    counts = people.counts(np.linspace(0, people.last_day, 9))
    assert (sum(counts.values()) == size).all()
    assert counts["Recovered"][-1] == people.total


@given(kernels, st.floats(0, 4), st.floats(0, 0.5), st.integers(0, 999))
def test_with_the_same_luck_more_contacts_only_add_cases_and_doses_only_remove_them(
    kernel, r0, immune, seed
):
    def cases(r0, immune):
        return set(np.flatnonzero(np.isfinite(town(kernel, r0, seed, immune=immune).infected)))

    assert cases(r0, immune + 0.2) <= cases(r0, immune) <= cases(r0 + 0.5, immune)


@pytest.mark.parametrize(
    "bad", [{"population": 1}, {"initial": 301}, {"immune": 2}, {"dispersion": 0}, {"rng": 1}]
)
def test_a_bad_argument_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        simulate_people(SIR, 2, **{"rng": np.random.default_rng(1)} | bad)


def test_the_earliest_contact_within_reach_infects():
    sources, targets = np.array([[0, 1], [0, 2], [1, 2]]).T
    contacts = Contacts(4, sources, targets, ages=np.array([1.0, 5.0, 2.0]))
    infected, infector = contacts.spread(np.array([0]))
    assert (infected.tolist(), infector.tolist()) == ([0, 1, 3, math.inf], [-1, 0, 1, -1])
    infected, infector = contacts.spread(np.array([0]), reachable_from=np.array([0, 0, 4, 0]))
    assert (infected.tolist(), infector.tolist()) == ([0, 1, 5, math.inf], [-1, 0, 0, -1])


@pytest.mark.parametrize("draw", [draw_contacts, draw_contacts_at_once])
@pytest.mark.parametrize("mean", [2.0, 60.0])
def test_each_person_meets_a_poisson_number_of_others(draw, mean):
    contacts = draw(np.full(5000, mean), lambda _, share: 10 * share, np.random.default_rng(1))
    made = np.bincount(contacts.sources, minlength=5000)
    assert (made.mean(), made.var()) == pytest.approx((mean, mean), rel=0.06)
    assert (contacts.sources != contacts.targets).all()
    assert contacts.ages.mean() == pytest.approx(5, abs=0.1)


def test_building_people_leaves_the_callers_arrays_alone():
    infected, infector = np.array([0.0, 2.0]), np.array([-1, 0])
    people = build_people(infected, infector, {"Well": ALWAYS, "Ill": infected})
    infected[1], infector[1] = 9, -1
    assert (people.infected.tolist(), people.infector.tolist()) == ([0, 2], [-1, 0])
    assert people.counts(3) == {"Well": 0, "Ill": 2}


def seeded_towns():
    def rng():
        return np.random.default_rng(3)

    days = np.arange(30.0)
    pairs = np.column_stack(np.triu_indices(30, 1))
    seir = town(KERNELS["seir"], 3, 3, initial=5, immune=0.2)
    return {
        "seir": seir,
        "window": town(KERNELS["window"], 3, 3, initial=5, dispersion=0.5),
        "isolation": Illness(2, 12, 0.4, 6, 0.3, 0.1).town(200, 5, rng()),
        "sheltering": simulate_sheltering(
            3, 10, rng=rng(), population=200, sheltered=80, initial=5, until=20
        ),
        "network": Network(30, pairs, 0.15, 5).outbreak(0, [4, 7], rng()),
        "recovery": people_along(days, 2 * days + 3, 2 * days, 100, 10, lottery=True),
        "chains": chains.without(seir, seir.infected > 20),
        "reporting": reporting.as_reported(reporting.stopped(seir, 15, np.full(300, 2.0))),
    }


def test_every_models_people_are_read_only():
    for name, people in seeded_towns().items():
        for array in people.infected, people.infector, *people.entered.values():
            assert not array.flags.writeable, name
        with pytest.raises(TypeError):
            people.entered["Ill"] = people.infected


def test_a_seed_gives_the_released_town():
    """Tasks' answers depend on the order of the random draws, and so do these sums."""
    released = {
        "seir": (210, 4453541, 5566.137),
        "window": (287, 6311846, 7363.4522),
        "isolation": (177, 1588764, 2533.0562),
        "sheltering": (183, 1565254, 4852.595),
        "network": (28, 6586, 102.2459),
        "recovery": (61, 140139, 841.0),
        "chains": (74, 1302646, 958.6789),
        "reporting": (35, 652623, 340.4482),
    }
    for name, people in seeded_towns().items():
        infectors = people.infector @ np.arange(people.infector.size)
        days = people.infected[np.isfinite(people.infected)].sum()
        assert (people.total, infectors, days) == pytest.approx(released[name], abs=1e-3), name


def test_an_illness_may_be_given_in_whole_numbers():
    whole, real = (Illness(2, 5, rate).town(50, 2, np.random.default_rng(1)) for rate in (1, 1.0))
    assert whole.total > 2 and (whole.infected == real.infected).all()
