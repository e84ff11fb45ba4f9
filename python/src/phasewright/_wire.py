"""Messages to and from the engine's process. src/cli/pipe/channel.ts is the other end, and states the format."""

from __future__ import annotations

import json
import math
import numbers
import struct
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from io import FileIO
from typing import Any

import numpy as np

from ._errors import InputError
from ._types import Array

MAGIC = 0x31575089
EVALUATE = 0x32575089
HEADER = struct.Struct("<II")
NUMBER = struct.Struct("<d")
COMPLEX = struct.Struct("<dd")


class Disconnected(Exception):
    """The other end has gone, or sent something that is not a message."""


@dataclass(frozen=True, eq=False)
class Packed:
    """A contiguous Float64 row, to be sent in binary from where it lies. Other arrays go as JSON lists."""

    array: Array


class Batched(ABC):
    """A function that the engine asks for its values at many points at once."""

    @abstractmethod
    def at(self, axes: list[Array]) -> dict[str, Packed]:
        """`axes` has one array for each variable. Gives `re`, and `im` if there is one."""


class Message:
    """A value ready to send. Fields that are None are left out."""

    def __init__(self, value: object, on_warning: Callable[[str], object] | None = None) -> None:
        self.on_warning = on_warning
        self.functions: list[Callable[[float], complex]] = []
        self.batched: list[Batched] = []
        self._arrays: list[memoryview] = []
        text = json.dumps(self._encode(value)).encode()
        self._head = HEADER.pack(MAGIC, len(text)) + text

    def _encode(self, value: object) -> object:
        if value is None or isinstance(value, str | bool):
            return value
        if isinstance(value, dict):
            return {key: self._encode(item) for key, item in value.items() if item is not None}
        if isinstance(value, list | tuple):
            return [self._encode(item) for item in value]
        if isinstance(value, Packed):
            self._arrays.append(value.array.data.cast("B"))
            return {"$array": value.array.size}
        if isinstance(value, np.ndarray | np.bool_):
            return self._encode(value.tolist())
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Real):
            number = float(value)
            return number if math.isfinite(number) else {"$number": json.dumps(number)}
        if isinstance(value, Batched):
            self.batched.append(value)
            return {"$batched": len(self.batched) - 1}
        if callable(value):
            self.functions.append(value)
            return {"$function": len(self.functions) - 1}
        raise InputError(f"Expected a real number or text, not {value!r:.60}.")

    def send(self, pipe: FileIO) -> None:
        _write(pipe, self._head)
        for array in self._arrays:
            _write(pipe, array)


def _write(pipe: FileIO, rest: bytes | memoryview) -> None:
    try:
        while rest:
            rest = rest[pipe.write(rest) :]
    except OSError as error:
        raise Disconnected from error


def _read(pipe: FileIO, size: int) -> bytes:
    data = b""
    while len(data) < size:
        part = pipe.read(size - len(data))
        if not part:
            raise Disconnected
        data += part
    return data


def _read_array(pipe: FileIO, length: int) -> Array:
    array = np.empty(length)
    rest = array.data.cast("B")
    while rest:
        count = pipe.readinto(rest)
        if not count:
            raise Disconnected
        rest = rest[count:]
    return array


def receive(pipe: FileIO, answers: FileIO, request: Message) -> dict[str, Any]:
    """The next message. Until it comes, the engine may ask for values of the request's functions."""
    while True:
        tag, number = HEADER.unpack(_read(pipe, HEADER.size))
        if tag == MAGIC:
            break
        if tag != EVALUATE:
            raise Disconnected
        (x,) = NUMBER.unpack(_read(pipe, NUMBER.size))
        value = request.functions[number](x)
        _write(answers, COMPLEX.pack(value.real, value.imag))

    def decode(fields: dict[str, Any]) -> object:
        if "$array" in fields:
            return _read_array(pipe, fields["$array"])
        return float(fields["$number"]) if "$number" in fields else fields

    message: dict[str, Any] = json.loads(_read(pipe, number), object_hook=decode)
    if "warning" in message and request.on_warning:
        request.on_warning(message["warning"])
    if "axes" in message:
        Message(request.batched[message["batched"]].at(message["axes"])).send(answers)
    return message
