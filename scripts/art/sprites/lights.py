"""Props that shed light."""

from math import cos, sin, tau

import palette
from sculpt.flares import flame, halo, star
from sculpt.materials import (
    BLACK_IRON, BRASS, COALS, CRYSTAL, IRON, LAMP_GLASS, OLD_BRASS, PARCHMENT, STONE, lumps,
)
from sculpt.model import group
from sculpt.shapes import ball, disc, flutes, lathe, ring, rod, studs, tube, turned

from .optics import COLD_GLASS
from .sheet import Light, Sprite

GHOST_FIRE = ((0, palette.MIDNIGHT * 1.8), (0.4, palette.CRYSTAL), (1, palette.CRYSTAL_CORE))


def lantern_body(frame=OLD_BRASS):
    """A six-sided lantern, 0.2 tall to the top of its ring."""
    glass = lathe(LAMP_GLASS, [(0.034, 0.024), (0.046, 0.118)], facets=6)
    bars = rod(frame, (0, 0.024, 0.04), (0, 0.118, 0.054), 0.0045).yaw(30).around(6)
    base = lathe(frame, [(0.004, 0), (0.024, 0.01), (0.042, 0.02), (0.042, 0.03)], facets=6)
    roof = lathe(frame, [(0.056, 0.114), (0.056, 0.122), (0.026, 0.146), (0.014, 0.168)], facets=6)
    return glass + bars + base + roof + ring(frame, 0.015, 0.004).pitch(90).at(y=0.181)


def _chain(links):
    link = ring(IRON, 0.01, 0.004).pitch(90).scaled(1, 1.5, 1)
    return group(link.yaw(75 * (index % 2)).at(y=0.012 + 0.024 * index) for index in range(links))


def _candle(height, phase):
    wax = (
        disc(PARCHMENT, 0.012, height, 0.004)
        .embossed(lumps((0.007, 0.03, 0.007)), 0.003)
        .at(y=height / 2)
    )
    fire = halo(palette.AMBER, 0.04, 0.3).at(y=0.02) + flame(0.058, phase % 1, 0.3, wildness=0.55)
    return wax + disc(BRASS, 0.023, 0.007) + fire.at(y=height)


def _torch(phase):
    feet = tube(
        IRON, [(0, 0.13, 0.005), (0, 0.08, 0.04), (0, 0.015, 0.07), (0, 0.02, 0.095)], 0.009
    ).yaw(60)
    pole = rod(IRON, (0, 0.06, 0), (0, 0.48, 0), 0.011)
    knops = group(ball(BRASS, 0.02, 0.014, 0.02).at(y=height) for height in (0.13, 0.3, 0.45))
    prongs = tube(
        IRON,
        [(0, 0.46, 0.01), (0, 0.5, 0.038), (0, 0.55, 0.042), (0, 0.575, 0.056)],
        0.006,
        0.004,
        4,
    )
    basket = prongs.around(7) + ring(BRASS, 0.043, 0.006).at(y=0.53) + ball(COALS, 0.034).at(y=0.52)
    return feet.around(3) + pole + knops + basket + flame(0.2, phase, 0.58).at(y=0.53, z=0.02)


def _brazier(phase):
    leg = tube(
        IRON, [(0, 0.23, 0.1), (0, 0.16, 0.125), (0, 0.07, 0.08), (0, 0.015, 0.125)], 0.016, 0.01
    )
    legs = (leg + ball(BRASS, 0.02, 0.016, 0.024).at(0, 0.014, 0.13)).yaw(45).around(4)
    bowl = turned(BRASS, [(0.02, 0.17), (0.09, 0.19), (0.138, 0.24), (0.148, 0.28)]).embossed(
        flutes(20), 0.003
    )
    rim = (disc(IRON, 0.158, 0.028, 0.006) + studs(BRASS, 0.158, 18, 0.006)).at(y=0.28)
    coals = ball(COALS, 0.13, 0.04, 0.13).embossed(lumps(0.025), 0.014).at(y=0.29)
    fire = group(
        flame(height, (phase + x * 5) % 1, 0.5).at(x, 0.295, z)
        for x, z, height in ((-0.07, 0.05, 0.19), (0.07, 0.05, 0.21), (0, 0.07, 0.31))
    )
    return legs + ring(IRON, 0.08, 0.007).at(y=0.075) + bowl + rim + coals + fire


