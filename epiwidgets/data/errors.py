"""The one error about data."""


class DataError(ValueError):
    """Data cannot be read, or cannot bear a method. The message gives the cause and the way out."""
