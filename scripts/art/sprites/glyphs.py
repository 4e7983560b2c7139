"""The shapes that stand for the colours of light, so that no puzzle rests on hue alone."""

from collections.abc import Callable

import numpy as np

import palette
from noise import smoothstep
from sculpt.flares import flare, tinted

from .sheet import Sprite

HEIGHT, OUTLINE = 0.2, 0.1
# How far inside its outline each point of the square from -1 to 1 lies.
Shape = Callable[[np.ndarray, np.ndarray], np.ndarray]


def _triangle(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.minimum(v + 0.84, 0.47 * (0.98 - v) - 0.883 * np.abs(u))


def _square(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return 0.8 - np.maximum(np.abs(u), np.abs(v))


def _circle(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return 0.88 - np.hypot(u, v)


def _sun(u: np.ndarray, v: np.ndarray) -> np.ndarray:
    reach, off_ray = (
        np.hypot(u, v),
        np.abs((np.arctan2(u, v) + np.pi / 8) % (np.pi / 4) - np.pi / 8),
    )
    return 0.45 * (1.04 - reach * np.cos(off_ray)) - 0.893 * reach * np.sin(off_ray)


def _glyph(name: str, shape: Shape, color: str, core: str) -> Sprite:
    def paint(u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        depth, body = shape(u, v), palette.rgb(color)
        stops = (
            (OUTLINE - 0.02, palette.SHADOW),
            (OUTLINE, body),
            (0.42 * depth.max(), body),
            (0.9 * depth.max(), palette.rgb(core)),
        )
        return tinted(depth, stops), smoothstep(0, 0.02, depth)

    model = flare(paint, HEIGHT / 2).at(y=HEIGHT / 2)
    return Sprite(f"glyph_{name}", lambda: model, glow=1, detail=2, height=HEIGHT, colors=48)


SPRITES = (
    _glyph("red", _triangle, "#ff3c2c", "#ffc4b0"),
    _glyph("green", _square, "#34e858", "#d4ffd0"),
    _glyph("blue", _circle, "#50a8ff", "#dcf0ff"),
    _glyph("white", _sun, "#fff8e4", "#ffffff"),
)
