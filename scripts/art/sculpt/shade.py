"""Lights a traced surface: warm key from the upper left, cold rim, occlusion and reflections."""

import numpy as np
from scipy import ndimage

from .model import length, vector
from .trace import FAR


def _column(*components):
    return vector(*components)[:, None]


def _direction(*components):
    return vector(*components) / length(vector(*components))


KEY, KEY_COLOR = _direction(-0.55, 0.62, 0.62), _column(1.0, 0.94, 0.82)
KEY_HALFWAY = _direction(*(KEY + (0, 0, 1)))
RIM, RIM_COLOR = _direction(0.85, 0.35, -0.3), _column(0.45, 0.64, 0.95)
SKY, GROUND = _column(0.50, 0.54, 0.66), _column(0.40, 0.34, 0.30)

# What polished metal mirrors, by the height of the reflected ray: lit floor, dark wall, sky.
ROOM_HEIGHTS = (-1.0, -0.55, -0.12, 0.05, 0.45, 1.0)
ROOM_COLORS = vector(
    (0.35, 0.3, 0.25), (0.72, 0.56, 0.42), (0.26, 0.24, 0.26), (0.56, 0.56, 0.6), (0.85, 0.86, 0.9),
    (0.75, 0.85, 1.05),
)


def _openness(depth, covered, pixels_per_unit):
    """Ambient occlusion: a point darkens as far as it lies behind its neighbourhood."""
    weight = covered.astype(np.float32)
    openness = 1.0
    for reach in (0.014, 0.04, 0.1):
        size = int(reach * pixels_per_unit) | 1
        total = ndimage.uniform_filter(depth * weight, size)[covered]
        around = total / ndimage.uniform_filter(weight, size)[covered]
        openness = openness * (1 - 0.3 * np.clip((around - depth[covered]) / (0.3 * reach), 0, 1))
    return openness


def _key_visibility(depth, covered, pixels_per_unit):
    """Cast shadows, found by walking the depth buffer towards the key light."""
    rows, columns = np.nonzero(covered)
    own_depth, shadow = depth[covered], np.zeros(len(rows), np.float32)
    for reach in np.geomspace(0.008, 0.15, 10).tolist():
        right, up = np.rint(KEY[:2] * reach * pixels_per_unit).astype(int)
        blocker = depth[np.maximum(rows - up, 0), np.maximum(columns + right, 0)]
        lead = blocker - own_depth - KEY[2] * reach
        shadow = np.maximum(shadow, np.clip(lead / (0.5 * reach) - 0.2, 0, 1) * (lead < 0.09))
    return 1 - 0.75 * shadow


def _flare_light(flares, position, normal):
    light = np.zeros_like(position)
    for flare in flares:
        if flare.shine is not None:
            towards = flare.position[:, None] - position
            gap = length(towards) + 1e-6
            facing = np.clip((towards * normal).sum(axis=0) / gap + 0.25, 0, 1)
            light += flare.shine[:, None] * facing / (1 + (gap / (1.3 * flare.radius)) ** 2)
    return light


def shade(surface, flares, pixels_per_unit):
    """The colour of each covered pixel."""
    normal, covered = surface.normal, surface.depth > FAR
    openness = _openness(surface.depth, covered, pixels_per_unit)
    lit = _key_visibility(surface.depth, covered, pixels_per_unit)
    key = np.maximum(KEY @ normal, 0) * lit
    rim = RIM_COLOR * np.maximum(RIM @ normal, 0) ** 2 * openness
    glow = _flare_light(flares, surface.position, normal)
    matte = (GROUND + (SKY - GROUND) * (0.5 + 0.5 * normal[1])) * openness + KEY_COLOR * key * 0.85
    reflected_height = 2 * normal[2] * normal[1] - 0.35 * normal[2] * normal[0]
    room = np.stack([np.interp(reflected_height, ROOM_HEIGHTS, band) for band in ROOM_COLORS.T])
    mirror = room * openness * 0.88 + KEY_COLOR * key**4 * 0.9
    glint = np.maximum(KEY_HALFWAY @ normal, 0)

    color = np.zeros_like(normal)
    for material, pixels, local in surface.patches:
        albedo, polish = material.sample(local)
        metal = material.metal * polish
        light = matte[:, pixels] * (1 - metal) + mirror[:, pixels] * metal + glow[:, pixels]
        highlight = glint[pixels] ** (8 + 60 * material.gloss) * lit[pixels] * material.gloss
        reflected = (
            albedo * light
            + highlight * polish * KEY_COLOR * (0.55 + 0.5 * albedo)
            + rim[:, pixels] * (0.12 + 0.35 * material.gloss + 0.5 * albedo)
        )
        color[:, pixels] = reflected
        if material.emission:
            radiance = material.radiance(albedo, normal[:, pixels])
            color[:, pixels] += (radiance - reflected) * material.emission
    return np.clip(color, 0, 1)
