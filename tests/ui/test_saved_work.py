"""Links, reloads, second tabs and starting again never lose what was saved of a lab."""

import copy

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule
from tabs import Storage, Tab

from epiwidgets import ui
from epiwidgets.ui.labs.keeper import MOST_EARLIER

SCENE = ui.Scene([ui.Panel(ui.Axis("x", 0, 1), ui.Axis("y", 0, 1), [])], "So.")
LINKED = 9  # a digit that no move writes, so that a game shows by itself where it came from


def game():
    """A game whose state is the digits of all the moves so far."""
    controls = [ui.Slider("size", "Size", 1, 1, 5), ui.State("moves", "Moves", 0, high=10**15)]
    moves = {str(n): lambda moves, n=n, **_: {"moves": 10 * moves + n} for n in (1, 2)}
    return ui.Lab("Game", controls, lambda size, moves: SCENE, moves=moves, key="game")


def dial():
    return ui.Lab("Dial", [ui.Slider("size", "Size", 1, 1, 99)], lambda size: SCENE, key="dial")


def verdict(tab):
    task = ui.Reach(question="?", explanation="", lab=tab.lab, goal=lambda: None, solution={})
    return task.check()


def position(tab):
    return tuple(tab.lab.values.values())


def played(*moves):
    tab = Tab(game, Storage())
    for move in moves:
        tab.do("move", move)
    return tab


TAB = st.sampled_from([0, 1])


class TwoTabs(RuleBasedStateMachine):
    """A saved position may vanish only by a move or a slide that was made from that position."""

    def __init__(self):
        super().__init__()
        self.storage = Storage()
        self.tabs = [Tab(game, self.storage), Tab(game, self.storage)]
        self.start = self.latest = position(self.tabs[0])
        self.owed = set()
        self.went_on_from = [None, None]
        self.checked = None

    def act(self, index, late, *message, goes_on=False, **more):
        self.deliver(index)
        tab = self.tabs[index]
        self.went_on_from[index] = position(tab) if goes_on else None
        tab.send(*message, **more)
        if not late:
            self.deliver(index)

    @rule(index=TAB)
    def deliver(self, index):
        tab = self.tabs[index]
        if tab.under_way is not None and tab.receive():
            if self.went_on_from[index] == self.latest:
                self.owed.discard(self.latest)
            self.latest = position(tab)
            self.owed.add(self.latest)

    @rule(index=TAB, move=st.sampled_from("12"), late=st.booleans())
    def move(self, index, move, late):
        self.act(index, late, "move", move, goes_on=True)

    @rule(index=TAB, size=st.integers(1, 5), late=st.booleans())
    def slide(self, index, size, late):
        self.act(index, late, "slide", size, name="size", goes_on=True)

    @rule(index=TAB, action=st.sampled_from(["reset", "undo", "sync"]), late=st.booleans())
    def press(self, index, action, late):
        self.act(index, late, action)

    @rule(index=TAB, which=st.integers(0, 3))
    def bring_back(self, index, which):
        self.deliver(index)
        if ways := self.tabs[index].ways_back():
            self.act(index, False, "back", ways[which % len(ways)])

    @rule(index=TAB)
    def resize(self, index):
        self.act(index, False, "open", 400)

    @rule(index=TAB)
    def reload(self, index):
        self.tabs[index] = self.tabs[index].reloaded()

    @rule(
        index=TAB, query=st.sampled_from(["", "&size=3", f"&moves={LINKED}", f"&moves=1{LINKED}"])
    )
    def follow_a_link(self, index, query):
        self.tabs[index] = Tab(game, self.storage, f"?v=1&lab=game{query}")

    @invariant()
    def a_new_tab_opens_on_the_latest_work_and_leads_back_to_all_the_rest(self):
        if self.checked == (self.storage.text, self.latest):
            return
        self.checked = self.storage.text, self.latest
        tab = Tab(game, copy.copy(self.storage))
        assert position(tab) == self.latest
        found = {self.start, self.latest} | {position(tab.do("back", b)) for b in tab.ways_back()}
        assert self.owed <= found

    @invariant()
    def only_a_game_of_ones_own_is_judged(self):
        for tab in self.tabs:
            if str(LINKED) in str(tab.lab.values["moves"]):
                assert verdict(tab).outcome == "unclear"
            elif tab.lab.values["moves"]:
                assert verdict(tab).outcome == "right"


TestTwoTabs = TwoTabs.TestCase
TestTwoTabs.settings = settings(max_examples=150, stateful_step_count=MOST_EARLIER)


