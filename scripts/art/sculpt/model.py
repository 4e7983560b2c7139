"""Models: immutable groups of solid parts and flares that are posed and joined with `+`."""

from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from typing import Callable

import numpy as np


def vector(*components):
    return np.array(components, np.float32)


def length(points):
    return np.sqrt((points * points).sum(axis=0))


def rotation(axis, degrees):
    """The right-handed rotation about axis 0 (x), 1 (y) or 2 (z)."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    plane = [(axis + 1) % 3, (axis + 2) % 3]
    matrix = np.eye(3, dtype=np.float32)
    matrix[np.ix_(plane, plane)] = [[cos, -sin], [sin, cos]]
    return matrix


@dataclass(frozen=True, eq=False)
class Part:
    """A solid of one material. Its distance function and bounds are in its own frame."""

    material: object
    distance: Callable
    low: np.ndarray
    high: np.ndarray
    axes: np.ndarray
    position: np.ndarray

    def to_local(self, points):
        return np.linalg.inv(self.axes) @ (points - self.position[:, None])

    def placed_distance(self, points):
        return self.distance(self.to_local(points)) * length(self.axes).min()

    def corners(self):
        local = np.array(list(product(*zip(self.low, self.high)))).T
        return self.axes @ local + self.position[:, None]


@dataclass(frozen=True, eq=False)
class Flare:
    """A translucent picture that faces the camera, such as a flame or a halo.

    `paint(u, v)` maps the square from -1 to 1, v up, to colours and alphas.
    `shine` is the colour it casts on the solids around it.
    """

    paint: Callable
    radius: float
    position: np.ndarray
    shine: np.ndarray | None = None
    opacity: float = 1.0
    reach: float = 0.35  # It shows through this share of its radius, so a halo wraps its source.


@dataclass(frozen=True)
class Model:
    parts: tuple = ()
    flares: tuple = ()

    def __add__(self, other):
        return Model(self.parts + other.parts, self.flares + other.flares)

    def transformed(self, matrix, shift=(0, 0, 0)):
        matrix, shift = np.asarray(matrix, np.float32), vector(*shift)
        growth = float(length(matrix).mean())
        return Model(
            tuple(
                replace(part, axes=matrix @ part.axes, position=matrix @ part.position + shift)
                for part in self.parts
            ),
            tuple(
                replace(
                    flare, radius=flare.radius * growth, position=matrix @ flare.position + shift
                )
                for flare in self.flares
            ),
        )

    def at(self, x=0, y=0, z=0):
        return self.transformed(np.eye(3), (x, y, z))

    def pitch(self, degrees):
        """Tips the top forwards."""
        return self.transformed(rotation(0, degrees))

    def yaw(self, degrees):
        """Turns the front towards +x."""
        return self.transformed(rotation(1, degrees))

    def roll(self, degrees):
        """Tips the top towards -x."""
        return self.transformed(rotation(2, degrees))

    def scaled(self, *factors):
        """Scales by one factor, or by one for each axis."""
        return self.transformed(np.eye(3) * factors)

    def mirrored(self):
        return self.scaled(-1, 1, 1)

    def paired(self):
        return self + self.mirrored()

    def around(self, count):
        """Copies spread evenly about the y axis."""
        return group(self.yaw(360 * index / count) for index in range(count))

    def made_of(self, material, sparing):
        """Changes the material of every part, except those made of `sparing`."""
        parts = (
            part if part.material is sparing else replace(part, material=material)
            for part in self.parts
        )
        return Model(tuple(parts), self.flares)

    def faded(self, opacity):
        """Makes the flares more translucent."""
        return Model(
            self.parts,
            tuple(replace(flare, opacity=flare.opacity * opacity) for flare in self.flares),
        )

    def in_front(self):
        """Shows the flares over every solid, from whichever side they are seen."""
        return Model(self.parts, tuple(replace(flare, reach=np.inf) for flare in self.flares))

    def bounds(self):
        corners = np.hstack([part.corners() for part in self.parts])
        return corners.min(axis=1), corners.max(axis=1)

    def cut(self, tool):
        """Carves the solids of `tool` out of every part."""

        def carve(part):
            def distance(points):
                placed = part.axes @ points + part.position[:, None]
                hollows = (-blade.placed_distance(placed) for blade in tool.parts)
                return reduce(np.maximum, hollows, part.distance(points))

            return replace(part, distance=distance)

        return Model(tuple(map(carve, self.parts)), self.flares)

    def embossed(self, relief, depth):
        """Raises each surface by `depth` times `relief(points)`, which lies within -1 to 1."""

        def emboss(part):
            def distance(points):
                # Relief steepens the field, so rays have to take shorter steps.
                return 0.7 * (part.distance(points) - depth * relief(points))

            return replace(part, distance=distance, low=part.low - depth, high=part.high + depth)

        return Model(tuple(map(emboss, self.parts)), self.flares)

    def melted(self, fillet):
        """Fuses all parts into one smooth solid of the first part's material."""

        def smooth_minimum(a, b):
            overlap = np.maximum(fillet - np.abs(a - b), 0)
            return np.minimum(a, b) - overlap * overlap / (4 * fillet)

        def distance(points):
            return reduce(smooth_minimum, (part.placed_distance(points) for part in self.parts))

        low, high = self.bounds()
        return solid(self.parts[0].material, distance, low - fillet / 2, high + fillet / 2)


def solid(material, distance, low, high):
    axes = np.eye(3, dtype=np.float32)
    return Model((Part(material, distance, vector(*low), vector(*high), axes, vector(0, 0, 0)),))


def group(models):
    return sum(models, Model())
