"""Describes a sprite and lays out its sheet: frames left to right, sides top to bottom."""

from dataclasses import dataclass
from typing import Callable

import numpy as np

from sculpt.render import render
from sculpt.trace import Camera

PIXELS_PER_UNIT = 160


@dataclass(frozen=True)
class Light:
    color: str
    radius: float
    intensity: float
    height: float
    flicker: float


@dataclass(frozen=True)
class Sprite:
    """`build` returns the model. For an animation it takes the phase, frame / frames."""

    name: str
    build: Callable
    frames: int = 1
    sides: int = 1
    fps: float = 0
    glow: float = 0
    radius: float = 0
    light: Light | None = None
    detail: int = 1  # Multiplies the resolution of small things that are seen up close.
    centred: bool = False  # The origin is the middle of the cell rather than its bottom edge.
    height: float | None = None  # Fixes the cell's height, which otherwise fits the model.
    colors: int = 0  # Stores the sheet with a palette of this size, soft edges and all.

    @property
    def image(self):
        return f"sprites/{self.name}.png"


def _camera(sprite, views):
    """A camera that takes in every view."""
    points = [part.corners() for view in views for part in view.parts]
    points += [
        flare.position[:, None] + (-flare.radius, flare.radius)
        for view in views
        for flare in view.flares
    ]
    scale = PIXELS_PER_UNIT * sprite.detail
    half_width, top, _ = (int(reach * scale) + 1 for reach in np.abs(np.hstack(points)).max(axis=1))
    if sprite.height:
        top = round(sprite.height * scale / (2 if sprite.centred else 1))
    return Camera(scale, -half_width, half_width, -top if sprite.centred else 0, top)


def _cropped(sprite, cells):
    """Trims the margins that are empty in every cell, keeping the axis in the middle."""
    used = cells[..., 3].any(axis=(0, 1))
    height, width = used.shape
    side = np.argmax(used.any(axis=0) | used.any(axis=0)[::-1])
    top = 0 if sprite.height or sprite.centred else np.argmax(used.any(axis=1))
    return cells[:, :, top:height, side : width - side]


def draw_sheet(sprite):
    if sprite.frames == 1:
        poses = [sprite.build()]
    else:
        poses = [sprite.build(frame / sprite.frames) for frame in range(sprite.frames)]
    views = [pose.yaw(45 * side) for side in range(sprite.sides) for pose in poses]
    camera = _camera(sprite, views)
    cells = np.array([render(view, camera) for view in views])
    cells = _cropped(sprite, cells.reshape(sprite.sides, sprite.frames, *cells.shape[1:]))
    return np.vstack([np.hstack(row) for row in cells])
