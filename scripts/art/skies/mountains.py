"""Ranges that stand in a sea of cloud: one height map, traced once and lit for each mood."""

import numpy as np

from noise import blur, fractal, seeded, smoothstep, warp
from palette import mix, rgb

from .view import FOCAL_LENGTH, HEIGHT, HORIZON, facing, look_up

PLAN = (2048, 2048)
FIRST_ROW = 520
SUBROWS = 2
# Heights are measured from the eye, in the same unit as distances on the plan.
CLOUD_SEA = -34
# Each range's distance, half-width and height above the cloud.
RANGES = [(390, 65, 76), (590, 90, 165), (850, 160, 280)]
SUN_SLOPE = 0.42
SNOW = rgb("#f4f0f0")
ROCK = rgb("#7c7484")


def _ridges(rng, span):
    """Sharp crests from 0 to about 1, about `span` apart, with finer spurs growing on the higher ground."""
    total, weight = 0, 1
    size = span
    while size > 2:
        crest = np.clip(1 - np.abs(fractal(rng, PLAN, size * 1.5, 0.04)) * 0.48, 0, 1) ** 1.6
        total = total + crest * weight * (size / span) ** 1.04
        weight = 0.45 + 0.55 * crest
        size /= 2.1
    return warp(total / 1.65, 3 * fractal(rng, PLAN, 50, 0.4), 3 * fractal(rng, PLAN, 50, 0.4))


def _land(rng):
    south, east = np.indices(PLAN, np.float32) - PLAN[0] / 2
    distance = np.hypot(south, east)
    wandering = distance * (1 + 0.05 * fractal(rng, PLAN, 260, 0.1))
    massif = sum(height * np.exp(-(((wandering - at) / width) ** 2)) for at, width, height in RANGES)
    # Passes due east and west leave room for the low sun.
    passes = 1 - 0.2 * np.exp(-((south / (distance + 1) / 0.2) ** 2))
    foothills = 24 * (_ridges(rng, 60) - 0.6) * smoothstep(260, 360, distance) * smoothstep(620, 400, distance)
    edge = smoothstep(1024, 900, wandering)
    return CLOUD_SEA - 16 + massif * passes * edge * (0.44 + 0.68 * _ridges(rng, 190)) + foothills


def _sunlit(height, from_east):
    """Soft cast shadows, found by sweeping the shadow's upper edge across the map."""
    swept = height[:, ::-1] if from_east else height
    tilted = swept + SUN_SLOPE * np.arange(PLAN[1], dtype=np.float32)
    lit = smoothstep(9, 0, np.maximum.accumulate(tilted, axis=1) - tilted)
    return lit[:, ::-1] if from_east else lit


def _trace(height):
    """The distance to the ground seen in each subrow, and whether any is seen."""
    distances = np.geomspace(60, 1020, 1500, dtype=np.float32)
    skyline = np.maximum.accumulate(look_up(height, distances[:, None]) / distances[:, None])
    slopes = (HORIZON - np.arange(FIRST_ROW, HEIGHT, 1 / SUBROWS)) / FOCAL_LENGTH
    seen = np.stack([np.interp(slopes, column, distances) for column in skyline.T], axis=1)
    return seen.astype(np.float32), (slopes[:, None] < skyline[-1]).astype(np.float32)


def _merge_subrows(image):
    return image.reshape(-1, SUBROWS, *image.shape[1:]).mean(axis=1)


class Mountains:
    """What each pixel from `FIRST_ROW` down sees of the land."""

    def __init__(self):
        rng = seeded("mountains")
        land = _land(rng)
        billows = sum(np.abs(fractal(rng, PLAN, size, 0.1)) * size / 16 for size in (56, 24, 10))
        sea = CLOUD_SEA - 4 + blur(billows, 1)
        self.height = np.maximum(land, sea)
        self.distance, self.solid = _trace(self.height)

        rise_south, rise_east = np.gradient(self.height)
        steepness = np.hypot(rise_south, rise_east)
        gullies = blur(land, 3) - land
        snowiness = 0.56 - steepness * 0.62 + 0.4 * gullies + land / 210 + land / 1500 * fractal(rng, PLAN, 3, 0.9)
        # The map is magnified most in the nearest range, so the snow line is cut hardest there.
        self.snow = smoothstep(-1, 1, self._see(snowiness) * 3600 / self.distance)
        self.upward = self._see(1 / np.hypot(steepness, 1))
        self.eastward = self._see(-rise_east) * self.upward
        self.southward = self._see(-rise_south) * self.upward
        self.above_sea = self._see(land - sea)
        self.wisps = self._see(fractal(rng, PLAN, 70, 0.4))
        self.billows = self._see(billows / billows.mean() - 1)

    def _see(self, plan):
        return look_up(plan, self.distance)

    def paint(self, sky, mood):
        """Draw the land over the sky."""
        side = np.cos(2 * np.pi * mood.bearing).item()
        # Shading as if the light stood a little to the south keeps relief in ranges lit head-on.
        sunward = 0.85 * side * self.eastward + 0.4 * self.southward + 0.8 * SUN_SLOPE * self.upward
        # Light wraps a little past the terminator, so that backlit ridges still catch it.
        direct = smoothstep(-0.15, 0.9, sunward) * (0.15 + 0.85 * self._see(_sunlit(self.height, side > 0)))
        direct *= 0.35 + 0.65 * smoothstep(0.04, 0.2, self.above_sea / self.distance)
        ambient = (0.6 + 0.4 * self.upward) * (1 - 0.35 * direct)
        light = mood.sky_light * ambient[..., None] + mood.direct_light * (0.85 * direct)[..., None]
        land = mix(ROCK, SNOW, self.snow) * light

        haze = mix(mood.haze_away, mood.haze_toward, facing(mood.bearing, 620))
        land = mix(land, haze, (self.distance / 1000) ** 1.5 * (0.3 + 0.35 * facing(mood.bearing, 330)))
        # Mist stands higher in each farther valley, which parts the ranges into layers.
        mist_top = np.maximum(self.distance - 330, 0) * (0.24 + 0.015 * self.wisps)
        mist = np.exp(-np.maximum(self.above_sea - mist_top, 0) / (self.distance * 0.04))
        land = mix(land, haze, 0.88 * mist)
        crests = 0.4 * smoothstep(0.2, 0.9, sunward + 0.25 * self.billows)
        sea = mix(haze * (0.96 + 0.11 * self.billows)[..., None], mood.cloud_far_light, crests)
        land = mix(land, sea, smoothstep(7, -1, self.above_sea))
        rows = np.arange(FIRST_ROW, HEIGHT, 1 / SUBROWS)[:, None]
        land = mix(land, mood.depths, smoothstep(790, 980, rows))

        behind = sky[FIRST_ROW:].repeat(SUBROWS, axis=0)
        sky[FIRST_ROW:] = _merge_subrows(mix(behind, land, self.solid))
