"""The questions that a file raises, their answers, and the notes on what was decided."""

from collections.abc import Mapping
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


class Unsettled(DataError):
    """A question without an answer. Its message is for a learner, and names no argument."""

    def __init__(self, problem: str, question: Question) -> None:
        super().__init__(problem)
        self.question = question


class Choices:
    """The settings of one reading, and a record of what it asked and decided.

    A `strict` reading refuses a setting that fits nothing; any other ignores it.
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
        if not self.guesses:
            return self._notes
        return [" ".join(self.guesses.values()), *self._notes]

    def note(self, sentence: str) -> None:
        """Record a decision or a repair."""
        if sentence not in self._notes:
            self._notes.append(sentence)

    def guess(self, key: str, sentence: str, purpose: str, value: str) -> None:
        """Record what was taken for a question that was decided, and how to settle it.

        A programmer is told to pass `value` for that `purpose`, and a learner to use the menu.
        """
        question = self.questions[key]
        if self.given(key, question.options):
            self.note(sentence)
        elif self.strict:
            self.guesses[key] = f"{sentence} {purpose}, pass {key}={value!r}."
        else:
            self.guesses[key] = f"{sentence} {purpose}, use the menu {shown(question.label)}."

    def hint(self, argument: str, value: str) -> str:
        """Return the argument that a programmer would pass, in brackets. A page has menus."""
        return f" ({argument}={value!r})" if self.strict else ""

    def given(self, key: str, options: Mapping[str, str]) -> str | None:
        """Return the option that the settings name, whatever its capitals and accents."""
        wanted = self.settings.get(key)
        if wanted is None or wanted in options:
            return wanted
        if not self.strict:
            return None
        plain = fold(wanted or EMPTY)
        return next((option for option in options if fold(option) == plain), None)

    def decide(
        self,
        key: str,
        label: str,
        options: Mapping[str, str],
        default: str | None,
        problem: str = "",
        note: str = "",
        doubtful: bool = False,
    ) -> str:
        """Return the setting for `key`, or else `default` with its `note`, or raise `problem`."""
        given = self.given(key, options)
        refused = given is None and self.strict and key in self.settings
        chosen = default if given is None and not refused else given
        question = self.questions[key] = Question(
            key, label, options, chosen, doubtful and not given
        )
        if refused:
            wanted = shown(self.settings[key])
            raise Unsettled(f"{wanted} is not among the choices for {shown(label)}.", question)
        if chosen is None:
            raise Unsettled(problem, question)
        if given is None and note:
            self.note(note)
        return chosen


def with_arguments(error: Unsettled, where: Mapping[str, object]) -> DataError:
    """Return the error for a programmer: it names the argument and the values that settle it."""
    argument, options = error.question.key, error.question.options
    plain = ["" if option == EMPTY else option for option in options]
    plain = [option for option in plain if option not in (ADD_UP, COUNT_ROWS)]
    choices: list[object] = list(plain)
    if argument.startswith(WHERE):
        name = argument.removeprefix(WHERE)
        others = {key: value for key, value in where.items() if fold(key) != fold(name)}
        argument, choices = "where", [{**others, name: option} for option in plain]
    extra = ""
    if ADD_UP in options or (argument == "repeats" and "sum" in options):
        extra = " Only if they count different people, add them up with repeats='sum'."
    if COUNT_ROWS in options:
        if choices:
            extra = " If each row is one case, pass kind='rows'."
        else:
            argument, choices, plain = "kind", ["rows"], ["rows"]
    message = str(error)
    if choices:
        example = next((choice for choice in choices if choice != "sum"), choices[0])
        message += f" Pass {argument}={example!r}"
        message += f", for example; the choices are {listed([*map(repr, plain)], 25)}."
    return DataError(message + extra, argument=argument, choices=choices)
