"""Every sprite sheet and their catalogue, sprites.ron.

To redraw only some sheets, name them with a pattern:
`SPRITES='warden_*' python3 scripts/art sprites`.
"""

import os
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from functools import partial

from PIL import Image

from sculpt.indexed import indexed
from sculpt.png import save, with_fewer_colors

from . import (
    devices, effects, furniture, keeper, lights, outdoors, pickups, scuttler, sentinel, warden,
    glyphs, moth, optics, regent, shieldbearer, stalker, waymarks,
)
from .sheet import PIXELS_PER_UNIT, draw_sheet

THEMES = (
    furniture, outdoors, lights, pickups, devices, effects, keeper, sentinel, scuttler, warden,
    shieldbearer, moth, stalker, regent, optics, glyphs, waymarks,
)
SPRITES = {sprite.name: sprite for theme in THEMES for sprite in theme.SPRITES}
COLORS_PER_SHEET = 96


def _write_sheet(assets_dir, name):
    sprite = SPRITES[name]
    if sprite.colors:
        (assets_dir / sprite.image).parent.mkdir(exist_ok=True)
        indexed(draw_sheet(sprite), sprite.colors).save(assets_dir / sprite.image)
    else:
        save(with_fewer_colors(draw_sheet(sprite), COLORS_PER_SHEET), assets_dir / sprite.image)


def _catalogue_entry(assets_dir, sprite):
    with Image.open(assets_dir / sprite.image) as sheet:
        height = sheet.height / sprite.sides / (PIXELS_PER_UNIT * sprite.detail)
    fields = [f'image: "{sprite.image}"', f"height: {round(height, 4)}"]
    fields += [
        f"{name}: {getattr(sprite, name)}"
        for name in ("frames", "sides")
        if getattr(sprite, name) > 1
    ]
    fields += [
        f"{name}: {float(getattr(sprite, name))}"
        for name in ("fps", "glow", "radius")
        if getattr(sprite, name)
    ]
    if light := sprite.light:
        fields.append(
            f'light: (color: "{light.color}", radius: {light.radius}, '
            f"intensity: {light.intensity}, height: {light.height}, "
            f"flicker: {light.flicker})"
        )
    return f'    "{sprite.name}": ({", ".join(fields)}),\n'


def generate(assets_dir):
    pattern = os.environ.get("SPRITES", "*")
    stale = [
        name
        for name, sprite in SPRITES.items()
        if fnmatch(name, pattern) or not (assets_dir / sprite.image).exists()
    ]
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(_write_sheet, assets_dir), stale))
    entries = "".join(_catalogue_entry(assets_dir, sprite) for sprite in SPRITES.values())
    (assets_dir / "sprites.ron").write_text("{\n" + entries + "}\n")
