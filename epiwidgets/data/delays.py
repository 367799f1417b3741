"""Counts that are dated by an event before the report, and so are still growing on the last dates.

The counts alone cannot show this, but the header of the dates often does.
"""

import re

from epiwidgets.data.notes import Note

LAST_ROWS_MENU = "Take the last counts as"
DELAYED = "delayed"  # the key of the note

_EVENTS = {
    "the onset of illness": re.compile(
        "onset|symptom|sympt[oô]me|s[ií]ntom|erkrank|refdatum|insjukn|заболев|симптом|"
        "発症|発病|發病|发病|발병"
    ),
    "the day of the specimen": re.compile(
        "specimen|sampl|swab|collection|probe|muestra|coleta|pr[ée]l[èe]v|preliev|provtag|"
        "забор|検体|採取|採檢|采样|검체"
    ),
}


def delay_note(header: str) -> Note | None:
    """Return a warning if this header of dates speaks of onset or of a specimen."""
    for event, words in _EVENTS.items():
        if words.search(header.lower()):
            warning = (
                f"The counts are dated by {event}. Reports come later than that, so the last days "
                "are incomplete unless the outbreak is long over, and a fall there may not be real."
            )
            return Note(
                f"{warning} If you know how complete they are, use series.completed([0.9, 0.7, "
                "0.5]) with your own shares. If they are all in, use series.completed([]).",
                DELAYED,
                in_a_lab=f"{warning} If they are all in, say so under “{LAST_ROWS_MENU}”.",
            )
    return None
