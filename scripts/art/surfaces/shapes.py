"""The texel grid and the shapes drawn on it.

Lengths are in texels, x to the right and y down. A shape is a field of depths: how far each
sample lies inside its outline, negative outside. Shapes therefore grow by addition, join by
maximum and intersect by minimum, and their depth doubles as a bevel.
"""

from functools import reduce
from itertools import pairwise

import numpy as np

import noise

SIZE = 128
MIDDLE = SIZE // 2
OVERSAMPLE = 3
GRID = (SIZE * OVERSAMPLE,) * 2
Y, X = (np.indices(GRID, np.float32) + 0.5) / OVERSAMPLE
FROM_AXIS = np.abs(X - MIDDLE)
# Drawing `at=FROM_CENTRE` repeats a shape in all four quarters.
FROM_CENTRE = (FROM_AXIS, np.abs(Y - MIDDLE))
TO_BORDER = MIDDLE - np.maximum(*FROM_CENTRE)


def clouds(rng, size, roughness=0.6, stretch=(1, 1)):
    """Tileable noise with features about `size` texels across."""
    return noise.fractal(rng, GRID, size * OVERSAMPLE, roughness, stretch)


def soften(field, radius):
    """Blur by `radius` texels."""
    return noise.blur(field, radius * OVERSAMPLE)


def shift(field, right, down, order=1):
    """Move a field by a number of texels that may differ for every sample."""
    return noise.warp(field, -down * OVERSAMPLE, -right * OVERSAMPLE, order)


def cells(rng, counts, jitter=0.9, stretch=(1, 1)):
    """Irregular tileable cells, as each sample's cell number and its depth in that cell."""
    labels, depth = noise.voronoi(noise.scatter(rng, GRID, counts, jitter), GRID, stretch)
    return labels, depth / OVERSAMPLE


def cover(shape):
    """How much of each sample the shape covers, from 0 to 1."""
    return np.clip(shape * OVERSAMPLE + 0.5, 0, 1)


def repeat(coordinate, period, origin=0):
    """Signed distance to the nearest of the marks set every `period` from `origin`."""
    return (coordinate - origin + period / 2) % period - period / 2


def polar(x, y):
    """Distance and angle of every sample about a point."""
    return np.hypot(X - x, Y - y), np.arctan2(Y - y, X - x)


def union(*shapes):
    return reduce(np.maximum, shapes)


def overlap(*shapes):
    return reduce(np.minimum, shapes)


def outline(shape, width):
    """A band along the shape's edge."""
    return width / 2 - np.abs(shape)


def mirrored(shape):
    """The shape together with its reflection in the vertical axis."""
    return union(shape, shape[:, ::-1])


def band(coordinate, start, end):
    return np.minimum(coordinate - start, end - coordinate)


def box(left, top, right, bottom):
    return np.minimum(band(X, left, right), band(Y, top, bottom))


def disc(x, y, radius, at=(X, Y)):
    return radius - np.hypot(at[0] - x, at[1] - y)


def diamond(x, y, half_width, half_height, at=(X, Y)):
    reach = np.abs(at[0] - x) / half_width + np.abs(at[1] - y) / half_height
    return (1 - reach) * half_width * half_height / (half_width**2 + half_height**2) ** 0.5


def arch(half_width, spring, bottom, point=0):
    """A centred opening that curves in above `spring`: round, or a lancet as `point` grows."""
    return np.minimum(half_width + point - np.hypot(FROM_AXIS + point, np.maximum(spring - Y, 0)), bottom - Y)


def stroke(points, width, at=(X, Y)):
    """A line with round ends through `(x, y)` points."""
    distance = np.float32(np.inf)
    for (x0, y0), (x1, y1) in pairwise(np.asarray(points, np.float32)):
        x, y, run, drop = at[0] - x0, at[1] - y0, x1 - x0, y1 - y0
        along = np.clip((x * run + y * drop) / (run * run + drop * drop), 0, 1)
        distance = np.minimum(distance, np.hypot(x - along * run, y - along * drop))
    return width / 2 - distance


def scroll(x, y, radius, start, turns, width, at=(X, Y)):
    """A spiral that winds inward from the angle `start`; clockwise for positive `turns`."""
    progress = np.linspace(0, 1, 28)
    angle, reach = start + progress * turns * 2 * np.pi, radius * (1 - 0.85 * progress)
    return stroke(np.c_[x + reach * np.cos(angle), y + reach * np.sin(angle)], width, at)


def star(x, y, points, outer, inner, at=(X, Y)):
    """A star with one point straight up."""
    across, down = at[0] - x, at[1] - y
    half = np.pi / points
    angle = np.abs(repeat(np.arctan2(across, -down), 2 * half))
    radius = np.hypot(across, down)
    run, rise = float(outer - inner * np.cos(half)), float(inner * np.sin(half))
    beside = (outer - radius * np.cos(angle)) * rise - radius * np.sin(angle) * run
    return beside / (run * run + rise * rise) ** 0.5
