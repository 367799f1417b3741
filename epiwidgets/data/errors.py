"""The one error about data."""

from collections.abc import Iterable


class DataError(ValueError):
    """Data cannot be read, or cannot bear a method. The message gives the cause and the way out.

    Where a file is ambiguous, `argument` names the argument of `read_cases` that settles it and
    `choices` holds the values to pass. Otherwise they are None and empty.
    """

    def __init__(
        self, *args: object, argument: str | None = None, choices: Iterable[object] = ()
    ) -> None:
        super().__init__(*args)
        self.argument = argument
        self.choices = tuple(choices)
