"""Seeded noise fields that wrap at their edges. Shapes and pairs are (rows, columns)."""

import zlib

import numpy as np
from scipy import fft, ndimage
from scipy.spatial import cKDTree


def seeded(name):
    """A random generator that depends on `name` alone, so one asset never disturbs another."""
    return np.random.default_rng(zlib.crc32(name.encode()))


def smoothstep(start, end, values):
    """Ease from 0 at `start` to 1 at `end`; `end` may be the smaller."""
    t = np.clip((values - start) / (end - start), 0, 1)
    return t * t * (3 - 2 * t)


def fractal(rng, shape, size, roughness=0.5, stretch=(1, 1)):
    """Cloudy noise with mean 0 and deviation 1 whose largest features span about `size` pixels.

    Each halving of scale keeps `roughness` of the amplitude; `stretch` elongates the features.
    """
    down = fft.fftfreq(shape[0]).astype(np.float32)[:, None] * stretch[0]
    across = fft.rfftfreq(shape[1]).astype(np.float32) * stretch[1]
    frequency = np.hypot(down, across) * (2 * size)
    falloff = 1 - float(np.log2(roughness))
    amplitude = frequency / (1 + frequency**2) ** ((falloff + 1) / 2)
    white = rng.standard_normal(shape, np.float32)
    field = fft.irfft2(fft.rfft2(white) * amplitude, shape)
    return field / field.std()


def blur(field, radius):
    """Gaussian blur of a 2-D field that wraps at the edges."""
    return ndimage.gaussian_filter(np.asarray(field, np.float32), radius, mode="wrap")


def warp(field, down, across, order=1):
    """Sample a 2-D field at per-pixel offsets, wrapping; `order=0` keeps labels intact."""
    rows, columns = np.indices(field.shape, np.float32)
    positions = [rows + down, columns + across]
    return ndimage.map_coordinates(field, positions, order=order, mode="grid-wrap")


def scatter(rng, shape, counts, jitter=0.8):
    """Evenly spread points: a grid of `counts` cells, odd rows staggered, each point jittered."""
    points = np.indices(counts).reshape(2, -1).T + 0.5
    points[:, 1] += points[:, 0] // 1 % 2 / 2
    points += rng.uniform(-jitter / 2, jitter / 2, points.shape)
    return points / counts * shape % shape


def voronoi(points, shape, stretch=(1, 1)):
    """For each pixel, the index of the nearest point and the distance to that cell's border."""
    period = np.divide(shape, stretch)
    sites = points / stretch
    pixels = np.indices(shape).reshape(2, -1).T / stretch
    distance, nearest = cKDTree(sites, boxsize=period).query(pixels, k=4)
    apart = (sites[nearest[:, 1:]] - sites[nearest[:, :1]] + period / 2) % period - period / 2
    to_bisectors = (distance[:, 1:] ** 2 - distance[:, :1] ** 2) / np.linalg.norm(apart, axis=2) / 2
    return nearest[:, 0].reshape(shape), to_bisectors.min(axis=1).reshape(shape).astype(np.float32)
