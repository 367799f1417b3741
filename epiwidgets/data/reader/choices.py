"""The questions that a file raises, their answers, and the notes on what was decided."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from epiwidgets.data.errors import DataError
from epiwidgets.data.reader.cells.words import fold, listed, shown

WHERE = "where:"
# Cells are stripped of spaces, so none can equal these settings.
ADD_UP = " add up"
EMPTY = " empty"
COUNT_ROWS = " count rows"


@dataclass(frozen=True)
class Question:
    """One thing that could be read another way.

    `options` maps each setting to its label. `chosen` is the setting in force, or None if open.
    If it is `doubtful`, it is only the likelier one, and someone who can be asked should be.
    """

    key: str
    label: str
    options: Mapping[str, str]
    chosen: str | None
    doubtful: bool = False


class Choices:
    """The settings of one reading, and a record of what it asked and decided.

    A `strict` reading is a programmer's: it refuses a setting that fits nothing, and its messages
    name arguments. Any other is a learner's: it ignores such a setting, and names menus.
    """

    def __init__(self, settings: Mapping[str, str], strict: bool) -> None:
        self.settings = dict(settings)
        self.strict = strict
        self.questions: dict[str, Question] = {}
        # What the file does not settle, by the key of the question that does.
        self.guesses: dict[str, str] = {}
        self._notes: list[str] = []

    @property
    def notes(self) -> list[str]:
        """All guesses in one note that leads, and then the decisions and repairs."""
        return [" ".join(self.guesses.values()), *self._notes] if self.guesses else self._notes

    def note(self, sentence: str) -> None:
        """Record a decision or a repair."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def guess(self, key: str, sentence: str, purpose: str, value: str) -> None:
        """Record what was taken for a question. Unless it was answered, say how to answer it."""
        if self.given(key, self.questions[key].options):
            self.note(sentence)
        else:
            self.guesses[key] = f"{sentence} {purpose}, {self.how(key, value)}."

    def how(self, key: str, value: str) -> str:
        """Return how to give this answer: by an argument, or in the question's menu."""
        if self.strict:
            return f"pass {key}={value!r}"
        return f"use the menu {shown(self.questions[key].label)}"

    def given(self, key: str, options: Collection[str]) -> str | None:
        """Return the option that the settings name, whatever its capitals and accents."""
        wanted = self.settings.get(key)
        if wanted is None or wanted in options:
            return wanted
        plain = fold(wanted or EMPTY)
        return next((each for each in options if self.strict and fold(each) == plain), None)

    def decide(
        self,
        key: str,
        label: str,
        options: Mapping[str, str] | list[str],
        default: str | None,
        problem: str = "",
        doubtful: bool = False,
    ) -> str:
        """Return the setting for `key`, or else `default`. Without either, raise `problem`."""
        given = self.given(key, options)
        if given is None and self.strict and key in self.settings:
            default = None
            problem = f"{shown(self.settings[key])} is not among the choices for {shown(label)}."
        chosen = given or default
        labels = {name: name for name in options} if isinstance(options, list) else options
        self.questions[key] = Question(key, label, labels, chosen, doubtful and not given)
        if chosen is None:
            raise self._with_arguments(problem, key) if self.strict else DataError(problem)
        return chosen

    def _with_arguments(self, problem: str, key: str) -> DataError:
        """Return the error that names the argument and the values which settle a question."""
        argument, options = key, self.questions[key].options
        plain = ["" if each == EMPTY else each for each in options]
        plain = [each for each in plain if each not in (ADD_UP, COUNT_ROWS)]
        if COUNT_ROWS in options and not plain:
            argument, plain = "kind", ["rows"]
        choices: list[object] = list(plain)
        if key.startswith(WHERE):
            settings = self.settings.items()
            where = {k.removeprefix(WHERE): v for k, v in settings if k.startswith(WHERE)}
            argument, choices = "where", [where | {key.removeprefix(WHERE): each} for each in plain]
        if choices:
            example = next((choice for choice in choices if choice != "sum"), choices[0])
            every = listed([*map(repr, plain)], 25)
            problem += f" Pass {argument}={example!r}, for example; the choices are {every}."
        if ADD_UP in options or (key == "repeats" and "sum" in options):
            problem += " Only if they count different people, add them up with repeats='sum'."
        if COUNT_ROWS in options and argument != "kind":
            problem += " If each row is one case, pass kind='rows'."
        return DataError(problem, argument=argument, choices=choices)
