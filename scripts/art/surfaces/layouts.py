"""Tileable ways to divide a surface into stones, boards or tiles."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from .shapes import GRID, OVERSAMPLE, SIZE, X, Y, band, cells, clouds, shift, soften

PACKING_ATTEMPTS = 200


class Layout(NamedTuple):
    """For each sample, the number of its piece and its distance from the nearest joint."""

    labels: np.ndarray
    depth: np.ndarray

    def each(self, rng, low=-1.0, high=1.0):
        """One random value for each piece."""
        return rng.uniform(low, high, self.labels.max() + 1).astype(np.float32)[self.labels]

    def pick(self, rng, colours):
        """One of the colours for each piece, dealt evenly."""
        dealt = rng.permutation(self.labels.max() + 1) % len(colours)
        return np.array(colours)[dealt[self.labels]]

    def shuffle(self, rng, field):
        """Give each piece its own part of a field, so that no grain runs across a joint."""
        return shift(field, self.each(rng, 0, SIZE), self.each(rng, 0, SIZE), order=0)

    def wobbled(self, rng, amount, size):
        """The same pieces with wandering joints."""
        right, down = (clouds(rng, size, 0.3) * amount for _ in range(2))
        return Layout(shift(self.labels, right, down, order=0), shift(self.depth, right, down))

    def worn(self, radius):
        """The same pieces with their corners rounded off."""
        # Blurred joints are densest where they meet, which is where corners wear away.
        joints = soften(self.depth < 0.5, radius) * radius * 2.5
        nearness = np.sqrt(-2 * np.log(np.clip(joints / 2, 1e-9, 1)))
        return Layout(self.labels, np.minimum(self.depth, (nearness**2 - 1) * radius * 1.2))

    def transposed(self):
        return Layout(self.labels.T, self.depth.T)


def coursed(courses):
    """Rows of blocks, each row given as its height and the x of its upright joints."""
    labels, depth = np.zeros(GRID, int), np.zeros(GRID, np.float32)
    top = first_label = 0
    for height, joints in courses:
        rows = slice(top * OVERSAMPLE, (top + height) * OVERSAMPLE)
        edges = np.float32([joints[-1] - SIZE, *joints, joints[0] + SIZE])
        block = np.searchsorted(edges, X[rows]) - 1
        labels[rows] = first_label + block % len(joints)
        across = band(X[rows], edges[block], edges[block + 1])
        depth[rows] = np.minimum(across, band(Y[rows], top, top + height))
        top, first_label = top + height, first_label + len(joints)
    return Layout(labels, depth)


def bonded(width, height, stagger=0.5):
    """Equal blocks, alternate rows set over by a fraction of their width."""
    joints = np.arange(0, SIZE, width)
    return coursed([(height, joints + row % 2 * stagger * width) for row in range(SIZE // height)])


def fitted(rng, divisions, sizes):
    """Rectangles of mixed `(rows, columns)` sizes on a grid: the best bonded of many attempts."""
    grid = min((_pack(rng, divisions, sizes) for _ in range(PACKING_ATTEMPTS)), key=_weakness)
    return outlined(grid[(Y * divisions / SIZE).astype(int), (X * divisions / SIZE).astype(int)])


def _pack(rng, divisions, sizes):
    """Place a stone of random size at each free square, filling what is left with small ones."""
    grid = np.full((divisions, divisions), -1)
    for label, (row, column) in enumerate(np.ndindex(grid.shape)):
        if grid[row, column] >= 0:
            continue
        for rows, columns in [*rng.permutation(sizes), (1, 2), (2, 1), (1, 1)]:
            area = np.ix_((row + np.arange(rows)) % divisions, (column + np.arange(columns)) % divisions)
            if (grid[area] < 0).all():
                grid[area] = label
                break
    return grid


def _weakness(grid):
    """Joints that run right across the tile, and slivers, both give the repeat away."""
    long_joints = sum(((grid != np.roll(grid, 1, axis)).mean(1 - axis) ** 6).sum() for axis in (0, 1))
    slivers = (np.unique(grid, return_counts=True)[1] <= 2).sum()
    return long_joints + 0.12 * slivers


def irregular(rng, counts, jitter=0.9, stretch=(1, 1)):
    """Polygons, about `counts` of them down and across."""
    return Layout(*cells(rng, counts, jitter, stretch))


def outlined(labels):
    """The layout whose joints run wherever the label changes."""
    inside = ndimage.maximum_filter(labels, 3, mode="wrap") == ndimage.minimum_filter(labels, 3, mode="wrap")
    margin = GRID[0] // 4
    distance = ndimage.distance_transform_edt(np.pad(inside, margin, mode="wrap"))
    depth = (distance[margin:-margin, margin:-margin] + 0.5) / OVERSAMPLE
    return Layout(labels, depth.astype(np.float32))
