"""Places each one-shot sound in the hall and sets its loudness against the others."""

import numpy as np
from scipy import signal

from noise import seeded

from . import creatures, effects, footsteps, optics, water
from .synth import RATE, at_loudness, in_hall

SILENCE = 0.02  # The share of the peak below which a tail is cut off.

# Each sound's recipe, its loudness in decibels below full scale, and its share of hall echo.
EFFECTS = {
    "beam": (effects.beam, -16, 0.25),
    "prism": (effects.prism, -14, 0.3),
    "empty": (effects.empty, -23, 0.15),
    "bounce": (effects.bounce, -19, 0.35),
    "impact": (effects.impact, -20, 0.3),
    "portal": (effects.portal, -17, 0.4),
    "door": (effects.door, -19, 0.35),
    "locked": (effects.locked, -18, 0.25),
    "pushwall": (effects.pushwall, -17, 0.35),
    "lift": (effects.lift, -20, 0.3),
    "lever": (effects.lever, -17, 0.3),
    "crystal": (effects.crystal, -15, 0.45),
    "pickup": (effects.pickup, -18, 0.2),
    "key": (effects.key, -17, 0.3),
    "treasure": (effects.treasure, -19, 0.25),
    "secret": (effects.secret, -16, 0.45),
    "step": (effects.step, -28, 0.2),
    "jump": (effects.jump, -26, 0.15),
    "land": (effects.land, -22, 0.25),
    "hurt": (effects.hurt, -15, 0.15),
    "death": (effects.death, -14, 0.4),
    "alert": (effects.alert, -18, 0.35),
    "warn": (effects.warn, -17, 0.25),
    "enemy_shot": (effects.enemy_shot, -16, 0.3),
    "bite": (effects.bite, -17, 0.2),
    "enemy_hit": (effects.enemy_hit, -18, 0.25),
    "enemy_die": (effects.enemy_die, -15, 0.35),
    "exit": (effects.fanfare, -14, 0.4),
    "menu": (effects.menu, -22, 0.08),
    "step_wood": (footsteps.wood, -28, 0.15),
    "step_grass": (footsteps.grass, -31, 0.03),
    "step_snow": (footsteps.snow, -30, 0.03),
    "step_gravel": (footsteps.gravel, -30, 0.06),
    "step_metal": (footsteps.metal, -28, 0.2),
    "step_carpet": (footsteps.carpet, -32, 0.05),
    "step_water": (water.step, -27, 0.15),
    "splash": (water.splash, -19, 0.25),
    "mirror_turn": (optics.mirror_turn, -19, 0.3),
    "mirror_lift": (optics.mirror_lift, -21, 0.2),
    "mirror_place": (optics.mirror_place, -19, 0.25),
    "mirror_push": (optics.mirror_push, -20, 0.25),
    "receiver_on": (optics.receiver_on, -15, 0.4),
    "receiver_off": (optics.receiver_off, -20, 0.3),
    "checkpoint": (optics.checkpoint, -18, 0.35),
    "deflect": (optics.deflect, -17, 0.3),
    "scorch": (optics.scorch, -22, 0.1),
    "great_prism": (optics.great_prism, -10, 0.35),
    "kindle": (optics.kindle, -13, 0.4),
    "bell": (optics.bell, -21, 0.7),
    "heartbeat": (creatures.heartbeat, -20, 0),
    "blink": (creatures.blink, -18, 0.4),
    "flutter": (creatures.flutter, -23, 0.15),
    "roar": (creatures.roar, -12, 0.45),
}


def _trimmed(sound):
    """Removes rumble and the inaudible tail, and fades to zero."""
    sound = signal.sosfilt(signal.butter(2, 35, "highpass", fs=RATE, output="sos"), sound)
    end = np.flatnonzero(np.abs(sound) > SILENCE * np.abs(sound).max())[-1]
    return sound[:end] * np.minimum(np.arange(end)[::-1] / (0.3 * end), 1)


def mastered():
    """Yields each sound's name and finished samples."""
    for name, (recipe, loudness, wetness) in EFFECTS.items():
        yield name, at_loudness(_trimmed(in_hall(recipe(seeded(name)), wetness)), loudness)
