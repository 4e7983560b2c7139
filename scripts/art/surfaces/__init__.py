"""Wall, door, floor and ceiling textures, and `surfaces.ron`, which lists them with the skies."""

import numpy as np
from PIL import Image

from noise import seeded
from palette import to_bytes
from sculpt.indexed import indexed
from skies.moods import MOODS

from .catalogue import SURFACES


def generate(assets_dir):
    folder = assets_dir / "surfaces"
    folder.mkdir(exist_ok=True)
    for surface in SURFACES:
        render(surface).save(folder / f"{surface.name}.png", optimize=True)
    (assets_dir / "surfaces.ron").write_text(_manifest())


def render(surface):
    """The surface's frames side by side, with an alpha channel only if it needs one."""
    if surface.frames == 1:
        canvases = [surface.draw(seeded(surface.name))]
    else:
        # Every frame starts from the same seed, so only the phase moves anything.
        phases = [frame / surface.frames for frame in range(surface.frames)]
        canvases = [surface.draw(seeded(surface.name), phase) for phase in phases]
    texels = to_bytes(np.hstack([canvas.render() for canvas in canvases]))
    if surface.colours:
        return indexed(texels, surface.colours)
    image = Image.fromarray(texels[..., :3] if texels[..., 3].min() == 255 else texels)
    # Animations are most of the bytes, and their few hues fit a palette.
    return image if surface.frames == 1 else image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=200)


def _manifest():
    entries = {}
    for surface in SURFACES:
        animation = f", frames: {surface.frames}, fps: {surface.fps}" if surface.fps else ""
        glow = f", glow: {surface.glow}" if surface.glow else ""
        highlights = f", highlights: {surface.highlights}" if surface.highlights else ""
        entries[surface.name] = f'image: "surfaces/{surface.name}.png"{animation}{glow}{highlights}'
    for mood in MOODS:
        entries[mood.name] = f'image: "skies/{mood.name}.png"'
    lines = [f'    "{name}": ({fields}),\n' for name, fields in entries.items()]
    return "{\n" + "".join(lines) + "}\n"
