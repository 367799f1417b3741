"""Labs that a lesson has dropped, and that links to them still open."""

from collections.abc import Callable, Mapping
from functools import cache

from epiwidgets.ui.page.saved import Saved
from epiwidgets.ui.page.view import Message, View

from . import links
from .lab import Lab
from .view import LabView

_NOTE = (
    '<p class="ew-note">Your link leads to a lab from an earlier edition of this lesson. Here it '
    "is, and today’s lesson is above.</p>"
)


class Retired(View):
    """Shows nothing, unless the page was opened by a link to one of `labs`.

    That maps each key to a function that makes the lab, which is called only then.
    """

    def __init__(self, labs: Mapping[str, Callable[[], Lab]]) -> None:
        self.labs = {name: cache(make) for name, make in labs.items()}
        LabView.known.update(labs)
        self.show_below: Callable[[Lab], object] = lambda lab: None  # set by the host
        super().__init__(
            '<form class="ew-retired"><div data-slot="problem"></div><div data-slot="note"></div>'
            "</form>",
            {"open": self._open},
            Saved("Earlier labs", "A link to a lab that this lesson has dropped opens it here."),
        )

    def _open(self, message: Message) -> Message:
        wanted = links.lab_in(message["query"])
        if wanted not in self.labs:
            return {"slots": {}}
        lab = self.labs[wanted]()
        lab.names.add(wanted)
        self.show_below(lab)
        return {"slots": {"note": _NOTE}}
