"""Every surface, and how the game should show it."""

from collections.abc import Callable
from typing import NamedTuple

from . import carvings, cloth, doorways, fittings, glazing, ground, masonry, metalwork, optics, paving, woodwork


class Surface(NamedTuple):
    """`draw` names the surface. It takes a generator, and a phase from 0 to 1 if `fps` is set."""

    draw: Callable
    glow: float = 0.0
    highlights: float = 0.0
    fps: float = 0.0
    colours: int = 0  # Stores the picture with a palette of this size.

    @property
    def name(self):
        return self.draw.__name__

    @property
    def frames(self):
        return 8 if self.fps else 1


SURFACES = [
    # Walls
    Surface(masonry.brick),
    Surface(masonry.stone),
    Surface(masonry.ashlar),
    Surface(masonry.cracked_ashlar),
    Surface(masonry.sandstone),
    Surface(masonry.mossy_stone),
    Surface(masonry.rock),
    Surface(masonry.plaster),
    Surface(masonry.marble),
    Surface(masonry.dark_marble),
    Surface(masonry.ice),
    Surface(woodwork.timber),
    Surface(woodwork.panelling),
    Surface(woodwork.bookshelf),
    Surface(metalwork.brass),
    Surface(metalwork.iron),
    Surface(metalwork.gears, fps=8.0),
    Surface(carvings.frieze),
    Surface(carvings.runes, highlights=0.6),
    Surface(cloth.banner),
    Surface(cloth.banner_blue),
    Surface(glazing.window, highlights=0.76),
    # Doors
    Surface(doorways.oak),
    Surface(doorways.iron_door),
    Surface(doorways.gold_door),
    Surface(doorways.silver_door),
    Surface(doorways.gate),
    Surface(fittings.sun_gate, glow=0.5, colours=96),
    Surface(doorways.exit_arch, highlights=0.76),
    # Floors and ceilings
    Surface(paving.flagstone),
    Surface(paving.cobbles),
    Surface(paving.vault),
    Surface(paving.tiles),
    Surface(paving.mosaic),
    Surface(woodwork.planks),
    Surface(woodwork.beams),
    Surface(cloth.carpet),
    Surface(metalwork.lift),
    Surface(ground.grass),
    Surface(ground.gravel),
    Surface(ground.snow),
    Surface(ground.water, glow=0.25, fps=8.0),
    Surface(ground.embers, glow=1.0, fps=6.0),
    Surface(fittings.socket, colours=64),
    Surface(fittings.socket_square, colours=64),
    Surface(fittings.rail_ew, colours=64),
    Surface(fittings.rail_ns, colours=64),
    Surface(fittings.rail_cross, colours=64),
    Surface(fittings.turntable, colours=64),
    Surface(fittings.conduit_ew, colours=64),
    Surface(fittings.conduit_ns, colours=64),
    # See-through
    Surface(metalwork.grate),
    Surface(metalwork.railing),
    Surface(masonry.battlements),
    Surface(glazing.tracery),
    Surface(glazing.stained_glass, glow=0.8),
    Surface(glazing.glass),
    Surface(glazing.mirror_frame),
    Surface(optics.mirror_turn, glow=0.4, colours=96),
    Surface(optics.mirror_carry, glow=0.4, colours=96),
    Surface(optics.mirror_push, glow=0.4, colours=96),
    Surface(optics.splitter, glow=0.4, colours=96),
    Surface(optics.splitter_turn, glow=0.4, colours=96),
    Surface(optics.splitter_carry, glow=0.4, colours=96),
    Surface(optics.splitter_push, glow=0.4, colours=96),
    Surface(optics.filter_red, glow=0.8, colours=64),
    Surface(optics.filter_green, glow=0.8, colours=64),
    Surface(optics.filter_blue, glow=0.8, colours=64),
    Surface(optics.filter_yellow, glow=0.8, colours=64),
    Surface(optics.filter_cyan, glow=0.8, colours=64),
    Surface(optics.filter_magenta, glow=0.8, colours=64),
    Surface(carvings.portal_frame, glow=0.8),
]
