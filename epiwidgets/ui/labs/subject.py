"""The data that several labs share, and that their links and saved settings therefore name."""

from collections.abc import Callable, Collection, Sequence

from .state import LabState

OWN = "own"  # the key of a learner's own data, which nothing stores
_OWN_LINK = (
    "This link was made on somebody’s own data, which a link cannot hold. So it has changed "
    "nothing here."
)
_UNKNOWN_LINK = (
    "This link was made on data, “{key}”, that this course does not have. So it has changed "
    "nothing here."
)
_OWN_IS_GONE = (
    "Your own data are not kept between visits, so this lab shows the lesson’s. Upload or paste "
    "yours again to go on."
)


class Subject:
    """What some `labs` are about. It is chosen outside them, and their settings suit it alone.

    Links and records hold its key as their `field`, unless that is the `first`. `bring` puts any
    of the `keys` in place, and gives the labs their controls for it.

    Each lab rests on those before it, so its link holds their settings too. No two of them may
    therefore have a control of the same name.
    """

    def __init__(
        self,
        field: str,
        first: str,
        keys: Collection[str],
        bring: Callable[[str], None],
        labs: Sequence[LabState],
    ) -> None:
        self.field = field
        self.first = first
        self.key = first
        self.labs = labs
        self.on_chosen: list[Callable[[], None]] = []
        self.on_saved: list[Callable[[], None]] = []
        self._keys = keys
        self._bring = bring
        self._is_settled = False  # by a link, a record or the learner
        self._is_chosen = False  # by the learner

    def choose(self, key: str) -> None:
        """Take note that the learner has put other data in place, unless `bring` did that."""
        if key != self.key or key == OWN:
            self.key = key
            self._is_settled = self._is_chosen = True
            for listener in self.on_chosen:
                listener()

    def follow(self, key: str) -> str:
        """Bring up what a link was made on, or return why that cannot be done."""
        if key == OWN:
            return _OWN_LINK
        if key not in self._keys:
            return _UNKNOWN_LINK.format(key=key[:60])
        if not self._is_chosen:
            self._settle(key)
        return ""

    def restore(self, key: str) -> str:
        """Bring back the last visit's data unless others are in place, and return any note."""
        if self._is_settled:
            return ""
        if key == OWN:
            return _OWN_IS_GONE
        if key in self._keys:
            self._settle(key)
        return ""

    def _settle(self, key: str) -> None:
        self._is_settled = True
        if key != self.key:
            self.key = key
            self._bring(key)

    def up_to(self, lab: LabState) -> Sequence[LabState]:
        """Return the labs on which this one rests, and then itself."""
        return self.labs[: self.labs.index(lab) + 1]
