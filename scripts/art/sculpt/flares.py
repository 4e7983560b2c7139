"""Flames, halos, glints and smoke. A `phase` from 0 to 1 is one loop of an animation."""

import numpy as np

import palette
from noise import seeded, smoothstep

from .materials import solid_noise
from .model import Flare, Model, vector

FIRE = ((0, palette.EMBER), (0.4, palette.AMBER), (0.85, palette.FLAME_CORE), (1, palette.WHITE))


def flare(paint, radius, shine=None):
    return Model(flares=(Flare(paint, radius, vector(0, 0, 0), shine),))


def tinted(heat, stops):
    """Colours along a gradient, channels first."""
    return np.moveaxis(palette.ramp(heat, stops), -1, 0)


def white_hot(color):
    return (0, color), (0.45, color), (1, palette.WHITE)


def churn(u, v, phase, size):
    """Noise that rises, and repeats exactly when the phase does."""

    def risen(time):
        points = np.stack([u, 0.6 * v - 0.9 * time, np.zeros_like(u)]).reshape(3, -1)
        return solid_noise(points, size).reshape(u.shape)

    return (risen(phase) * (1 - phase) + risen(phase - 1) * phase) / np.hypot(phase, 1 - phase)


def halo(color, radius, strength=0.5, shine=0.0):
    def paint(u, v):
        falloff = np.maximum(1 - np.hypot(u, v), 0)
        return color[:, None, None], strength * 1.6 * falloff**2

    return flare(paint, radius, color * shine if shine else None)


def star(color, radius, points=4, spin=0.0, core=0.3):
    """A white-hot centre with tapering rays; `spin` is the turn from one ray to the next."""

    def paint(u, v):
        reach, angle = np.hypot(u, v), np.arctan2(v, u)
        rays = np.abs(np.cos(points * angle / 2 + np.pi * spin)) ** (4 + 70 * reach**2)
        fade = np.maximum(1 - reach, 0)
        heat = 1.3 * np.exp(-((reach / core) ** 2)) + 0.9 * rays * fade + 0.45 * fade**1.5
        return tinted(heat, white_hot(color)), 1.35 * heat

    return flare(paint, radius)


def flame(height, phase, width=0.45, wildness=1.0, stops=FIRE):
    """A flame that stands on the origin."""

    def paint(u, v):
        rise = np.clip((v + 1) / 2, 0, 1)
        sway = u + wildness * rise * (
            0.2 * np.sin(7 * rise - 2 * np.pi * phase) + 0.25 * churn(u + 3, v, phase, 0.4)
        )
        girth = width * 2.3 * np.sqrt(rise) * (1 - rise) ** 0.9 + 1e-3
        licks = churn(u, v, phase, 0.17) * wildness * (0.15 + 0.75 * rise)
        heat = ((1 - (sway / girth) ** 2) * (1.05 - 0.8 * rise) + licks * 0.65) * (rise < 0.98)
        return tinted(heat, stops), smoothstep(0.0, 0.3, heat)

    return flare(paint, height / 2, stops[1][1] * 0.7).at(y=height * 0.42)


def smoke(radius, phase, strength=0.6):
    def paint(u, v):
        billows = churn(u, v, phase, 0.25)
        density = smoothstep(0.95, 0.3, np.hypot(u, v) + 0.25 * billows)
        density *= smoothstep(1, 0.8, np.hypot(u, v))
        shades = ((-1, palette.DARK_STONE * 0.7), (1.5, palette.COOL_STONE))
        return tinted(billows + v - u, shades), strength * density

    return flare(paint, radius)


def sparks(color, radius, spread):
    """Streaks that have flown `spread` of the way out to the radius."""
    speeds = seeded("sparks").uniform(0.4, 1, 17)

    def paint(u, v):
        count = len(speeds)
        reach, turn = np.hypot(u, v), (np.arctan2(v, u) / (2 * np.pi) % 1) * count
        tip = spread * speeds[turn.astype(int) % count]
        aside = np.abs(turn % 1 - 0.5) * reach * 2 * np.pi / count
        heat = (
            smoothstep(0.035, 0.005, aside)
            * smoothstep(0.36, 0.04, tip - reach)
            * smoothstep(0, 0.06, tip - reach)
        )
        return tinted(heat, white_hot(color)), 1.4 * heat

    return flare(paint, radius)
