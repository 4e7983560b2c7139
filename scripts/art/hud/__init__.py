"""The weapons as their bearer sees them, and the icons of the status bar."""

import numpy as np
from PIL import Image, ImageFilter

import palette
from sculpt.png import save
from sculpt.render import render
from sculpt.trace import Camera
from sprites import pickups

from .keyhole import keyhole
from .weapons import held_lantern, held_prism

WEAPON_CAMERA = Camera(900, -192, 192, -192, 192, perspective=1.3)
ICON_SIZE, ICON_MARGIN = 64, 2
ICONS = {
    "health": pickups.tonic(),
    "charge": pickups.oil(),
    "gold_key": pickups.gold_key().roll(-45),
    "silver_key": pickups.silver_key().roll(-45),
    "treasure": pickups.chalice(),
    "secret": keyhole(),
}


def _icon(model):
    """The model fitted to the icon, with a dark outline that sets it off from any background."""
    large = Image.fromarray(render(model, Camera(1000, -250, 250, -250, 250), supersampling=1))
    large = large.crop(large.getbbox())
    large.thumbnail((ICON_SIZE - 2 * ICON_MARGIN,) * 2, Image.Resampling.LANCZOS)
    icon = Image.new("RGBA", (ICON_SIZE, ICON_SIZE))
    icon.paste(large, ((ICON_SIZE - large.width) // 2, (ICON_SIZE - large.height) // 2))
    outline = Image.new("RGBA", icon.size, tuple(palette.to_bytes(palette.SHADOW)))
    outline.putalpha(icon.getchannel("A").filter(ImageFilter.MaxFilter(3)))
    return np.asarray(Image.alpha_composite(outline, icon))


def generate(assets_dir):
    for name, held in (("lantern", held_lantern), ("prism", held_prism)):
        for suffix, firing in (("", False), ("_fire", True)):
            picture = render(held(firing), WEAPON_CAMERA, supersampling=3, hard_edges=False)
            save(picture, assets_dir / "hud" / f"{name}{suffix}.png")
    for name, model in ICONS.items():
        save(_icon(model), assets_dir / "hud" / f"{name}.png")
