"""Primitive solids. Each takes its material first and is built about the origin."""

from functools import lru_cache

import numpy as np
from scipy import interpolate, ndimage

from .model import group, length, solid, vector

OUTLINE_SAMPLES = 160


def _centred(material, distance, *half_size):
    return solid(material, distance, -vector(*half_size), half_size)


def _radial(a, b):
    return np.sqrt(a * a + b * b)


def _extruded(flat_distance, across, half_thickness, bevel):
    side, face = flat_distance + bevel, np.abs(across) - half_thickness + bevel
    outside = _radial(np.maximum(side, 0), np.maximum(face, 0))
    return outside + np.minimum(np.maximum(side, face), 0) - bevel


def ball(material, *radii):
    """A sphere from one radius or an ellipsoid from three."""
    radii = vector(*radii) * vector(1, 1, 1)
    return _centred(material, lambda p: (length(p / radii[:, None]) - 1) * radii.min(), *radii)


def box(material, width, height, depth, bevel=0.004):
    half = vector(width, height, depth) / 2

    def distance(points):
        excess = np.abs(points) - (half - bevel)[:, None]
        return length(np.maximum(excess, 0)) + np.minimum(excess.max(axis=0), 0) - bevel

    return _centred(material, distance, *half)


def disc(material, radius, thickness, bevel=0.002):
    """A cylinder about the y axis."""

    def distance(p):
        return _extruded(_radial(p[0], p[2]) - radius, p[1], thickness / 2, bevel)

    return _centred(material, distance, radius, thickness / 2, radius)


def ring(material, radius, wire):
    """A torus about the y axis."""

    def distance(p):
        return _radial(_radial(p[0], p[2]) - radius, p[1]) - wire

    return _centred(material, distance, radius + wire, wire, radius + wire)


def rod(material, start, end, radius, end_radius=None):
    """A round-ended bar, tapered if `end_radius` is given."""
    taper = 0 if end_radius is None else end_radius - radius
    span = vector(*end) - vector(*start)
    reach, widest = float(length(span)), max(radius, radius + taper)

    def distance(p):
        along = np.clip(p[1], 0, reach)
        return _radial(_radial(p[0], p[2]), p[1] - along) - (radius + along * (taper / reach))

    up = span / reach
    across = np.cross(up, (0, 0, 1) if abs(up[2]) < 0.9 else (1, 0, 0))
    across /= length(across)
    upright = solid(material, distance, [-widest] * 3, (widest, reach + widest, widest))
    return upright.transformed(np.stack([across, up, np.cross(across, up)], axis=1), start)


def curve(points, samples):
    """Points on a smooth curve through the given ones."""
    points = np.asarray(points, float)
    knots = np.r_[0, np.cumsum(np.sqrt(length(np.diff(points, axis=0).T)))]
    spline = interpolate.make_interp_spline(knots, points, k=min(3, len(points) - 1))
    return [tuple(point) for point in spline(np.linspace(0, knots[-1], samples))]


def tube(material, points, radius, end_radius=None, links=8):
    """A bar bent smoothly through the points."""
    path = curve(points, links + 1)
    radii = np.linspace(radius, end_radius or radius, links + 1).tolist()
    return group(rod(material, path[i], path[i + 1], radii[i], radii[i + 1]) for i in range(links))


@lru_cache(maxsize=None)
def _outline_distance(outline):
    """The signed distance to a polygon, tabulated once so that detail costs rays nothing."""
    corners = np.array(outline, np.float32)
    margin = 0.06 * np.ptp(corners, axis=0).max()
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    x, y = np.meshgrid(*np.linspace(low, high, OUTLINE_SAMPLES).T, indexing="ij")
    nearest, inside = np.full(x.shape, np.inf, np.float32), np.zeros(x.shape, bool)
    for (ax, ay), (bx, by) in zip(corners, np.roll(corners, 1, axis=0)):
        dx, dy, px, py = bx - ax, by - ay, x - ax, y - ay
        along = np.clip((px * dx + py * dy) / (dx * dx + dy * dy + 1e-12), 0, 1)
        nearest = np.minimum(nearest, _radial(px - along * dx, py - along * dy))
        inside ^= ((ay > y) != (by > y)) & ((px * dy < py * dx) == (dy > 0))
    table = np.where(inside, -nearest, nearest)
    per_unit = (OUTLINE_SAMPLES - 1) / (high - low)

    def distance(u, v):
        near_u, near_v = np.clip(u, low[0], high[0]), np.clip(v, low[1], high[1])
        cells = [(near_u - low[0]) * per_unit[0], (near_v - low[1]) * per_unit[1]]
        tabulated = ndimage.map_coordinates(table, cells, order=1, mode="nearest")
        return tabulated + 0.7 * _radial(u - near_u, v - near_v)

    return distance


def lathe(material, profile, facets=0):
    """A solid turned about the y axis from (radius, height) pairs, round or with flat facets."""
    outline = tuple(profile) + tuple((-radius, y) for radius, y in reversed(profile))
    outline_distance = _outline_distance(outline)

    def distance(p):
        radius = _radial(p[0], p[2])
        if facets:
            wedge = 2 * np.pi / facets
            radius = radius * np.cos((np.arctan2(p[0], p[2]) + wedge / 2) % wedge - wedge / 2)
        return outline_distance(radius, p[1])

    radii, heights = zip(*profile)
    widest = max(radii) / (np.cos(np.pi / facets) if facets else 1)
    return solid(
        material, distance, (-widest, min(heights), -widest), (widest, max(heights), widest)
    )


def turned(material, profile):
    """A lathe whose profile curves smoothly through the pairs."""
    return lathe(material, curve(profile, 28))


def plate(material, outline, thickness, bevel=0.002):
    """A polygon in the xy plane, given thickness."""
    outline_distance = _outline_distance(tuple(outline))

    def distance(p):
        return _extruded(outline_distance(p[0], p[1]), p[2], thickness / 2, bevel)

    return solid(
        material,
        distance,
        (*np.min(outline, axis=0), -thickness / 2),
        (*np.max(outline, axis=0), thickness / 2),
    )


def gear(material, radius, teeth=10):
    """A spoked cog wheel in the xy plane."""

    def distance(p):
        reach, angle = _radial(p[0], p[1]), np.arctan2(p[1], p[0])
        rim = reach - radius * (0.88 + 0.12 * np.clip(2 * np.cos(teeth * angle), -1, 1))
        windows = np.maximum(
            np.abs(reach - 0.44 * radius) - 0.16 * radius,
            0.09 * radius - reach * np.abs(np.sin(2.5 * angle)) / 2.5,
        )
        return _extruded(0.6 * np.maximum(rim, -windows), p[2], 0.14 * radius, 0.03 * radius)

    return _centred(material, distance, radius, radius, 0.14 * radius)


def studs(material, radius, count, size):
    """A circle of rivets about the y axis, as a single part."""
    wedge = 2 * np.pi / count

    def distance(p):
        reach, angle = _radial(p[0], p[2]), (np.arctan2(p[0], p[2]) + wedge / 2) % wedge - wedge / 2
        return (
            length(np.stack([reach * np.cos(angle) - radius, reach * np.sin(angle), p[1]])) - size
        )

    return _centred(material, distance, radius + size, size, radius + size)


def flutes(count):
    """A relief of upright ridges, for `Model.embossed`."""
    return lambda p: np.cos(count * np.arctan2(p[0], p[2]))


def ribs(spacing):
    """A relief of level ridges, for `Model.embossed`."""
    return lambda p: np.cos(p[1] * (2 * np.pi / spacing))
