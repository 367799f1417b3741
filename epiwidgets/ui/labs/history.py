"""What a lab says about links and saved work, and its buttons that lead back to that work."""

from html import escape

from epiwidgets.ui.page.view import button

from .keeper import Keeper
from .record import Position
from .state import LINKED_GAME, LabState


def notice(lab: LabState, keeper: Keeper, news: str) -> str:
    """Return the note under the lab's title: any `news`, and where its settings came from."""
    sentences, way_back = [news], ""
    if lab.origin == "linked game":
        sentences.insert(0, LINKED_GAME)
    elif lab.shows_link:
        sentences.insert(0, "These settings came from your link.")
    if lab.origin != "own" and (own := _newest_own(keeper)):
        if lab.is_game:
            sentences.append("Your own game is kept.")
            way_back = button("back", "Back to my own game", own.name)
        else:
            sentences.append("Your own settings are kept.")
            way_back = button("back", "Back to my own settings", own.name)
    text = " ".join(filter(None, sentences))
    return f'<p class="ew-notice">{escape(text)} {way_back}</p>' if text else ""


def _newest_own(keeper: Keeper) -> Position | None:
    return next((each for each in keeper.others() if each.origin == "own"), None)


def earlier(lab: LabState, keeper: Keeper) -> str:
    """Return the folded list of the positions that were set aside, or nothing if there are none."""
    items = []
    for position in keeper.others():
        values = keeper.values_of(position)
        if lab.is_game:
            text = lab.settings(lab.first_values() | values)
        else:
            text = lab.settings(values) or "Other hidden settings"
        if position.origin != "own":
            text += " (from a link)"
        way_back = button("back", "Bring back", position.name)
        items.append(f"<li>{way_back}<span>{escape(text)}</span></li>")
    if not items:
        return ""
    heading = "Earlier games" if lab.is_game else "Earlier settings"
    return (
        f'<details class="ew-earlier"><summary>{heading} ({len(items)})</summary>'
        f"<ul>{''.join(items)}</ul></details>"
    )
