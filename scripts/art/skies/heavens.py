"""Everything above the mountains: air, stars, aurora, sun, moon and clouds."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from noise import blur, fractal, seeded, smoothstep, warp
from palette import FLAME_CORE, mix, ramp, rgb

from .view import HEIGHT, HORIZON, ROWS, WIDTH, columns_from, facing

CLOUD_ROWS = slice(200, 720)
SUN_RADIUS = 17
MOON_RADIUS = 25
# Detail fades out toward the top row, which the renderer stretches over the zenith.
BELOW_ZENITH = smoothstep(20, 260, ROWS)


def _from_light(mood, flatten=1):
    return np.hypot(columns_from(mood.bearing) / flatten, ROWS - mood.row)


def air(mood):
    """The clear sky's gradient."""
    toward, away = (ramp(ROWS[:, 0], stops) for stops in (mood.toward, mood.away))
    # Rounding the gradient's corners keeps them from showing as bands.
    toward, away = (gaussian_filter1d(colours, 22, axis=0)[:, None] for colours in (toward, away))
    return mix(away, toward, facing(mood.bearing, 850))


def add_stars(sky, mood):
    rng = seeded("stars")
    count = 9000
    field = np.zeros((HEIGHT, WIDTH), np.float32)
    field[rng.integers(0, HORIZON, count), rng.integers(0, WIDTH, count)] = 0.3 + 3.4 * rng.random(count) ** 9
    darkness = smoothstep(0.42, 0.12, sky.mean(axis=-1))
    sky += rgb("#e0e8ff") * (blur(field, 0.55) * darkness * BELOW_ZENITH * mood.starlight)[..., None]


def add_aurora(sky):
    """Curtains across the north and east, green at the hem and violet above."""
    rng = seeded("aurora")
    for bearing, hem_row, strength in ((0.79, 625, 0.46), (0.94, 600, 0.34), (0.2, 630, 0.2)):
        line = (1, WIDTH)
        above_hem = hem_row + 24 * fractal(rng, line, 260, 0.15) - ROWS
        rays = 1 + 0.2 * fractal(rng, line, 26, 0.5) + 0.25 * fractal(rng, line, 160, 0.2)
        curtain = smoothstep(-16, 12, above_hem) * np.exp(-np.maximum(above_hem, 0) / (62 * rays.clip(0.4)))
        colour = mix(rgb("#38f0a8"), rgb("#8858e8"), smoothstep(20, 150, above_hem))
        sky += colour * (curtain * rays * facing(bearing, 430) * strength * BELOW_ZENITH)[..., None]


def add_sun(sky, mood):
    distance = _from_light(mood)
    sky[:] = mix(sky, FLAME_CORE, 0.85 * np.exp(-np.maximum(distance - SUN_RADIUS, 0) / 26))
    sky[:] = mix(sky, rgb("#fffcec"), smoothstep(SUN_RADIUS + 1.5, SUN_RADIUS - 1.5, distance))


def add_moon(sky, mood):
    rng = seeded("moon")
    reach = MOON_RADIUS + 3
    down, across = (np.indices((2 * reach,) * 2, np.float32) - reach) / MOON_RADIUS
    radius = np.hypot(down, across)
    bulge = np.sqrt(np.maximum(1 - radius**2, 0))
    seas = smoothstep(-0.2, 0.9, fractal(rng, radius.shape, 16, 0.55))
    face = mix(rgb("#e4eaf0"), rgb("#a0b0c8"), 0.8 * seas + 0.06 * fractal(rng, radius.shape, 2))
    lit = smoothstep(-0.05, 0.4, 0.85 * bulge + 0.45 * across - 0.2 * down) * smoothstep(1.03, 0.97, radius)
    column = round(mood.bearing * WIDTH)
    patch = sky[mood.row - reach : mood.row + reach, column - reach : column + reach]
    patch[:] = mix(patch, face, lit)


def add_clouds(sky, mood):
    """Long banks that flatten toward the horizon, lit from below and wherever they thin."""
    rng = seeded(f"{mood.name} clouds")
    rows = ROWS[CLOUD_ROWS]
    shape = (len(rows), WIDTH)
    banks = fractal(rng, shape, 130, 0.5, (1, 4)) + 0.17 * fractal(rng, shape, 16, 0.55, (1, 2))
    depth = (rows - rows[0]) / len(rows)
    foreshortening = len(rows) * (0.45 * depth + 0.9 * depth**3 - depth)
    banks = warp(banks, foreshortening + 5 * fractal(rng, shape, 300, 0.3), 5 * fractal(rng, shape, 24))

    clearing = 2.2 * np.exp(-((_from_light(mood, 2.6)[CLOUD_ROWS] / 40) ** 2))
    thinning = 2.2 * smoothstep(470, 200, rows) + 1.0 * smoothstep(570, 680, rows)
    density = banks + mood.cloud_cover - clearing - thinning
    soft = blur(banks, 1.2)
    underside = soft - blur(np.roll(banks, -8, axis=0), 3)
    lit = smoothstep(-0.9, 1.0, underside + 0.4 - 0.42 * density) * (0.4 + 0.6 * smoothstep(330, 560, rows))

    light = mix(mood.cloud_far_light, mood.cloud_near_light, facing(mood.bearing, 560))
    shade = mix(mood.cloud_shade, sky[CLOUD_ROWS], 0.3)
    colour = mix(shade, light, lit * (0.75 + 0.25 * facing(mood.bearing, 900)))
    opacity = 0.94 * smoothstep(-0.15, 0.7, density) * smoothstep(200, 300, rows) * smoothstep(720, 660, rows)
    sky[CLOUD_ROWS] = mix(sky[CLOUD_ROWS], colour, opacity)


def add_bloom(sky, mood):
    """The light's glow, which spills over clouds and ridges alike."""
    glow = 0.5 * np.exp(-_from_light(mood) / 55) + 0.25 * np.exp(-_from_light(mood, 3) / 80)
    sky += (1 - sky) * mood.glow * (glow * BELOW_ZENITH * smoothstep(990, 800, ROWS))[..., None]
