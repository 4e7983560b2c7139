"""The keep's colours, as float32 sRGB triples from 0 to 1, and ways to blend them."""

import numpy as np


def rgb(code):
    """The colour written as `"#rrggbb"`."""
    return np.array(list(bytes.fromhex(code.lstrip("#"))), np.float32) / 255


COOL_STONE = rgb("#8a909b")
WARM_STONE = rgb("#bda27a")
DARK_STONE = rgb("#4c5262")
MORTAR = rgb("#69655f")
BRICK = rgb("#a5664e")
PLASTER = rgb("#c4b89f")
MARBLE = rgb("#cbc8c2")

BRASS = rgb("#b38f4a")
GOLD = rgb("#e8b84a")
SILVER = rgb("#cdd6e2")
IRON = rgb("#666c78")
RUST = rgb("#8a5636")
VERDIGRIS = rgb("#5a8c7c")

OAK = rgb("#916842")
DARK_OAK = rgb("#654630")
CRIMSON = rgb("#9c2433")
MIDNIGHT = rgb("#2a3f7c")
PARCHMENT = rgb("#e2d3ac")
MOSS = rgb("#62803f")

CRYSTAL = rgb("#52dcec")
CRYSTAL_CORE = rgb("#d8fcff")
AMBER = rgb("#ffa938")
FLAME_CORE = rgb("#fff0be")
EMBER = rgb("#d4421a")
ICE = rgb("#9cc2d8")
SNOW = rgb("#d5dde9")
SHADOW = rgb("#161824")
WHITE = rgb("#ffffff")


def mix(start, end, amount):
    """Blend two colours or images; `amount` is a number or one number per pixel."""
    return start + (end - start) * np.asarray(amount, np.float32)[..., None]


def ramp(values, stops):
    """Colour `values` along a gradient of `(position, colour)` stops in rising order."""
    positions, colours = zip(*stops)
    channels = [np.interp(values, positions, channel) for channel in np.transpose(colours)]
    return np.stack(channels, axis=-1).astype(np.float32)


def to_bytes(image):
    """An image of floats from 0 to 1 as 8-bit channels."""
    return (np.clip(image, 0, 1) * 255 + 0.5).astype(np.uint8)