def _candles(phase):
    stem = lathe(
        BRASS,
        [
            (0.07, 0), (0.066, 0.012), (0.025, 0.032), (0.009, 0.07), (0.02, 0.1), (0.008, 0.125),
            (0.008, 0.2), (0.018, 0.22), (0.008, 0.24), (0.008, 0.35),
        ],
    )
    branches = group(
        tube(
            BRASS,
            [(0, low + 0.02, 0), (0.5 * x, low, 0), (0.95 * x, low + 0.035, 0), (x, top, 0)],
            0.0055,
        )
        for x, low, top in ((0.11, 0.2, 0.29), (0.056, 0.26, 0.32))
    ).paired()
    places = (
        (-0.11, 0.29, 0.06), (-0.056, 0.32, 0.075), (0, 0.35, 0.085), (0.056, 0.32, 0.06),
        (0.11, 0.29, 0.07),
    )
    return (
        stem + branches + group(_candle(height, phase + 7 * x).at(x, y) for x, y, height in places)
    )


def _lantern():
    glow = (halo(palette.AMBER, 0.085, 0.4) + halo(palette.WHITE, 0.04, 0.8)).at(y=0.085, z=0.07)
    return (
        lantern_body().scaled(1.2)
        + glow
        + _chain(7).at(y=0.228)
        + disc(IRON, 0.03, 0.012).at(y=0.395)
    )


def _lamp_post():
    footing = lathe(STONE, [(0.075, 0), (0.075, 0.05), (0.055, 0.075)], facets=8)
    post = lathe(IRON, [(0.044, 0.07), (0.036, 0.19), (0.022, 0.24), (0.016, 0.72), (0.03, 0.75)])
    collars = group(
        ring(BRASS, radius, 0.007).at(y=y)
        for radius, y in ((0.037, 0.19), (0.022, 0.26), (0.018, 0.62))
    )
    scrolls = tube(
        IRON,
        [(0.015, 0.62, 0), (0.06, 0.66, 0), (0.085, 0.71, 0), (0.06, 0.735, 0), (0.045, 0.705, 0)],
        0.006,
    )
    lamp = (
        lantern_body(IRON).scaled(1.4).at(y=0.73)
        + (halo(palette.AMBER, 0.16, 0.35) + halo(palette.WHITE, 0.05, 0.8)).at(y=0.83, z=0.08)
    )
    return footing + post.embossed(flutes(10), 0.0015) + collars + scrolls.paired() + lamp


def _great_lantern_cage(glass, coals):
    plinth = turned(STONE, [(0.42, 0), (0.42, 0.07), (0.3, 0.13), (0.24, 0.26), (0.34, 0.36)])
    tray = disc(BRASS, 0.44, 0.07, 0.012) + studs(OLD_BRASS, 0.44, 24, 0.014)
    rib = tube(
        BRASS, [(0, 0.42, 0.38), (0, 0.7, 0.54), (0, 1.05, 0.56), (0, 1.32, 0.42)], 0.018, links=8
    )
    jewel = ball(glass, 0.03, 0.05, 0.03).at(0, 1.43, 0.46)
    roof = turned(OLD_BRASS, [(0.47, 1.35), (0.4, 1.48), (0.22, 1.6), (0.08, 1.68), (0.03, 1.8)])
    crown = disc(BRASS, 0.5, 0.06, 0.012) + studs(OLD_BRASS, 0.5, 28, 0.012)
    return (
        plinth.embossed(flutes(24), 0.006)
        + tray.at(y=0.39)
        + (rib + jewel).yaw(22.5).around(8)
        + crown.at(y=1.34)
        + roof.embossed(flutes(24), 0.008)
        + ring(BRASS, 0.07, 0.016).pitch(90).at(y=1.86)
        + ball(coals, 0.3, 0.07, 0.3).embossed(lumps(0.05), 0.02).at(y=0.44)
    )


