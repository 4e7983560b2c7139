"""Sphere-traces a model, one part at a time, into buffers of position, normal and material."""

from dataclasses import dataclass

import numpy as np

from .model import length, vector

MAX_STEPS = 56
FAR = -9.0
TETRAHEDRON = vector((1, -1, -1), (-1, -1, 1), (-1, 1, -1), (1, 1, 1))


@dataclass(frozen=True)
class Camera:
    """A window on the plane z = 0, seen from +z. Its edges are in pixels from the origin."""

    pixels_per_unit: float
    left: int
    right: int
    bottom: int
    top: int
    perspective: float = 0.0  # One over the distance to the eye; zero is orthographic.

    def magnified(self, factor):
        edges = (self.left, self.right, self.bottom, self.top)
        return Camera(
            self.pixels_per_unit * factor, *(edge * factor for edge in edges), self.perspective
        )

    def plane(self):
        """The x and y of every pixel's centre."""
        x = np.arange(self.left, self.right, dtype=np.float32) + 0.5
        y = np.arange(self.top, self.bottom, -1, dtype=np.float32) - 0.5
        return np.meshgrid(x / self.pixels_per_unit, y / self.pixels_per_unit)

    def project(self, points):
        return points[:2] / (1 - points[2] * self.perspective)

    def window(self, low, high):
        """The rows and columns that cover a rectangle of the plane."""
        left, bottom = np.floor(low * self.pixels_per_unit).astype(int)
        right, top = np.ceil(high * self.pixels_per_unit).astype(int)
        return (
            slice(max(self.top - top, 0), max(self.top - bottom, 0)),
            slice(max(left - self.left, 0), max(right - self.left, 0)),
        )


@dataclass
class Surface:
    """What the camera sees. All but `depth` list only the covered pixels, in reading order."""

    depth: np.ndarray
    position: np.ndarray
    normal: np.ndarray
    patches: list  # For each visible part: its material, its pixels and their local points.


def _march(part, origins, directions, nearest_so_far, tolerance):
    """Returns which rays hit the part in front of what they already see, and at what z."""
    origins, directions = part.to_local(origins), np.linalg.inv(part.axes) @ directions
    speed = length(directions)
    directions = directions / speed
    directions[np.abs(directions) < 1e-6] = 1e-6
    to_low = (part.low[:, None] - tolerance - origins) / directions
    to_high = (part.high[:, None] + tolerance - origins) / directions
    travelled = np.minimum(to_low, to_high).max(axis=0)
    limit = np.minimum(np.maximum(to_low, to_high).min(axis=0), -nearest_so_far * speed)
    hit = np.zeros(len(travelled), bool)
    live = np.flatnonzero(travelled < limit)
    for _ in range(MAX_STEPS):
        if not live.size:
            break
        so_far = travelled[live]
        gap = part.distance(origins.take(live, axis=1) + directions.take(live, axis=1) * so_far)
        travelled[live] = so_far = so_far + gap
        landed, in_range = gap < tolerance, so_far < limit[live]
        hit[live[landed & in_range]] = True
        live = live[~landed & in_range]
    hit[live] = True  # Rays that are still creeping along graze the surface.
    return hit, -travelled[hit] / speed[hit]


def _normals(part, local, step):
    slope = sum(
        corner[:, None] * part.distance(local + corner[:, None] * step) for corner in TETRAHEDRON
    )
    normal = np.linalg.inv(part.axes).T @ slope
    return normal / (length(normal) + 1e-12)


def trace(model, camera):
    x, y = camera.plane()
    origins = np.stack([x, y, np.zeros_like(x)])
    directions = origins * camera.perspective - vector(0, 0, 1)[:, None, None]
    depth, owner = np.full(x.shape, FAR, np.float32), np.full(x.shape, -1)
    pixel = 1 / camera.pixels_per_unit
    # Near parts go first, so that the rays they stop skip the parts behind.
    parts = sorted(model.parts, key=lambda part: -part.position[2])
    for index, part in enumerate(parts):
        outline = camera.project(part.corners())
        rows, columns = camera.window(outline.min(axis=1), outline.max(axis=1))
        seen = depth[rows, columns]
        hit, z = _march(
            part,
            origins[:, rows, columns].reshape(3, -1),
            directions[:, rows, columns].reshape(3, -1),
            seen.ravel(),
            0.3 * pixel,
        )
        hit = hit.reshape(seen.shape)
        seen[hit] = z
        owner[rows, columns][hit] = index

    covered = owner >= 0
    position = origins[:, covered] - directions[:, covered] * depth[covered]
    normal, patches, owner = np.zeros_like(position), [], owner[covered]
    for index in np.unique(owner):
        part, pixels = parts[index], np.flatnonzero(owner == index)
        local = part.to_local(position[:, pixels])
        normal[:, pixels] = _normals(part, local, 0.6 * pixel)
        patches.append((part.material, pixels, local))
    return Surface(depth, position, normal, patches)
