"""Integration from the hub along each load path, and on along the blade.

The blade stands on the first path. The others end at the clevis too, so each closes a loop.
A path has a rigid link at either end: from the hub's origin to its root, and from its tip to the
blade's. A link is one point of unit weight at its far end, whose tangent is the link itself.
"""

from collections.abc import Sequence

import numpy as np

from bladecli.numerics import Array, Grid


class Tree:
    """The blade's Gauss points, and then each path's between its two links.

    `grids` and `spans` are by member: 0 is the blade, and the load paths follow it.
    `ends` holds each path's outer link. `beyond` is the exact transpose of `integral`.
    """

    def __init__(self, grids: Sequence[Grid]) -> None:
        self.grids, self.spans = grids, [slice(0, len(grids[0].points))]
        for grid in grids[1:]:
            start = self.spans[-1].stop + (2 if len(self.spans) > 1 else 1)
            self.spans.append(slice(start, start + len(grid.points)))
        self.ends = np.array([span.stop for span in self.spans[1:]], int)
        self.points = self.joined([grid.points for grid in grids], link=grids[0].edges[0])
        self.weights = self.joined([grid.weights for grid in grids], link=1.0)

    def joined(self, members: Sequence[Array], link: Array | float = 0.0) -> Array:
        """Each member's values as one array by point, with `link` at the links."""
        one = np.full((1, *members[0].shape[1:]), link)
        paths = (part for values in members[1:] for part in (one, values, one))
        return np.concatenate([members[0], *paths])

    def integral(self, values: Array) -> Array:
        """The integral from the hub to each point."""
        if not len(self.ends):
            return self.grids[0].integral(values)
        found = np.empty_like(values)
        for member, (grid, span) in enumerate(zip(self.grids, self.spans, strict=True)):
            found[span] = self._inboard(values, member) + grid.integral(values[span])
            if member:
                found[span.start - 1] = values[span.start - 1]
                found[span.stop] = self._along_path(values, member)
        return found

    def beyond(self, amounts: Array) -> Array:
        """The total outboard of each point, of values that already include their weights."""
        if not len(self.ends):
            return self.grids[0].beyond(amounts)
        found = np.empty_like(amounts)
        for member, (grid, span) in enumerate(zip(self.grids, self.spans, strict=True)):
            carried = self._outboard(amounts, member)
            found[span] = carried + grid.beyond(amounts[span])
            if member:
                found[span.stop] = carried
                found[span.start - 1] = carried + amounts[span.start - 1 : span.stop].sum(axis=0)
        return found

    def integral_at(self, values: Array, member: int, radii: Array) -> Array:
        """The integral from the hub to any radii of one member."""
        own = self.grids[member].integral_at(values[self.spans[member]], radii)
        return np.asarray(own + self._inboard(values, member))

    def beyond_at(self, amounts: Array, member: int, radii: Array, inboard: Array) -> Array:
        """The total outboard of any radii of one member. Where `inboard`, one there is in it."""
        own = self.grids[member].beyond_at(amounts[self.spans[member]], radii, inboard)
        return np.asarray(own + self._outboard(amounts, member))

    def _along_path(self, values: Array, member: int) -> Array:
        with_links = slice(self.spans[member].start - 1, self.spans[member].stop + 1)
        return np.tensordot(self.weights[with_links], values[with_links], 1)

    def _inboard(self, values: Array, member: int) -> Array | float:
        """The integral as far as a member's root."""
        if member:
            return np.asarray(values[self.spans[member].start - 1])
        return self._along_path(values, 1) if len(self.ends) else 0.0

    def _outboard(self, amounts: Array, member: int) -> Array | float:
        """The total beyond a member's tip."""
        if not member:
            return 0.0
        blade = amounts[self.spans[0]].sum(axis=0) if member == 1 else 0.0
        return np.asarray(amounts[self.spans[member].stop] + blade)
