"""The command's failures, as exceptions."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from . import _native


class Error(Exception):
    """spatfall could not finish. The message is the command's, with its place and its fix."""


class InputError(Error, ValueError):
    """The fault is in the scenario, its files or the arguments."""


@contextmanager
def translated() -> Iterator[None]:
    try:
        yield
    except _native.Failure as failure:
        told = json.loads(failure.args[0])
        raise (InputError if told["bad_input"] else Error)(told["text"]) from None
