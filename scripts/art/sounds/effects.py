"""Recipes for the one-shot sounds. Everything tuned is in D, so that they agree."""

import numpy as np
from scipy import signal

from .synth import (
    BELL, CHIME, GLASS, PLATE, RATE, after, clock, fall, glide, hiss, melody, mix, note, puff,
    ratchet, strike, swell, thud, tick, tone, whoosh,
)


def _chime(duration):
    return lambda pitch: strike(CHIME, pitch, duration)


def _horn(pitch, duration):
    time = clock(duration)
    breath = np.minimum(time / 0.03, 1) * np.minimum((duration - time) / (0.5 * duration), 1)
    wavering = pitch * (1 + 0.004 * time * np.sin(2 * np.pi * 5.5 * time))
    # Brass grows brighter as it grows louder.
    return 0.5 * (tone(wavering, 3, 1.8) * breath + tone(wavering * 1.003, 10, 1.1) * breath**3)


def _grinding(rng, duration, low, high):
    judder = 0.55 + np.abs(hiss(rng, duration, 9, 38))
    return hiss(rng, duration, low, high) * judder * swell(duration, 0.3) ** 0.6


def _grunt(rng, duration, *pitches):
    voice = tone(glide(duration, *pitches), 24) + 0.25 * hiss(rng, duration, 300, 2500)
    vowel = sum(
        level * signal.lfilter(*signal.iirpeak(formant, 5, RATE), voice)
        for formant, level in ((560, 1.6), (1020, 0.9), (2400, 0.3))
    )
    return vowel * swell(duration, 0.12) ** 1.5


def beam(rng):
    ray = tone(glide(0.3, 1500, 660, 440, 370), 3, 1.7) * fall(0.3)
    return mix(
        ray,
        0.55 * whoosh(rng, 0.22, 2600, 700) * fall(0.22),
        0.5 * thud(rng, 120, 0.12),
        0.25 * strike(GLASS, note("A6"), 0.3),
    )


def prism(rng):
    shards = melody(lambda pitch: strike(GLASS, pitch, 0.35), "D7 A6 F6 E6 D6", 0.018)
    return mix(
        thud(rng, 85, 0.3),
        0.8 * whoosh(rng, 0.3, 3200, 900, 500) * fall(0.3),
        0.4 * shards,
        0.45 * tone(glide(0.25, 900, 220), 4) * fall(0.25),
    )


def empty(rng):
    return mix(tick(rng, 900), after(0.06, 0.6 * tick(rng, 620)), 0.25 * puff(rng, 0.18, 500, 1800))


def bounce(rng):
    return mix(
        strike(GLASS, note("A6"), 0.5),
        0.3 * strike(GLASS, note("D6"), 0.35),
        0.2 * puff(rng, 0.01, 4000, 8000),
    )


def impact(rng):
    return mix(
        0.8 * thud(rng, 140, 0.12),
        0.8 * puff(rng, 0.09, 700, 3500),
        0.2 * puff(rng, 0.3, 3000, 7000),
    )


def portal(rng):
    shimmer = sum(
        tone(glide(0.7, pitch / 2, pitch * 0.9, pitch)) for pitch in (587, 591, 880, 886, 1319)
    )
    return mix(
        (0.16 * shimmer + 0.7 * whoosh(rng, 0.7, 300, 1800, 700)) * swell(0.7, 0.35),
        after(0.3, 0.3 * strike(GLASS, note("D6"), 0.6)),
    )


def door(rng):
    return mix(
        0.7 * strike(PLATE, 210, 0.2),
        0.5 * _grinding(rng, 0.75, 90, 650),
        0.3 * ratchet(rng, np.arange(0.08, 0.66, 0.055), 700),
        after(0.68, 0.7 * thud(rng, 80, 0.2)),
    )


def locked(rng):
    def rattle(pitch):
        return mix(
            strike(PLATE, pitch, 0.16),
            0.7 * thud(rng, 105, 0.1),
            after(0.03, 0.4 * tick(rng, 1100)),
        )

    return mix(rattle(270), after(0.15, 0.85 * rattle(235)))


def pushwall(rng):
    return mix(
        0.8 * thud(rng, 65, 0.25),
        _grinding(rng, 1.5, 55, 380),
        0.2 * _grinding(rng, 1.45, 600, 2200),
        after(1.38, thud(rng, 58, 0.35)),
    )


def lift(rng):
    winch = tone(glide(1.2, 55, 73, 73, 73, 62), 12) * swell(1.2) ** 0.5
    return mix(
        0.6 * strike(PLATE, 150, 0.3),
        0.25 * winch,
        0.25 * _grinding(rng, 1.2, 120, 800),
        0.4 * ratchet(rng, np.arange(0.1, 1.1, 0.085), 520),
        after(1.12, 0.6 * thud(rng, 75, 0.22)),
    )


def lever(rng):
    return mix(
        0.55 * ratchet(rng, (0, 0.06, 0.11, 0.15), 850),
        after(0.21, mix(thud(rng, 95, 0.18), 0.8 * strike(PLATE, 290, 0.35))),
    )


def crystal(rng):
    glow = (tone(glide(1.4, note("D4"))) + 0.6 * tone(glide(1.4, note("A4")))) * swell(1.4, 0.3)
    return mix(
        melody(lambda pitch: strike(GLASS, pitch, 1.2), "D5 A5 D6 E6 A6", 0.085),
        0.2 * glow,
        0.06 * whoosh(rng, 0.7, 1500, 6000) * swell(0.7),
    )


