"""A relief under construction (colour, height, gloss, glow, opacity) and how it is lit."""

import numpy as np
from scipy import ndimage

from palette import mix

from .shapes import GRID, OVERSAMPLE, SIZE, cover, soften

TO_LIGHT = np.float32([-0.48, -0.62, 0.62])
HALFWAY = (TO_LIGHT + np.float32([0, 0, 1])) / 1.8
# A warm key over a cool fill sums to neutral on flat faces and tints only the relief.
KEY_LIGHT = np.float32([0.63, 0.60, 0.54])
FILL_LIGHT = np.float32([0.41, 0.44, 0.50])
SHADOW_REACH = 5
SHARPENING = 0.35


def rounded(depth, bevel):
    """An edge profile that rises steeply from 0 and levels off at 1, `bevel` texels in."""
    return 1 - (1 - np.clip(depth / bevel, 0, 1)) ** 2


class Canvas:
    """Layers of an oversampled tile; heights are in texels."""

    def __init__(self, colour, gloss=0.0, opacity=1.0):
        self.colour = np.broadcast_to(colour, (*GRID, 3)).astype(np.float32)
        self.height = np.zeros(GRID, np.float32)
        self.gloss = np.full(GRID, gloss, np.float32)
        self.opacity = np.full(GRID, opacity, np.float32)
        self.unlit = np.zeros(GRID, np.float32)

    def paint(self, amount, colour):
        """Blend in a colour without touching the relief."""
        self.colour = mix(self.colour, colour, np.clip(amount, 0, 1))

    def tone(self, change):
        """Lighten or darken by a fraction per sample."""
        self.colour = self.colour * (1 + change)[..., None]

    def add(self, shape, colour, base=0.0, rise=1.0, bevel=1.0, gloss=0.0):
        """Lay a solid piece with rounded edges whose foot is at height `base`."""
        amount = cover(shape)
        self.paint(amount, colour)
        self.height += (base + rise * rounded(shape, bevel) - self.height) * amount
        self.gloss += (gloss - self.gloss) * amount
        self.opacity += (1 - self.opacity) * amount
        self.unlit *= 1 - amount

    def emboss(self, shape, rise, bevel=1.0):
        """Raise the existing surface, or cut into it with a negative `rise`."""
        self.height += rise * rounded(shape, bevel)

    def shine(self, shape, colour, opacity=1.0):
        """Fill a shape with colour that takes no shading: flame, crystal light or glass."""
        amount = cover(shape)
        self.paint(amount, colour)
        self.unlit += (1 - self.unlit) * amount
        self.opacity += (opacity - self.opacity) * amount

    def halo(self, shape, colour, radius, strength):
        """Spill a glowing shape's light on its surroundings."""
        self.colour = self.colour + colour * (soften(cover(shape), radius) * strength)[..., None]

    def render(self):
        """Light the relief from the upper left and return straight-alpha RGBA texels."""
        colour = np.clip(mix(self._lit(), self.colour, self.unlit), 0, 1)
        opacity = _shrink(self.opacity[..., None])
        # Holes keep a trace of weight, so they have a colour for mipmaps to average.
        weight = self.opacity[..., None] + 1e-4
        texels = _shrink(colour * weight) / _shrink(weight)
        if opacity.min() > 0.99:
            blurred = ndimage.gaussian_filter(texels, (0.8, 0.8, 0), mode="wrap")
            texels += (texels - blurred) * SHARPENING
        return np.concatenate([texels, opacity], axis=-1)

    def _lit(self):
        height = soften(self.height, 0.25)
        downhill = [(np.roll(height, 1, a) - np.roll(height, -1, a)) * OVERSAMPLE / 2 for a in (1, 0)]
        normal = np.stack([*downhill, np.ones_like(height)], axis=-1)
        normal /= np.linalg.norm(normal, axis=-1, keepdims=True)

        sunlit = _sunlit(height)
        direct = np.maximum(normal @ TO_LIGHT, 0) / TO_LIGHT[2] * sunlit
        hollow = 0.28 * (soften(height, 1.2) - height) + 0.09 * (soften(height, 4) - height)
        openness = np.clip(1 - hollow, 0.45, 1.06)
        light = (FILL_LIGHT + KEY_LIGHT * direct[..., None]) * openness[..., None]
        glint = np.maximum(normal @ HALFWAY, 0) ** 28 * self.gloss * sunlit
        return self.colour * light + (0.2 + 0.6 * self.colour) * glint[..., None]


def _sunlit(height):
    """1 where the light reaches, falling toward 0 where higher relief stands in its way."""
    blocked = np.zeros_like(height)
    for step in range(1, SHADOW_REACH * OVERSAMPLE, 2):
        blocker = np.roll(height, (step, round(step * 0.75)), (0, 1))
        blocked = np.maximum(blocked, blocker - height - step / OVERSAMPLE)
    return 1 - 0.8 * soften(np.minimum(blocked * 1.5, 1), 0.4)


def _shrink(image):
    return image.reshape(SIZE, OVERSAMPLE, SIZE, OVERSAMPLE, -1).mean(axis=(1, 3))
