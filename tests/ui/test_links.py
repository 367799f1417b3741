import os
from urllib.parse import parse_qs, urlsplit

import course
import pytest

from epiwidgets.labs import logistic_fit, sir_vs_delay
from epiwidgets.ui.labs import links

# As released. These must open with the same settings for ever.
RACE = "voila/render/01-sir-vs-delay.ipynb?v=1&lab=two-diseases-equally-contagious-2"
RACE += "&r0=2.5&period=7.25"
FORECAST = "?v=1&lab=what-could-you-have-known-5&today=2020-04-10&reveal=on"
FORECAST += "&place=israel-deaths&method=cumulative&log=off"


@pytest.fixture(autouse=True)
def no_platform(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("BINDER_", "JUPYTERHUB_"))]:
        monkeypatch.delenv(name)


@pytest.fixture
def lab():
    return sir_vs_delay.race("r0", "period")


def opened(lab, query, **more):
    return lab.view.answer({"action": "open", "value": 880, "query": query} | more)["slots"]["link"]


def link(lab, base="/"):
    return links.make(lab.set(r0=2.5, period=7.25), "http://host", base, "01-sir-vs-delay.ipynb")


def test_literal_links_open(lab):
    assert "left out" not in opened(lab, urlsplit(RACE).query + "&token=secret&utm_source=x")
    assert lab.values == {"r0": 2.5, "period": 7.25}
    other = logistic_fit.forecast("today", "place", "method", "reveal", "log")
    opened(other, FORECAST)
    assert list(other.values.values()) == ["2020-04-10", True, "israel-deaths", "cumulative", False]


def test_links_are_made_in_that_form(lab):
    assert link(lab) == f"http://host/{RACE}"


def test_bad_values_are_noted_and_the_rest_is_taken(lab):
    note = opened(lab, f"?v=9&lab={lab.name}&r0=99&period=5&<b>=1")
    assert lab.values == {"r0": 1.3, "period": 5}
    assert all(part in note for part in ("not 99", "no control “&lt;b&gt;”", "newer version"))


def test_a_link_to_another_lab_changes_nothing_and_one_to_none_is_noted_once(lab):
    assert opened(lab, "?lab=gone&r0=2") == "" and lab.values["r0"] == 1.3
    assert "does not have" in opened(lab, "?lab=gone&r0=2", first=True)


def test_on_binder_a_link_starts_a_new_server_or_is_not_offered(lab, monkeypatch):
    monkeypatch.setenv("BINDER_REPO_URL", "https://example.org/repo")
    assert 'data-action="link"' not in sir_vs_delay.race("r0").view.html
    monkeypatch.setenv("BINDER_LAUNCH_HOST", "https://binder.example/")
    monkeypatch.setenv("BINDER_REQUEST", "v2/gh/owner/repo/HEAD")
    address, query = link(lab, "/user/temporary/").split("?")
    assert address == "https://binder.example/v2/gh/owner/repo/HEAD"
    assert parse_qs(query) == {"urlpath": [RACE]}


def test_on_a_hub_a_link_leads_to_the_readers_own_server(lab, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_USER", "one")
    assert link(lab, "/user/one/") == f"http://host/hub/user-redirect/{RACE}"


@pytest.mark.parametrize("name", course.NAMES)
def test_every_labs_link_comes_back_whole(name):
    assert len({lab.name for lab in course.labs(name)}) == len(course.labs(name))
    for lab in course.labs(name):
        for label in [*lab.presets][:1]:
            course.send(lab, "preset", label)
        values, query = lab.values, urlsplit(links.make(lab, "", "/", "a.ipynb")).query
        lab.reset()
        assert len(links.follow(lab, query)) == 1 and lab.values == values
        lab.reset()
