"""The work on one tile or box, for a *layer*: values that have the same rows, and so one mesh.

The library is handed only fresh arrays, as one from another process may start at any byte.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arrays import Floats, Integers
from .._calls import TocherWarning, warn
from .._options import FitOptions
from .._surface import Surface
from ._boxes import Box
from ._request import Settings
from ._tables import ROW, having

# Each tile may have a warning of the same kind.
MOST_WARNINGS = 4


class Skeleton(NamedTuple):
    """Rows that are needed across a border, each with its tocher_tile_role."""

    table: Floats
    roles: NDArray[np.uint8]

    def where(self, kept: NDArray[np.bool_]) -> Skeleton:
        return Skeleton(self.table.compress(kept, axis=0), self.roles.compress(kept))


class Survey(NamedTuple):
    evidence: Integers
    warnings: list[str]


class Layer(NamedTuple):
    settings: Settings
    columns: tuple[int, ...]  # among the job's values
    slots: tuple[tuple[int, ...], ...]  # as in Request, for these alone
    extent: tuple[float, float, float, float]
    extremes: Floats
    label: str  # for messages, if the job has other layers

    def export_tile(self, box: Box, table: Floats) -> Skeleton:
        table = self._own(table)
        whole = Skeleton(table, np.full(len(table), _core.ROLE_SEED, np.uint8))
        return self._sift(_core.NEED_OUTSIDE, box, [whole])

    def export(self, box: Box, parts: list[Skeleton]) -> Skeleton:
        return self._sift(_core.NEED_OUTSIDE, box, parts)

    def halo(self, box: Box, parts: list[Skeleton]) -> Skeleton:
        needed = self._sift(_core.NEED_INSIDE, box, parts)
        return needed.where(~box.holds(needed.table))

    def outline(self, box: Box, parts: list[Skeleton]) -> Skeleton:
        table = np.concatenate([self._sift(_core.NEED_EVERYWHERE, box, parts).table, self.extremes])
        return Skeleton(table, np.full(len(table), _core.ROLE_RING, np.uint8))

    def survey(self, box: Box, table: Floats, halos: list[Skeleton]) -> Survey:
        rows, halo_rows = self._with_halo(box, table, halos)
        survey = self._blank_survey([])
        call = (self.settings.threads, survey.warnings.append)
        with self._labelled():
            _core.tile_survey(call, self._tile(rows), halo_rows, *self._data(rows), survey.evidence)
        return survey

    def merge(self, parts: list[Survey]) -> Survey:
        texts = dict.fromkeys(text for part in parts for text in part.warnings)
        survey = self._blank_survey(list(texts)[:MOST_WARNINGS])
        evidence = np.concatenate([part.evidence for part in parts])
        _core.tile_merge((1, None), evidence, len(self.columns), survey.evidence)
        return survey

    def conclude(self, whole: Survey) -> Integers:
        """Gives the job's warnings, once."""
        survey = self._blank_survey(list(whole.warnings))
        call = (1, survey.warnings.append)
        _core.tile_merge(call, copy(whole.evidence), len(self.columns), survey.evidence)
        for text in survey.warnings:
            _warn_client(text + self.label)
        return survey.evidence

    def fit(self, box: Box, table: Floats, halos: list[Skeleton], evidence: Integers) -> Surface:
        rows, _ = self._with_halo(box, table, halos)
        call = (self.settings.threads, None)
        with self._labelled():
            handle = _core.tile_fit(call, self._tile(rows), *self._data(rows), copy(evidence))
        return Surface._of(handle, self.settings.threads)

    def _own(self, table: Floats) -> Floats:
        return having(table, (place for places in self.slots for place in places))

    def _with_halo(self, box: Box, table: Floats, halos: list[Skeleton]) -> tuple[Floats, int]:
        halo = np.concatenate([table[:0], *(part.table for part in halos)])
        halo = halo.compress(~box.holds(halo), axis=0)
        # Each row once, and in the frame's order, which duplicates="first" goes by.
        halo = halo.take(np.unique(halo[:, ROW], return_index=True)[1], axis=0)
        return np.concatenate([self._own(table), halo]), len(halo)

    def _sift(self, need: int, box: Box, parts: list[Skeleton]) -> Skeleton:
        table = np.concatenate([part.table for part in parts])
        roles = np.concatenate([part.roles for part in parts])
        call = (self.settings.threads, None)
        with self._labelled():
            _core.tile_sift(call, self._tile(table), need, box, self.settings.rings, roles)
        return Skeleton(table, roles).where(roles > 0)

    def _tile(self, table: Floats) -> _core._Tile:
        points, numbers = np.ascontiguousarray(table[:, :2]), table[:, ROW].astype(np.int64)
        return points, numbers, self.extent, self.settings.max_edge, self.settings.rescale

    def _data(self, table: Floats) -> tuple[Floats, FitOptions]:
        options, slots = self.settings.options, np.array(self.slots)
        schemes, slopes = (
            names and tuple(names[column] for column in self.columns)
            for names in (options.column_schemes, options.column_slopes)
        )
        return table.take(slots[:, 0], axis=1), options._replace(
            column_schemes=schemes,
            column_slopes=slopes,
            lower=copy(options.lower),
            upper=copy(options.upper),
            gradients=None if options.gradients is None else table.take(slots[:, 1:3], axis=1),
            hessians=None if options.hessians is None else table.take(slots[:, -3:], axis=1),
        )

    def _blank_survey(self, warnings: list[str]) -> Survey:
        _, items = _core.tile_plan((1, None), FitOptions(), len(self.columns))
        return Survey(np.empty(items, np.int64), warnings)

    @contextmanager
    def _labelled(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise ValueError(f"{error}{self.label}") from None


def name_methods(layer: Layer, box: Box, *tile: Any) -> list[dict[str, Any]]:
    handle = layer.fit(box, *tile)._handle
    return [
        {name: fact for name, fact, _ in _core.surface_facts((1, None), handle, c, _core.BASICS)}
        for c in range(len(layer.columns))
    ]


def _warn_client(text: str) -> None:
    """A cluster's worker would otherwise keep the warning to its own log."""
    distributed = sys.modules.get("distributed")
    if distributed:
        distributed.warn(text, TocherWarning)
    else:
        warn(text)
