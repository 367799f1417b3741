"""The outbreak report's links and saved settings belong to the series that they were made on."""

from types import SimpleNamespace

import course
import pytest
from made_up import daily
from tabs import Storage, Tab

from epiwidgets.data import reader
from epiwidgets.data.notes import Note
from epiwidgets.labs.data_desk import Desk
from epiwidgets.labs.your_data import Report

# Italy's own first and last dates, so that settings made on it would fit Italy too.
FILE = "date,new cases\n2020-01-31,5\n2020-02-01,9\n2020-02-02,4\n2020-12-31,2\n"
WAVE = "?v=1&lab=one-wave-five-questions"


class Page:
    """Lesson 9 in a tab. Its labs open in either order, and ask for what the kernel announces."""

    def __init__(self, storage, query="", left_link=False, order=("wave", "disease")):
        self.storage, self.query, self.order = storage, query, order
        self.report, self.tabs, self.asking = Report(), {}, []
        for name in order:
            lab = getattr(self.report, name)
            send = lambda patch, name=name: self.asking.append(name)  # noqa: E731
            lab.view.host = SimpleNamespace(send=send, saves=False)
        for name in order:
            lab = getattr(self.report, name)
            self.tabs[name] = Tab(lambda lab=lab: lab, storage[name], query, left_link)
        self.settle()

    def settle(self):
        while self.asking:
            self.tabs[self.asking.pop(0)].do("refresh")
        return self

    def reloaded(self):
        left_link = any(tab.left_link for tab in self.tabs.values())
        return Page(self.storage, self.query, left_link, self.order)

    def pick(self, key):
        course.send(self.report.desk, "set", key, "bundled")
        return self.settle()

    def upload(self):
        upload(self.report.desk)
        assert self.report.desk.name.startswith("mine.csv")
        return self.settle()

    def set(self, lab, **values):
        for name, value in values.items():
            self.tabs[lab].do("set", value, name=name)
        return self.settle()

    def link(self, lab):
        patch = self.tabs[lab].do("link", origin="", base="/", path="09.html").patch
        return patch["copy"].removeprefix("/09.html")

    def notice(self, lab):
        return self.tabs[lab].slots["notice"]

    def shown(self):
        return self.report.desk.bundled, self.report.wave.values, self.report.disease.values


def upload(desk):
    piece = {"action": "upload", "file": "mine.csv", "size": len(FILE), "offset": 0}
    return desk.view.answer(piece | {"buffers": [FILE.encode()]})["slots"]


@pytest.fixture(params=[("wave", "disease"), ("disease", "wave")], ids="-".join)
def visit(request):
    """Return a function that opens the lesson in a browser with nothing saved."""

    def open_page(query=""):
        return Page({"wave": Storage(), "disease": Storage()}, query, order=request.param)

    return open_page


def on_austria(page):
    return page.pick("austria").set("wave", start="2020-02-26", end="2020-04-02")


def test_a_link_opens_its_series_on_its_dates(visit):
    made = on_austria(visit())
    assert (
        made.link("wave") == f"{WAVE}&series=austria&start=2020-02-26&end=2020-04-02&question=count"
    )
    opened = visit(made.link("wave"))
    assert opened.shown() == made.shown() and "Austria" in opened.report.page()
    assert "from your link" in opened.notice("wave") and "left out" not in opened.notice("wave")
    assert [each.read() for each in opened.storage.values()] == [None, None]


def test_a_link_to_r_brings_the_dates_that_it_rests_on(visit):
    made = on_austria(visit()).set("disease", passes="yes", mean="5")
    opened = visit(made.link("disease"))
    assert opened.shown() == made.shown()
    assert "left out" not in opened.notice("wave") + opened.notice("disease")


def test_a_link_without_a_series_is_on_italy_whatever_was_picked(visit):
    own = on_austria(visit())
    opened = Page(own.storage, f"{WAVE}&end=2020-03-25", order=own.order)
    assert "74,386 were counted" in opened.report.wave.scene().sentence
    assert own.reloaded().shown() == own.shown()


