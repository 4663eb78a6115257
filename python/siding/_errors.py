"""What the package raises, and what it warns of."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Result


class Error(Exception):
    """The command failed. If solve had a result all the same, as when a disk is full, it is in `result`."""

    result: Result | None = None


class InputError(Error, ValueError):
    """An input or an argument is bad. The message names the place and the cause."""


class Note(UserWarning):
    """The command skipped or assumed something, such as a cancelled ship."""
