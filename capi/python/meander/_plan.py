"""Moving arrays to the ranks of their parts."""

import ctypes
import math
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import plain, row_offsets, vector
from ._library import call, checking, library, take


class Plan:
    """Takes each item to the rank of its part. From `Partitioner.plan`, which must stay open.

    This rank has `before` items, and `after` once they have moved. They are then
    ordered by the rank they were on, and by their index there.
    """

    def __init__(self, handle: ctypes.c_void_p, parts: ArrayLike) -> None:
        with checking(handle):
            targets = vector("parts", parts, np.int32)
        self._handle, self._plan = handle, ctypes.c_void_p()
        call("plan_create", handle, len(targets), targets, ctypes.byref(self._plan))
        weakref.finalize(self, library.meander_plan_destroy, self._plan)
        counts = np.empty(4, np.int64)
        call("plan_counts", self._plan, counts)
        self.before, self.after, self._exports, self._imports = map(int, counts)

    def parts(self) -> NDArray[np.int32]:
        """The part of each item after the move."""
        parts = np.empty(self.after, np.int32)
        call("plan_parts", self._plan, parts)
        return parts

    def exports(self) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        """The indices, before the move, of the items that leave, and where they go."""
        return self._transfers("plan_exports", self._exports)

    def imports(self) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        """The indices, after the move, of the items that arrive, and where they come from."""
        return self._transfers("plan_imports", self._imports)

    def move(self, values: ArrayLike, *, back: bool = False) -> NDArray[Any]:
        """Returns the moved items, which lie along the first axis. Collective.

        All ranks give the same dtype and the same other axes, even with no items.
        """
        sent, received = self._counts(back)
        with checking(self._handle):
            src = plain(values)
            if len(src) != sent:
                raise ValueError(f"the array has {len(src)} items in place of {sent}")
        dst = np.empty((received, *src.shape[1:]), src.dtype)
        call("move", self._handle, self._plan, int(back), _item_size(src), src, dst)
        return dst

    def move_varying(
        self, offsets: ArrayLike, values: ArrayLike, *, back: bool = False
    ) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """`move` where item i is values[offsets[i]:offsets[i+1]]; returns both. Collective."""
        sent, received = self._counts(back)
        with checking(self._handle):
            src = plain(values)
            rows = row_offsets(offsets, sent, len(src))
        new_rows, memory = np.empty(received + 1, np.int64), ctypes.c_void_p()
        call("move_varying", self._handle, self._plan, int(back), _item_size(src), rows, src,
             new_rows, ctypes.byref(memory))
        return new_rows, take(memory, (int(new_rows[-1]), *src.shape[1:]), src.dtype)

    def _counts(self, back: bool) -> tuple[int, int]:
        return (self.after, self.before) if back else (self.before, self.after)

    def _transfers(self, function: str, count: int) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        items, ranks = np.empty(count, np.int64), np.empty(count, np.int32)
        call(function, self._plan, items, ranks)
        return items, ranks


def _item_size(array: NDArray[Any]) -> int:
    return array.itemsize * math.prod(array.shape[1:])