@pytest.mark.parametrize("lab", ["wave", "disease"])
def test_a_link_made_on_a_file_changes_nothing_and_says_why(visit, lab):
    made = visit().upload().set("wave", end="2020-02-02").set("disease", passes="no")
    link = made.link(lab)
    assert link.endswith("&series=own") and "without the settings" in made.tabs[lab].slots["link"]
    opened = visit(link)
    assert opened.shown() == visit().shown()
    assert "somebody’s own data" in opened.notice(lab)


@pytest.mark.parametrize("key", ["atlantis", "boarding-school-1978"])
def test_a_link_to_a_series_that_the_desk_lacks_changes_nothing(visit, key):
    opened = visit(f"{WAVE}&series={key}&end=2020-03-25")
    assert opened.shown() == visit().shown() and f"“{key}”" in opened.notice("wave")


def test_a_reload_brings_back_the_series_with_its_settings(visit):
    page = visit().pick("czechia-spring")
    assert page.reloaded().shown() == page.shown()
    on_austria(page).set("disease", mean="5")
    assert page.reloaded().shown() == page.shown()
    assert page.pick("italy").reloaded().shown() == visit().shown()


def test_a_reload_puts_nothing_from_a_file_on_italy(visit):
    page = visit().upload().set("wave", start="2020-02-01").set("disease", first="on").reloaded()
    assert page.shown() == visit().shown()
    assert "not kept" in page.notice("wave") and not page.tabs["wave"].ways_back()


def test_earlier_settings_are_offered_only_on_their_own_series(visit):
    page = on_austria(visit())
    chosen = page.shown()
    assert not page.pick("italy").tabs["wave"].ways_back()
    [name] = page.pick("austria").tabs["wave"].ways_back()
    page.tabs["wave"].do("back", name)
    assert page.settle().shown() == chosen


@pytest.mark.parametrize("key", ["italy", "austria"])
@pytest.mark.parametrize(
    ("lab", "change"), [("wave", {"end": "2020-04-09"}), ("disease", {"mean": "9"})]
)
def test_going_on_from_a_link_outlasts_a_reload(visit, key, lab, change):
    link = visit().pick(key).set("wave", start="2020-02-26", end="2020-04-02").link("disease")
    page = visit(link).set(lab, **change)
    assert page.reloaded().shown() == page.shown()
    page.pick("norway")
    assert page.notice("wave") == page.notice("disease") == ""
    assert page.reloaded().shown() == page.shown()


def test_two_tabs_can_hold_different_series(visit):
    first = on_austria(visit())
    chosen = first.shown()
    first.reloaded().pick("norway").set("wave", question="growth")
    first.tabs["wave"].do("sync")
    assert first.shown() == chosen and first.notice("wave") == ""


def test_another_series_clears_the_typed_credit():
    report, patches = Report(), []
    report.sheet.host = SimpleNamespace(send=patches.append)
    cleared = {"fields": {"answer": {"text": ""}}}
    report.wave.set(end="2020-03-25")
    assert cleared not in patches
    course.send(report.desk, "set", "austria", "bundled")
    upload(report.desk)
    assert patches.count(cleared) == 2


def read_as(monkeypatch, series, *questions):
    reading = SimpleNamespace(series=series, questions=questions, problem="")
    monkeypatch.setattr(reader.CaseFile, "read", lambda file, settings: reading)
    return upload(Desk())


def test_the_desk_lists_notes_in_their_order_and_in_a_labs_words(monkeypatch):
    notes = [Note("Pass kind='daily'.", in_a_lab="Use the menu."), "A later note."]
    slots = read_as(monkeypatch, daily([3, 1, 2], notes=notes))
    assert slots["notes"].startswith("<li>Use the menu.</li><li>A later note.</li>")


def test_a_doubt_names_its_menu_and_not_every_option(monkeypatch):
    options = {"ill": "ill", "tested": "tested"}
    doubt = reader.Question("column", "Counts", options, "ill", doubtful=True)
    slots = read_as(monkeypatch, daily([3, 1, 2]), doubt)
    assert "choose which is right under “Counts” below." in slots["problem"]
    assert "tested" not in slots["problem"] and "<span>Counts</span>" in slots["questions"]
