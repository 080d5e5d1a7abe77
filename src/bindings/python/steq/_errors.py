"""Exceptions and warnings."""

import sys
import warnings
from types import FrameType


class Error(Exception):
    """Any failure that steq reports."""


class InputError(Error, ValueError):
    """A malformed model, table or prior."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class ArgumentError(Error, ValueError):
    """A name or number that is not allowed."""


class MoveError(Error, ValueError):
    """A move or an order that does not apply, or knowledge that no member agrees with."""


class LimitError(Error):
    """Past a limit on size, or on memory."""


class ScoreError(Error):
    """A score gave no finite number."""


class StoppedError(Error):
    """The budget ended a job that has no partial result."""


class Note(UserWarning):
    """What was read, guessed or left out."""


class DataWarning(UserWarning):
    """Something in the input may not be what was meant."""


class IncompleteWarning(UserWarning):
    """A result was cut short: it is a bound, or a part of the whole."""


def warn(message: str, category: type[Warning]) -> None:
    """Warns at the line that called into the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