def _great_lantern(phase):
    fire = group(
        flame(height, (phase + x * 3) % 1, 0.55).at(x, 0.45, 0.1)
        for x, height in ((-0.15, 0.55), (0.15, 0.6), (0, 0.88))
    )
    return _great_lantern_cage(CRYSTAL, COALS) + halo(palette.AMBER, 0.6, 0.5).at(y=0.8) + fire


def _chandelier(phase):
    stem = lathe(
        BRASS,
        [
            (0.002, 0.03), (0.04, 0.065), (0.044, 0.085), (0.012, 0.115), (0.024, 0.16),
            (0.009, 0.2), (0.009, 0.25), (0.024, 0.265), (0.005, 0.28),
        ],
    )
    arm = tube(
        BRASS, [(0, 0.1, 0.02), (0, 0.06, 0.1), (0, 0.065, 0.18), (0, 0.115, 0.22)], 0.006, links=6
    )
    drop = lathe(CRYSTAL, [(0.001, 0), (0.009, 0.014), (0.002, 0.04)], facets=4)
    stay = rod(IRON, (0, 0.26, 0.015), (0, 0.105, 0.21), 0.003)
    branches = group(
        (
            arm
            + stay
            + drop.at(0, 0.022, 0.17)
            + _candle(0.055, phase + 0.37 * index).at(0, 0.118, 0.22)
        ).yaw(45 * index + 11)
        for index in range(8)
    )
    return (
        stem
        + branches
        + drop.scaled(0.9)
        + ring(OLD_BRASS, 0.215, 0.008).at(y=0.1)
        + _chain(3).at(y=0.275)
    )


def _wisp(phase):
    motes = group(
        star(palette.CRYSTAL, 0.018).at(0.08 * cos(angle), 0.03 * index - 0.02, 0.08 * sin(angle))
        for index, angle in enumerate(tau * (phase + third / 3) for third in range(3))
    )
    spirit = (
        halo(palette.CRYSTAL, 0.13, 0.4)
        + flame(0.24, phase, 0.42, stops=GHOST_FIRE).at(y=-0.05)
        + star(palette.CRYSTAL, 0.08, core=0.4).at(z=0.01)
    )
    return (spirit + motes).faded(0.8).scaled(1.2).at(y=0.4 + 0.012 * sin(tau * phase))


SPRITES = (
    Sprite(
        "torch",
        _torch,
        frames=6,
        fps=10,
        glow=0.9,
        radius=0.08,
        light=Light("#ffb060", 5.0, 1.2, 0.62, 0.25),
    ),
    Sprite(
        "brazier",
        _brazier,
        frames=6,
        fps=10,
        glow=0.9,
        radius=0.17,
        light=Light("#ff9c48", 6.0, 1.4, 0.45, 0.3),
    ),
    Sprite(
        "candles",
        _candles,
        frames=4,
        fps=8,
        glow=0.85,
        radius=0.08,
        light=Light("#ffc884", 3.2, 0.8, 0.44, 0.15),
    ),
    Sprite("lantern", _lantern, glow=0.9, height=0.4, light=Light("#ffc070", 4.5, 1.1, 0.09, 0.08)),
    Sprite(
        "lamp_post", _lamp_post, glow=0.8, radius=0.09, light=Light("#ffc878", 6.0, 1.2, 0.83, 0.06)
    ),
    Sprite(
        "great_lantern",
        _great_lantern,
        frames=6,
        fps=10,
        glow=0.9,
        radius=0.42,
        light=Light("#ffc070", 6.0, 0.9, 0.8, 0.15),
    ),
    Sprite(
        "great_lantern_dark",
        lambda: _great_lantern_cage(COLD_GLASS, BLACK_IRON),
        radius=0.42,
        colors=64,
    ),
    Sprite(
        "chandelier",
        _chandelier,
        frames=4,
        fps=8,
        glow=0.9,
        height=0.35,
        light=Light("#ffd094", 6.5, 1.3, 0.18, 0.1),
    ),
    Sprite("wisp", _wisp, frames=8, fps=10, glow=1, light=Light("#68dcf0", 3.5, 0.9, 0.4, 0.2)),
)
