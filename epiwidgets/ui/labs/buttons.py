"""Which of a lab's buttons would do nothing now. The page shows those as disabled."""

from .games import Move
from .state import LabState, Values

# A value that was typed and refused holds these up, since they would use the old value.
NEED_RIGHT_VALUES = ("move", "pick", "keep", "save", "link")


def disabled(lab: LabState) -> list[str]:
    """Return each such button as its action, or as its action and its value."""
    found: list[str] = []
    if lab.refused:
        found += NEED_RIGHT_VALUES
    elif lab.values == lab.first_values() and not lab.kept_curves:
        found.append("reset")
    if lab.is_kept():
        found.append("keep")
    for label, preset in lab.presets.items():
        if not callable(preset) and _changes_nothing(lab, preset):
            found.append(f"preset {label}")
    for label, move in lab.moves.items():
        if isinstance(move, Move) and _changes_nothing(lab, move):
            found.append(f"move {label}")
    return found


def _changes_nothing(lab: LabState, change: Values | Move) -> bool:
    try:
        values = change(**lab.values) if isinstance(change, Move) else change
        return all(
            lab.control(name).check(value) == lab.values[name] and name not in lab.refused
            for name, value in values.items()
        )
    except Exception:  # then pressing the button says what is wrong
        return False
