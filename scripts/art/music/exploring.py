"""Exploring: six slow sections of eight bars, with room between the notes to think in."""

from .notation import arpeggio, bassline, clockwork, melody, pad
from .score import Score
from .theme import ANSWER, ANSWER_CHORDS, CALL, CALL_CHORDS

DUSK_CHORDS = "Dm | Dm | Bb | Bb | Gm | Gm | Asus | Asus"
DUSK = "-:4 | -:2 A4 E5 | D5:4 | -:4 | -:4 | -:2 G4 D5 | A4:4 | -:4"

# The call at half speed, losing its way.
STAIRS_CHORDS = "Dm | Dm | Bb | Gm | F | F | C | C"
STAIRS = "D5:2 A5:2 | - G5 A5:2 | D6:4 | -:2 C6 Bb5 | A5:3 G5 | F5:2 A5:2 | G5:4 | -:2 E5:2"

# The raised sixth brightens the mode. Three notes turn against four beats, like meshed wheels.
WHEELS_CHORDS = "Dm | G/D | Dm | G/D | F | G | Am | C"
WHEELS = """
    A4 D5 E5 A4 | D5 G5 B4 D5 | F5 A4 D5 F5 | B4 D5 G5:2 |
    A4 C5 F5 A4 | D5 G5 B4 D5 | E5 A4 C5 E5 | G4 C5 E5:2
"""

STARS_CHORDS = "Dm | Dm | Bb | Bb | Dm | Dm | Gm | Asus"
STARS = "D5:4 | -:2 A5:2 | F5:4 | -:4 | E5:2 A4:2 | -:4 | D5:4 | -:2 E5:2"
STARLIGHT = "-:4 | -:4 | -:4 | - D6:.5 C6:.5 F5:2 | -:4 | - A5:.5 G5:.5 D5:2 | -:4 | -:4"


def compose() -> Score:
    score = Score(tempo=66, bars=48)
    harp = score.part("harp", gain=0.35, pan=-0.35, release=0.8)
    celesta = score.part("celesta", gain=0.29, pan=0.35, release=0.9)
    bell = score.part("bell", gain=0.29, pan=0.15, release=2.0)
    flute = score.part("flute", gain=0.14, pan=0.2, release=0.3)
    strings = score.part("strings", gain=0.1, pan=0.1, release=0.8)
    bass = score.part("bass", gain=0.19, pan=0, release=0.4)
    tick = score.part("tick", gain=0.17, pan=-0.6, release=0.1)

    for bar, chord in list(enumerate(DUSK_CHORDS.split("|")))[::2]:
        harp.play(bar, arpeggio(chord, "012.3...", ring=4))
        harp.play(bar + 1, arpeggio(chord, "..1.....", ring=3), 0.8)
        bass.play(bar, bassline(chord), 0.8)
    bell.play(0, melody(DUSK), 0.9)
    strings.play(4, pad("Gm | Gm | Asus | Asus"), 0.5)

    celesta.play(8, melody(STAIRS), 0.9)
    strings.play(8, pad(STAIRS_CHORDS), 0.8)
    harp.play(8, arpeggio(STAIRS_CHORDS, "0..1..2.", ring=3), 0.8)

    tick.play(16, clockwork(8))
    celesta.play(16, melody(WHEELS), 0.7)
    harp.play(16, arpeggio(WHEELS_CHORDS, ".1...2.."), 0.8)
    bass.play(16, bassline(WHEELS_CHORDS))

    flute.play(24, melody(ANSWER))
    strings.play(24, pad(ANSWER_CHORDS), 0.8)
    harp.play(24, arpeggio(ANSWER_CHORDS, "0123...."), 0.75)
    bass.play(24, bassline(ANSWER_CHORDS), 0.7)

    bell.play(32, melody(STARS))
    celesta.play(32, melody(STARLIGHT), 0.6)
    strings.play(32, pad(STARS_CHORDS), 0.55)

    # The call is heard whole only here, on the harp, as if hummed.
    harp.play(40, melody(CALL))
    harp.play(40, arpeggio(CALL_CHORDS, "0.1."), 0.55)
    bass.play(40, bassline(CALL_CHORDS), 0.6)
    strings.play(44, pad("Dm | Bb | Asus A | Dm"), 0.6)
    return score