def test_a_link_saves_nothing_and_offers_the_way_back():
    own = played("1", "2")
    before = own.storage.text
    linked = Tab(game, own.storage, "?v=1&lab=game&moves=9")
    assert position(linked) == (1, 9) and own.storage.text == before
    assert "does not count" in linked.slots["notice"]
    [way_back] = linked.ways_back("notice")
    assert position(linked.do("back", way_back).reloaded()) == (1, 12)
    assert linked.slots["notice"] == "" and verdict(linked).outcome == "right"


def test_a_change_after_a_link_is_there_at_the_plain_address_and_so_is_the_way_back():
    own = Tab(dial, Storage()).do("slide", 5, name="size")
    Tab(dial, own.storage, "?v=1&lab=dial&size=7").do("slide", 8, name="size")
    plain = Tab(dial, own.storage)
    assert position(plain) == (8,)
    assert position(plain.do("back", *plain.ways_back("notice"))) == (5,)


def test_settings_from_a_link_earn_a_task_only_once_the_learner_has_set_the_lab():
    tab = Tab(dial, Storage(), "?v=1&lab=dial&size=7")
    assert "Set it yourself" in verdict(tab).reply
    assert verdict(tab.do("slide", 8, name="size")).outcome == "right"


def test_a_move_in_a_stale_tab_is_not_made_and_the_tab_says_why():
    stale = played("1")
    Tab(game, stale.storage).do("move", "2")
    assert position(stale.do("move", "1")) == (1, 12)
    assert "another tab" in stale.slots["notice"]
    assert position(stale.do("move", "1").reloaded()) == (1, 121)
    assert stale.slots["notice"] == ""


def test_undo_brings_back_the_game_and_its_kept_curves():
    tab = played("1", "2").do("keep").do("reset")
    assert position(tab) == (1, 0) and "Undo" in tab.slots["undo"]
    assert position(tab.do("undo").reloaded()) == (1, 12)
    assert list(tab.lab.kept()) == ["A"] and tab.slots["undo"] == tab.slots["earlier"] == ""


def test_only_the_oldest_positions_go_when_there_are_too_many():
    tab = Tab(dial, Storage())
    for size in range(2, MOST_EARLIER + 7):
        tab.do("slide", size, name="size").do("reset")
    sizes = [int(each["changes"]["size"][1]) for each in tab.storage.read()["earlier"]]
    assert sizes == list(range(MOST_EARLIER + 6, 6, -1))


# As released. These must open for ever.
VERSION_1 = {"version": 1, "changes": {"size": ["1", "3"], "moves": ["0", "12"]}}
VERSION_2 = {
    "version": 2,
    "changes": {"size": ["1", "3"], "moves": ["0", "121"]},
    "origin": "own",
    "earlier": [{"changes": {"moves": ["0", "9"]}, "origin": "linked game"}],
}


def test_version_1_opens_and_is_written_as_version_2():
    tab = Tab(game, Storage(VERSION_1))
    assert position(tab) == (3, 12) and verdict(tab).outcome == "right"
    assert tab.storage.read() == VERSION_1
    assert tab.do("move", "1").storage.read() == VERSION_2 | {"earlier": []}


def test_version_2_opens():
    tab = Tab(game, Storage(VERSION_2))
    assert position(tab) == (3, 121) and "(from a link)" in tab.slots["earlier"]
    assert position(tab.do("back", *tab.ways_back())) == (1, 9)
    assert verdict(tab).outcome == "unclear"


def test_what_version_1_saved_on_a_links_page_opens_there_and_is_offered_elsewhere():
    record = {"version": 1, "changes": {"moves": ["9", "91"]}}
    assert position(Tab(game, Storage(record), "?v=1&lab=game&size=4&moves=9")) == (4, 91)
    plain = Tab(game, Storage(record))
    assert position(plain) == (1, 0)
    assert position(plain.do("back", *plain.ways_back())) == (1, 91)
    assert verdict(plain).outcome == "unclear"


def test_a_record_of_a_newer_release_is_left_alone():
    newer = VERSION_2 | {"version": 3}
    tab = Tab(game, Storage(newer)).do("move", "1")
    assert position(tab) == (1, 1) and tab.storage.read() == newer


@pytest.mark.parametrize(
    "record",
    [[1], "text", {"version": 2}, {"version": 2, "changes": [], "earlier": [7, {"changes": 1}]}],
)
def test_a_damaged_record_does_not_stop_the_lab(record):
    assert position(Tab(game, Storage(record)).do("move", "1").reloaded()) == (1, 1)
