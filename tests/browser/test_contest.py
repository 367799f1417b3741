import pytest
from hands import Finger, Mouse
from pages import CLASHES, PHONE, open_lesson, settled
from playwright.sync_api import expect

from epiwidgets.labs.forecasts import rounds


def press(game, move):
    settled(game)
    game.get_by_role("button", name=move).press("Enter")
    settled(game)


def drawn(game):
    names = rounds.Guess._fields
    return [float(game.locator(f"[type=text][name={name}]").input_value()) for name in names]


@pytest.mark.parametrize(("hand", "screen"), [(Mouse, {}), (Finger, PHONE)])
def test_a_drawn_forecast_is_scored_once_and_outlives_a_reload(new_page, server, hand, screen):
    page = new_page(**screen)
    open_lesson(page, server.page("10-forecasts"))
    game = page.locator(".ew-lab[data-name=contest]")
    handles = game.locator(".ew-handle")
    expect(handles).to_have_count(3)
    for handle, to in zip(handles.all(), (0.8, 1.0, -0.2), strict=True):
        hand(page).drag(handle, (0.5, 0.5), (0.5, to))
        settled(game)
    guess = rounds.Guess(*drawn(game))
    assert guess.second < guess.first < 1 and guess.band > 1.5
    press(game, "That is my forecast")
    score = f"You: {rounds.total((guess,), 'you')} points lost"
    expect(game).to_contain_text(score)
    expect(handles).to_have_count(0)
    assert game.locator(".ew-plot").evaluate(CLASHES) == []

    page.reload()
    expect(game).to_contain_text(score)
    expect(game.get_by_role("slider", name="Week 2")).to_be_disabled()
    expect(game.get_by_role("button", name="That is my forecast")).to_be_disabled()
    press(game, "That is my forecast")
    expect(game).to_contain_text(score)
    press(game, "Next round")
    expect(game).to_contain_text("Round 2 of 10")
    expect(handles).to_have_count(3)
    press(game, "Start again")
    expect(game).to_contain_text("Round 1 of 10")
