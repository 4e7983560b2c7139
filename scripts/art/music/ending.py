"""The ending: the theme in the major, between peals of the valley's bells."""

from .notation import arpeggio, bassline, melody, pad, strokes
from .score import Score
from .theme import MAJOR_ANSWER, MAJOR_ANSWER_CHORDS, MAJOR_CALL, MAJOR_CALL_CHORDS

PEAL = "D6 A5 F#5 D5 | B5 G5 D5 B4"
PEAL_CHORDS = "D | G/D"

UNDER_ANSWER = """
    B3:2 F#4:2 | E4:2 C#4:2 | B3:2 G4:2 | F#4 E4 D4:2 |
    D4:4 | E4:4 | E4:2 D4:2 | C#4:3 -
"""
DESCANT = """
    F#5:2 D5 F#5 | G5 B5 G5:2 | F#5:2 A5 F#5 | B5 G5 A5:2 |
    F#5:2 D5 F#5 | B5 F#5 D6 B5 | A5:3 G5 | F#5:3 -
"""

CODA_CHORDS = "Bb | C | D | D"
CODA = "Bb3 F4:1.5 D4:.5 F4 | C4 G4:1.5 E4:.5 G4 | D4 A4:1.5 G4:.5 A4 | D5:4"


def compose() -> Score:
    score = Score(tempo=104, bars=30)
    horn = score.part("horn", gain=0.24, pan=-0.1, release=0.2)
    flute = score.part("flute", gain=0.14, pan=0.3, release=0.2)
    celesta = score.part("celesta", gain=0.13, pan=0.45, release=0.5)
    bell = score.part("bell", gain=0.18, pan=-0.3, release=1.2)
    harp = score.part("harp", gain=0.16, pan=-0.45, release=0.3)
    strings = score.part("strings", gain=0.08, pan=0.25, release=0.5)
    bass = score.part("bass", gain=0.18, pan=0, release=0.15)
    drum = score.part("drum", gain=0.34, pan=0.1, release=0.6)

    bell.play(0, melody(PEAL))
    strings.play(0, pad(PEAL_CHORDS), 0.8)
    harp.play(0, arpeggio(PEAL_CHORDS, "01234321"), 0.8)
    bass.play(0, bassline(PEAL_CHORDS), 0.8)

    horn.play(2, melody(MAJOR_CALL))
    harp.play(2, arpeggio(MAJOR_CALL_CHORDS, "01232321"))
    strings.play(2, pad(MAJOR_CALL_CHORDS), 0.8)
    bass.play(2, bassline(MAJOR_CALL_CHORDS, "X.x.", ring=2), 0.9)
    bell.play(9, melody("- A5 F#5 D5"), 0.8)

    flute.play(10, melody(MAJOR_ANSWER))
    celesta.play(10, melody(MAJOR_ANSWER), 0.7)
    horn.play(10, melody(UNDER_ANSWER), 0.45)
    harp.play(10, arpeggio(MAJOR_ANSWER_CHORDS, "012343234321", ring=1), 0.9)
    strings.play(10, pad(MAJOR_ANSWER_CHORDS), 0.9)
    bass.play(10, bassline(MAJOR_ANSWER_CHORDS))
    drum.play(16, strokes("A1", "x...x..."), 0.8)
    drum.play(17, strokes("A1", "x.o.o.o.ooooxxxx"), 0.7)

    horn.play(18, melody(MAJOR_CALL))
    celesta.play(18, melody(MAJOR_CALL), shift=12)
    flute.play(18, melody(DESCANT), 0.7)
    harp.play(18, arpeggio(MAJOR_CALL_CHORDS, "012343234321", ring=1))
    strings.play(18, pad(MAJOR_CALL_CHORDS))
    bass.play(18, bassline(MAJOR_CALL_CHORDS, "X.x.", ring=2))
    drum.play(18, strokes("D2", "X......o", 3) + strokes("A1", "....x...", 4))
    drum.play(22, strokes("D2", "X......o", 2) + strokes("A1", "....x...", 4))

    horn.play(26, melody(CODA))
    flute.play(26, melody(CODA), 0.7, shift=12)
    bell.play(26, melody("F5:4 | G5:4 | A5:4 | D5:4"))
    harp.play(26, arpeggio(CODA_CHORDS, "012343234321", ring=1))
    strings.play(26, pad(CODA_CHORDS))
    bass.play(26, bassline(CODA_CHORDS))
    drum.play(26, melody("Bb1:4 | C2:3 C2:.5 C2:.5 | D2:3 A1 | D2:4"), 0.9)
    return score
