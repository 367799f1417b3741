"""A link, or the settings that a browser kept, brings a lab back as it stood."""

import json
import re
from collections import Counter
from urllib.parse import parse_qs

import numpy as np
import pytest
from released import frozen, private


def pages_with(file):
    return pytest.mark.parametrize("page", frozen.pages_with(file), ids=str)


def plain(values):
    """Return values as JSON holds them."""

    def written(value):
        return value.item() if isinstance(value, np.number) else str(value)

    return json.loads(json.dumps(values, default=written))


def assert_holds(lab, values):
    assert plain({name: lab.values[name] for name in values}) == values, lab.name


class Browser:
    """Opens the labs of a page. The page is run again only for a lab that was opened before."""

    def __init__(self, page):
        self.page = page
        self.runs = []
        self.visits = Counter()

    def _unopened(self, name):
        if self.visits[name] == len(self.runs):
            self.runs.append(self.page.run())
        shown = private.labs_on(self.runs[self.visits[name]], f"?v=1&lab={name}")
        [lab] = [lab for lab in shown if name in private.link_names(lab)]
        self.visits.update(set(private.link_names(lab)))
        return lab

    def follow(self, query):
        """Open the page by a link, and return the lab that takes it."""
        [name] = parse_qs(query)["lab"]
        lab = self._unopened(name)
        slots = lab.view.answer({"action": "open", "value": 880, "query": query})["slots"]
        assert re.search("came from (your|a) link", slots["notice"]), query
        assert "left out" not in slots["notice"], query
        assert slots["problem"] == "", query
        return lab

    def come_back(self, name, stored):
        """Open the page with a lab's stored settings, and return that lab."""
        lab = self._unopened(name)
        assert private.settings_name(lab) == name
        patch = lab.view.answer({"action": "open", "value": 880, "stored": stored})
        assert patch["slots"]["problem"] == "", name
        return lab


@pages_with("labs.jsonl")
def test_every_link_opens_its_lab_with_its_values(page):
    browser = Browser(page)
    for record in page.records("labs.jsonl"):
        for link in record["links"]:
            lab = browser.follow(link["query"])
            assert_holds(lab, link["values"])
        assert set(record["formerly"]) <= set(private.link_names(lab))
        for name, ends in record["controls"].items():
            control = lab.control(name)
            assert [control.stored(control.restore(text)) for text in ends] == ends, lab.name


@pytest.mark.parametrize(
    "page",
    [
        page
        for page in frozen.pages_with("labs.jsonl")
        if any("stored" in record for record in page.records("labs.jsonl"))
    ],
    ids=str,
)
def test_stored_settings_come_back(page):
    browser = Browser(page)
    for record in page.records("labs.jsonl"):
        if "stored" in record:
            lab = browser.come_back(record["lab"], record["stored"])
            assert_holds(lab, record["links"][-1]["values"])


@pages_with("games.jsonl")
def test_a_game_comes_back_from_its_link_and_from_the_browser(page):
    browser = Browser(page)
    for game in page.records("games.jsonl"):
        for lab in browser.follow(game["query"]), browser.come_back(game["lab"], game["stored"]):
            assert_holds(lab, game["values"])
            assert lab.scene().sentence == game["sentence"], (lab.name, game["played"])
