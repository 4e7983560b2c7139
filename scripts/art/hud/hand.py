"""The keeper's gloved right hand, closed round an upright grip at the origin and facing +z."""

from dataclasses import replace

import numpy as np

from palette import rgb
from sculpt.materials import BRASS, CRYSTAL, GOLD, MIDNIGHT, Material, lumps
from sculpt.model import group, length
from sculpt.shapes import ball, box, curve, lathe, ring, rod, studs

GLOVE = Material(
    rgb("#463c3a"), rgb("#6a5646"), 0.35, (0.005, 0.005, 0.005), mottle=0.08, gloss=0.3
)
CUFF = replace(GLOVE, color=rgb("#54382a"))
THREAD = Material(rgb("#a88e62"))
WOOL = replace(MIDNIGHT, color=MIDNIGHT.color * 0.8, grain=(0.004, 0.008, 0.004), staining=0.3)
WRIST = (-0.022, -0.018, -0.062)


def _stitched(leather, path, stitches):
    """Sews a seam along the part of the surface that is nearest to a path."""
    hide, points = leather.parts[0], np.array(curve(path, 2 * stitches), np.float32).T
    for _ in range(8):
        gap = hide.placed_distance(points)
        slope = np.array(
            [hide.placed_distance(points + 1e-3 * axis[:, None]) - gap for axis in np.eye(3)]
        )
        points = points - gap * slope / length(slope)
    return leather + group(
        rod(THREAD, start, end, 0.0006) for start, end in zip(points.T[::2], points.T[1::2])
    )


def _finger(height, girth):
    joints = [
        (-0.034, height, 0.008),
        (-0.012, height - 0.001, 0.033),
        (0.019, height - 0.003, 0.022),
        (0.027, height - 0.005, -0.003),
    ]
    bones = group(
        rod(GLOVE, start, end, girth * (1.08 - 0.06 * index), girth * (1.02 - 0.06 * index))
        for index, (start, end) in enumerate(zip(joints, joints[1:]))
    )
    leather = bones.melted(0.003).embossed(lumps((0.004, 0.012, 0.004)), 0.0004)
    return _stitched(
        leather, [(0.027, height, 0.028), (0.037, height, 0.005), (0.028, height, -0.014)], 7
    )


def _palm_and_thumb():
    palm = box(GLOVE, 0.028, 0.076, 0.062, 0.0135).yaw(-6).at(-0.029, -0.003, -0.016)
    heel = rod(GLOVE, (-0.02, -0.012, -0.035), WRIST, 0.024, 0.023)
    thumb = (
        rod(GLOVE, (-0.015, 0.0, -0.042), (0.008, 0.024, -0.031), 0.019, 0.0135)
        + rod(GLOVE, (0.008, 0.024, -0.031), (0.027, 0.033, -0.012), 0.013, 0.012)
        + rod(GLOVE, (0.027, 0.033, -0.012), (0.032, 0.031, 0.009), 0.0115, 0.0095)
    )
    web = rod(GLOVE, (-0.03, 0.027, -0.012), (-0.002, 0.026, -0.028), 0.011)
    leather = (
        (palm + heel + thumb + web).melted(0.009).embossed(lumps((0.014, 0.005, 0.007)), 0.0005)
    )
    leather = _stitched(
        leather,
        [
            (0.042, 0.036, 0.012), (0.034, 0.039, -0.02), (0.012, 0.032, -0.045),
            (-0.012, 0.01, -0.068),
        ],
        17,
    )
    return _stitched(
        leather, [(-0.014, 0.036, -0.04), (-0.002, 0.012, -0.058), (0.004, -0.014, -0.044)], 10
    )


def _creases(p):
    angle = np.arctan2(p[0], p[2])
    return np.sin(150 * p[1] + 2.6 * np.sin(2 * angle + 25 * p[1]) + 3 * angle)


def _twists(p):
    return np.sin(40 * np.arctan2(p[0], p[2]) + 600 * p[1])


def _forearm():
    """Built upwards from the wrist."""
    gauntlet = lathe(CUFF, [(0.025, -0.004), (0.027, 0.015), (0.038, 0.055)])
    strap = (
        lathe(GLOVE, [(0.029, 0.006), (0.031, 0.02)])
        + studs(BRASS, 0.0305, 14, 0.0022).at(y=0.013)
    )
    clasp = (
        (ring(GOLD, 0.007, 0.002) + ball(CRYSTAL, 0.006, 0.004, 0.006))
        .pitch(100)
        .at(0, 0.036, 0.034)
    )
    stitches = studs(GOLD, 0.036, 44, 0.0011).at(y=0.048)
    braid = ring(GOLD, 0.041, 0.0035).embossed(_twists, 0.0007)
    sleeve = lathe(WOOL, [(0.04, 0.056), (0.046, 0.09), (0.05, 0.2)]).embossed(_creases, 0.0036)
    return (
        gauntlet
        + strap
        + clasp.around(3).yaw(25)
        + stitches
        + braid.at(y=0.056)
        + braid.scaled(1.08).at(y=0.069)
        + sleeve
    )


def gloved_hand(droop):
    """`droop` is how far the forearm slopes down towards the elbow, in degrees."""
    fingers = group(
        _finger(height, girth)
        for height, girth in ((0.024, 0.0105), (0.005, 0.0108), (-0.014, 0.0102), (-0.031, 0.009))
    )
    return fingers + _palm_and_thumb() + _forearm().pitch(-90 - droop).yaw(-8).at(*WRIST)