def pickup(rng):
    gulp = tone(glide(0.09, 260, 620)) * swell(0.09)
    return mix(0.6 * gulp, after(0.04, melody(_chime(0.35), "A5 D6", 0.07)))


def key(rng):
    return mix(
        0.4 * ratchet(rng, (0, 0.035, 0.085), 2100),
        after(0.06, melody(_chime(0.7), "D5 A5 F#6", 0.1)),
    )


def treasure(rng):
    coins = (
        after(0.035 * index + rng.uniform(0, 0.02), strike(GLASS, rng.uniform(2300, 3800), 0.16))
        for index in range(7)
    )
    return mix(0.5 * mix(*coins), after(0.05, melody(_chime(0.55), "F#6 A6", 0.09)))


def secret(rng):
    return mix(
        melody(_chime(1.0), "D5 E5 G#5 A5 C#6 E6", 0.115), 0.45 * strike(BELL, note("D4"), 1.6)
    )


def step(rng):
    return mix(
        0.7 * thud(rng, 110, 0.07),
        0.5 * puff(rng, 0.05, 400, 1900),
        after(0.035, 0.2 * puff(rng, 0.07, 900, 3800)),
    )


def jump(rng):
    return mix(0.6 * step(rng), 0.5 * whoosh(rng, 0.22, 450, 1200) * swell(0.22, 0.3))


def land(rng):
    return mix(
        thud(rng, 72, 0.18), 0.5 * puff(rng, 0.14, 300, 2000), after(0.05, 0.14 * tick(rng, 1400))
    )


def hurt(rng):
    return mix(
        0.8 * thud(rng, 85, 0.16),
        0.4 * puff(rng, 0.06, 800, 3200),
        _grunt(rng, 0.24, 165, 150, 105),
    )


def death(rng):
    lantern_breaks = (
        after(rng.uniform(0, 0.22), strike(GLASS, rng.uniform(1500, 3800), 0.2)) for _ in range(8)
    )
    return mix(
        _grunt(rng, 0.6, 160, 125, 95, 65),
        after(0.4, mix(thud(rng, 60, 0.35), 0.2 * mix(*lantern_breaks))),
        after(0.55, 0.9 * strike(BELL, note("D3"), 2.0)),
    )


def alert(rng):
    def whistle(pitch):
        return tone(glide(0.15, 0.9 * pitch, pitch, pitch), 4, 1.6) * swell(0.15, 0.25)

    return mix(
        0.7 * ratchet(rng, (0, 0.035, 0.07), 1200),
        after(0.09, 0.6 * melody(whistle, "D5 G#5", 0.12)),
    )


def warn(rng):
    whine = tone(glide(0.5, 280, 520, 1180), 5, 1.5) * swell(0.5, 0.88)
    return mix(0.5 * whine, 0.6 * ratchet(rng, 0.45 * np.linspace(0, 1, 11) ** 0.65, 1300))


def enemy_shot(rng):
    buzz = tone(glide(0.28, 620, 210, 120), 12) * fall(0.28)
    return mix(
        0.7 * buzz,
        0.7 * thud(rng, 90, 0.16),
        0.6 * puff(rng, 0.2, 700, 3500),
        0.4 * strike(PLATE, 410, 0.15),
    )


def bite(rng):
    snap = mix(
        strike(PLATE, 760, 0.13), 0.7 * thud(rng, 150, 0.08), 0.7 * puff(rng, 0.04, 1500, 6000)
    )
    return mix(
        0.4 * whoosh(rng, 0.09, 1200, 3500) * swell(0.09, 0.8),
        after(0.075, snap),
        after(0.13, 0.5 * snap),
    )


def enemy_hit(rng):
    return mix(
        strike(PLATE, 470, 0.32), 0.5 * thud(rng, 140, 0.08), 0.4 * puff(rng, 0.05, 2000, 6500)
    )


def enemy_die(rng):
    scrap = (
        after(
            0.15 + 0.75 * share**1.3,
            (0.7 - 0.5 * share) * strike(PLATE, rng.uniform(300, 700) * (1 + share), 0.2),
        )
        for share in np.linspace(0, 1, 11) + rng.uniform(0, 0.05, 11)
    )
    unwinding = tone(glide(0.8, 700, 260, 70), 6, 1.3) * fall(0.8)
    return mix(
        thud(rng, 70, 0.35),
        0.7 * strike(PLATE, 230, 0.5),
        0.4 * unwinding,
        0.3 * puff(rng, 0.8, 2000, 6000),
        *scrap,
        after(0.42, 0.7 * thud(rng, 85, 0.2)),
    )


def fanfare(rng):
    call = melody(lambda pitch: _horn(pitch, 0.17), "A3 D4 F#4 A4", 0.14)
    chord = melody(lambda pitch: _horn(pitch, 1.2), "D5 A4 F#4 D3", 0.008)
    return mix(
        call,
        after(
            0.6,
            mix(
                0.5 * chord,
                0.5 * thud(rng, 73, 0.5),
                0.35 * melody(_chime(1.0), "D6 F#6 A6 D7", 0.09),
            ),
        ),
    )


def menu(rng):
    return mix(strike(CHIME, note("A5"), 0.13), 0.25 * tick(rng, 1500))
