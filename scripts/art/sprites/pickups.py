"""Things to pick up. The HUD draws its icons and its prism gun from the same models."""

import palette
from noise import seeded
from sculpt.flares import flame, halo, star
from sculpt.materials import (
    AMETHYST, BLACK_IRON, BRASS, COPPER, CRYSTAL, GOLD, LAMP_OIL, LEATHER, OAK, RUBY, SILVER,
    VIOLET, Material, lumps,
)
from sculpt.model import group
from sculpt.shapes import (
    ball, curve, disc, flutes, gear, lathe, plate, ribs, ring, rod, studs, tube, turned,
)

from .sheet import Sprite

GLASS = Material(palette.ICE, metal=0.7, gloss=1.0, mottle=0.03)


def _glint(x, y):
    return star(palette.FLAME_CORE, 0.022, core=0.14).at(x, y, 0.1)


def tonic():
    flask = (
        ball(RUBY, 0.064).at(y=0.07)
        + lathe(GLASS, [(0.04, 0.118), (0.018, 0.14), (0.017, 0.17), (0.024, 0.178)])
    )
    fittings = (
        lathe(BRASS, [(0.04, 0), (0.03, 0.016)])
        + ring(GOLD, 0.019, 0.005).at(y=0.145)
        + ring(GOLD, 0.041, 0.004).at(y=0.119)
    )
    lobe = curve([(0, 0.012), (0.013, 0.023), (0.026, 0.01), (0.016, -0.01), (0, -0.026)], 12)
    heart = plate(GOLD, lobe + [(-x, y) for x, y in reversed(lobe)], 0.012, 0.005).pitch(-14)
    return (
        flask
        + fittings
        + disc(OAK, 0.015, 0.026, 0.004).at(y=0.186)
        + heart.at(0, 0.07, 0.063)
        + _glint(-0.03, 0.104)
    )


def oil():
    flask = lathe(LAMP_OIL, [(0.04, 0.012), (0.046, 0.11), (0.02, 0.145)], facets=6)
    cage = (
        tube(
            BLACK_IRON,
            [(0, 0.012, 0.047), (0, 0.06, 0.052), (0, 0.11, 0.053), (0, 0.145, 0.023)],
            0.004,
            links=5,
        )
        .yaw(30)
        .around(6)
    )
    foot = lathe(BRASS, [(0.052, 0), (0.052, 0.012), (0.043, 0.024)], facets=6)
    cap = lathe(
        BRASS, [(0.027, 0.138), (0.015, 0.158), (0.022, 0.172), (0.006, 0.185), (0.004, 0.205)]
    )
    handle = tube(
        COPPER, [(0.015, 0.16, 0), (0.06, 0.165, 0), (0.078, 0.115, 0), (0.048, 0.055, 0)], 0.0055
    )
    wick = flame(0.07, 0.3, 0.4, wildness=0.4).at(y=0.045, z=0.06)
    return flask + cage + foot + cap + handle + wick


def key(metal, jewel, lobes):
    """The two keys differ in the number of lobes too, so that colour is not the only clue."""
    petals = group(
        ring(metal, 0.017, 0.006).pitch(90).at(y=0.034).roll(360 * lobe / lobes)
        for lobe in range(lobes)
    )
    bow = (petals + ring(metal, 0.022, 0.007).pitch(90) + ball(jewel, 0.018, 0.018, 0.012)).at(
        y=0.18
    )
    shank = lathe(
        metal,
        [
            (0.005, 0), (0.009, 0.008), (0.009, 0.105), (0.017, 0.113), (0.009, 0.122),
            (0.014, 0.135), (0.008, 0.155),
        ],
    )
    wards = [
        (0, 0.012), (0.05, 0.012), (0.05, 0.028), (0.032, 0.028), (0.032, 0.04), (0.05, 0.04),
        (0.05, 0.058), (0, 0.058),
    ]
    return (bow + shank + plate(metal, wards, 0.012, 0.004)).yaw(-18) + _glint(-0.018, 0.222)


def coins():
    rng = seeded("coins")
    coin = disc(GOLD, 0.021, 0.006) + ring(GOLD, 0.019, 0.0038) + ball(GOLD, 0.009, 0.005, 0.009)
    sack = turned(
        LEATHER, [(0.04, 0), (0.064, 0.04), (0.05, 0.09), (0.02, 0.118), (0.036, 0.15)]
    ).embossed(flutes(9), 0.003)
    hoard = (sack + ring(GOLD, 0.024, 0.005).at(y=0.118)).roll(8).at(-0.03, 0, -0.06)
    hoard += ball(GOLD, 0.095, 0.042, 0.05).embossed(lumps(0.012), 0.006)
    for x, count in ((0.085, 7), (0.05, 11)):
        hoard += group(
            disc(GOLD, 0.021, 0.008, 0.003).at(
                x + rng.uniform(-0.003, 0.003), 0.004 + 0.009 * level, 0.01
            )
            for level in range(count)
        )
    for index in range(14):
        x = rng.uniform(-0.09, 0.075)
        hoard += (
            coin.pitch(rng.uniform(35, 75))
            .roll(rng.uniform(-40, 40))
            .at(x, 0.012 + (0.045 - 0.45 * abs(x)) * (1 - index / 14), 0.03 + 0.004 * index)
        )
    return hoard + ball(RUBY, 0.012).at(0.01, 0.012, 0.11) + _glint(0.038, 0.096)


