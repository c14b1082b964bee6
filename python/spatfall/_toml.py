"""Python's values as the TOML that `--set` takes."""

import datetime
import json
import numbers
import os
from collections.abc import Iterable, Mapping

import numpy as np

from ._errors import InputError


def inline(value: object) -> str:
    match value:
        case bool() | np.bool_():
            return "true" if value else "false"
        case numbers.Integral():
            return str(int(value))
        case numbers.Real():
            return repr(float(value))
        case str() | os.PathLike():
            return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
        case datetime.datetime() if value.tzinfo is None and value.time() == datetime.time():
            return value.date().isoformat()
        case datetime.date():
            return value.isoformat()
        case Mapping():
            return "{ " + ", ".join(f"{inline(str(key))} = {inline(each)}" for key, each in value.items()) + " }"
        case Iterable() if not isinstance(value, bytes | set | frozenset):
            return "[" + ", ".join(inline(each) for each in value) + "]"
    raise InputError(f"a scenario cannot hold {value!r}\n  help: give text, a number, a date, a list or a dict")
