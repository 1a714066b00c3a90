"""What a call returns."""

import ctypes
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._cuts import Cuts
from ._library import Status, call


class Summary(ctypes.Structure):
    """meander_summary."""

    _fields_ = [
        ("imbalance", ctypes.c_double), ("parts", ctypes.c_int32), ("empty_parts", ctypes.c_int32),
        ("unavoidable", ctypes.c_int32), ("disconnected_parts", ctypes.c_int32),
        ("edge_cut", ctypes.c_double), ("volume", ctypes.c_int64), ("moved_points", ctypes.c_int64),
        ("moved_weight", ctypes.c_double), ("moved_floor", ctypes.c_double),
    ]


@dataclass(frozen=True, eq=False)
class Result:
    """A partition. `parts` and `positions` are this rank's; the rest is the same on all."""

    parts: NDArray[np.int32]
    positions: NDArray[np.int64] | None  # places on the curve, if asked for
    loads: NDArray[np.float64]
    imbalance: float
    empty_parts: int
    unavoidable: bool  # no ranges of the curve can meet the tolerance
    moved_points: int
    moved_weight: float
    moved_floor: float  # the weight by which the parts exceeded their limit before
    cuts: Cuts | None  # None where the parts are not ranges of the curve


@dataclass(frozen=True, eq=False)
class Quality:
    """The measures of a partition. Without a graph, those of the cut are 0 or empty."""

    loads: NDArray[np.float64]
    imbalance: float
    empty_parts: int
    edge_cut: float
    volume: int
    disconnected_parts: int
    neighbors: NDArray[np.int64]  # of each part, the number of others that it touches
    pieces: NDArray[np.int64]


def _balance(handle: ctypes.c_void_p) -> tuple[Summary, NDArray[np.float64]]:
    summary = Summary()
    call("get_summary", handle, ctypes.byref(summary))
    loads = np.empty(summary.parts)
    call("get_loads", handle, summary.parts, loads)
    return summary, loads


def last_result(
    handle: ctypes.c_void_p, parts: NDArray[np.int32], positions: NDArray[np.int64] | None = None
) -> Result:
    s, loads = _balance(handle)
    cuts = ctypes.c_void_p()
    has_cuts = call("get_cuts", handle, ctypes.byref(cuts), unless=Status.NO_CUTS)
    return Result(parts, positions, loads, s.imbalance, s.empty_parts, bool(s.unavoidable),
                  s.moved_points, s.moved_weight, s.moved_floor, Cuts(cuts) if has_cuts else None)


def last_quality(handle: ctypes.c_void_p) -> Quality:
    s, loads = _balance(handle)
    neighbors, pieces = np.empty((2, s.parts), np.int64)
    if not call("get_connectivity", handle, s.parts, neighbors, pieces, unless=Status.NO_RESULT):
        neighbors, pieces = neighbors[:0], pieces[:0]
    return Quality(loads, s.imbalance, s.empty_parts, s.edge_cut, s.volume, s.disconnected_parts,
                   neighbors, pieces)