def goblet(metal):
    foot = lathe(
        metal,
        [
            (0.052, 0), (0.05, 0.008), (0.018, 0.026), (0.009, 0.05), (0.02, 0.066), (0.009, 0.08),
            (0.014, 0.1),
        ],
    )
    return (
        foot
        + turned(metal, [(0.012, 0.096), (0.044, 0.116), (0.058, 0.16), (0.064, 0.205)])
        + ring(metal, 0.063, 0.004).at(y=0.204)
    )


def chalice():
    jewels = group(
        (
            ball(RUBY if index % 2 else CRYSTAL, 0.01, 0.013, 0.007)
            + ring(GOLD, 0.013, 0.003).pitch(90)
        )
        .at(0, 0.166, 0.06)
        .yaw(45 * index + 45)
        for index in range(8)
    )
    petals = turned(GOLD, [(0.014, 0.095), (0.043, 0.112), (0.054, 0.138)]).embossed(
        flutes(14), 0.002
    )
    return (
        goblet(GOLD)
        + jewels
        + petals
        + studs(SILVER, 0.047, 14, 0.004).at(y=0.011)
        + _glint(-0.04, 0.198)
    )


def prism_gun():
    """The hand-cannon, aimed along +z, with its bore on the axis and its grip below the origin."""
    breech = lathe(
        BRASS,
        [
            (0.004, -0.052), (0.011, -0.047), (0.008, -0.038), (0.024, -0.03), (0.031, -0.012),
            (0.031, 0.03),
        ],
    )
    breech += turned(BRASS, [(0.009, -0.039), (0.018, -0.036), (0.023, -0.03)]).embossed(
        flutes(14), 0.0008
    )
    breech += (
        ring(COPPER, 0.031, 0.0035).at(y=-0.01)
        + ball(AMETHYST, 0.0075).at(y=-0.049)
        + studs(SILVER, 0.024, 10, 0.0026).at(y=-0.029)
        + disc(BLACK_IRON, 0.032, 0.022).embossed(flutes(18), 0.001).at(y=0.01)
        + ring(GOLD, 0.032, 0.0045).at(y=0.029)
    )
    prism = lathe(
        AMETHYST, [(0.01, 0.028), (0.026, 0.05), (0.026, 0.092), (0.01, 0.115)], facets=6
    ).yaw(12)
    cage = (
        tube(BRASS, [(0, 0.03, 0.031), (0, 0.07, 0.039), (0, 0.112, 0.026)], 0.003, links=6)
        .yaw(45)
        .around(4)
    )
    barrel = lathe(
        BRASS,
        [
            (0.026, 0.11), (0.026, 0.12), (0.018, 0.128), (0.018, 0.175), (0.024, 0.196),
            (0.034, 0.208), (0.034, 0.214),
        ],
    )
    barrel += (
        disc(BLACK_IRON, 0.02, 0.036).embossed(ribs(0.007), 0.0015).at(y=0.15)
        + studs(SILVER, 0.026, 10, 0.0025).at(y=0.115)
    )
    barrel += ring(GOLD, 0.034, 0.003).at(y=0.212) + studs(AMETHYST, 0.027, 12, 0.003).at(y=0.198)
    sights = (
        rod(GOLD, (0, 0.03, 0.208), (0, 0.044, 0.208), 0.003, 0.0015)
        + ring(GOLD, 0.008, 0.002).pitch(90).at(0, 0.043, 0.028)
    )
    grip = (
        tube(OAK, [(0, -0.015, 0), (0, -0.055, -0.014), (0, -0.1, -0.036)], 0.015, 0.018, 4)
        + ball(BRASS, 0.021).at(0, -0.108, -0.04)
    )
    guard = ring(BRASS, 0.018, 0.003).roll(90).at(0, -0.045, 0.02)
    lockwork = (gear(GOLD, 0.016) + ball(AMETHYST, 0.005)).yaw(90).at(0.035, 0, 0.006).paired()
    return (
        (breech + prism + cage + barrel).pitch(90)
        + sights
        + grip
        + guard
        + lockwork
        + halo(VIOLET, 0.06, 0.35, shine=0.35).at(z=0.07)
    )


def gold_key():
    return key(GOLD, RUBY, lobes=3)


def silver_key():
    return key(SILVER, CRYSTAL, lobes=4)


def _prism():
    return prism_gun().at(z=-0.08).pitch(-18).yaw(80).scaled(1.2).at(y=0.2)


SPRITES = tuple(
    Sprite(name, build, glow=0.7, detail=2)
    for name, build in (
        ("tonic", tonic),
        ("oil", oil),
        ("gold_key", gold_key),
        ("silver_key", silver_key),
        ("coins", coins),
        ("chalice", chalice),
        ("prism", _prism),
    )
)
