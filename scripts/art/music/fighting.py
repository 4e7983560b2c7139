"""Fighting: the keep's works at full speed, in threes and twos, with scraps of the call."""

from .notation import arpeggio, bassline, melody, pad, strokes
from .score import Score

WINDING_CHORDS = "Dm | Dm | Dm | Eb | Dm | Dm | Bb | A"
WINDING = "-:4 | -:4 | D5:.5 A5:1 G5:.5 A5:2 | -:4 | -:4 | D5:.5 A5:1 G5:.5 A5:2 | -:4 | -:4"

CHASE_CHORDS = "Dm | Dm | Bb | C | Dm | Dm | Eb | A"
CHASE = """
    D4:.5 A4 G4:.5 A4 - | -:4 | D4:.5 Bb4 A4:.5 Bb4 D5 | C5:1.5 G4:1.5 E4 |
    D4:.5 A4 G4:.5 A4 - | -:4 | Eb4:.5 Bb4 G4:.5 Bb4 Eb5 | C#5:1.5 A4:1.5 E4
"""
CHASE_ECHO = "-:4 | D5:.5 A5 G5:.5 A5 D6 | -:4 | -:4"

# The head of the call, on a higher step each time.
CLIMB_CHORDS = "Gm | Gm | Am | Am | Bb | C | Asus | A"
CLIMB = """
    G4:.5 D5 C5:.5 D5:2 | -:4 | A4:.5 E5 D5:.5 E5:2 | -:4 |
    Bb4:.5 F5 D5:.5 F5:2 | C5:.5 G5 E5:.5 G5:2 | A5:4 | E5:1.5 C#5:1.5 A4
"""

STAND_CHORDS = "Dm | Bb | Dm | Bb | Gm | Eb | Asus | A"
STAND = """
    D4 A4:1.5 G4:.5 A4 | D5:3 C5:.5 Bb4:.5 | D4 A4:1.5 G4:.5 A4 | F5:3 E5:.5 D5:.5 |
    D5:1.5 Bb4:1.5 G4 | Eb5:1.5 Bb4:1.5 G4 | E5:1.5 D5:1.5 A4 | C#5:3 -
"""


def compose() -> Score:
    score = Score(tempo=132, bars=32)
    horn = score.part("horn", gain=0.25, pan=0.1, release=0.12)
    flute = score.part("flute", gain=0.18, pan=0.3, release=0.15)
    celesta = score.part("celesta", gain=0.25, pan=0.4, release=0.3)
    harp = score.part("harp", gain=0.25, pan=-0.45, release=0.15)
    strings = score.part("strings", gain=0.09, pan=0.25, release=0.3)
    bass = score.part("bass", gain=0.3, pan=0, release=0.08)
    drum = score.part("drum", gain=0.48, pan=0, release=0.45)
    tick = score.part("tick", gain=0.3, pan=0.55, release=0.1)
    clank = score.part("tick", gain=0.45, pan=-0.25, release=0.3)

    for bar, chords in ((0, WINDING_CHORDS), (8, CHASE_CHORDS), (24, STAND_CHORDS)):
        bass.play(bar, bassline(chords, "XoxXoxXx", ring=0.3))
        drum.play(bar, strokes("D2", "X..x..x.", 7))
        tick.play(bar, strokes("D6", "X.xoX.xoX.xoXoxo", 8))
    for bar in (7, 15, 23, 31):
        drum.play(bar, strokes("A1", "X..x..x.x.oox.xx"), 0.9)

    harp.play(0, arpeggio(WINDING_CHORDS, "2.12.12.2.12.132", ring=0.3))
    celesta.play(0, melody(WINDING))
    clank.play(4, strokes("A4", "...X", 4))

    horn.play(8, melody(CHASE))
    harp.play(8, arpeggio(CHASE_CHORDS, "2102102132132121", ring=0.3), 0.9)
    clank.play(8, strokes("A4", ".X.X", 8))
    for bar in (8, 12):
        celesta.play(bar, melody(CHASE_ECHO))

    # The floor drops away for four bars, so that the last section has somewhere to rise from.
    flute.play(16, melody(CLIMB))
    horn.play(17, melody("G3:.5 D4 C4:.5 D4:2 | -:4 | A3:.5 E4 D4:.5 E4:2"), 0.8)
    harp.play(16, arpeggio(CLIMB_CHORDS, "0123123201231232", ring=0.3), 0.9)
    strings.play(16, pad(CLIMB_CHORDS))
    bass.play(16, bassline("Gm | Gm | Am | Am", "X..x..x.", ring=0.9), 0.8)
    bass.play(20, bassline("Bb | C | Asus | A", "XxXxXxXx", ring=0.3), 0.9)
    tick.play(16, strokes("D6", "XoxoXoxo", 8))
    drum.play(20, strokes("D2", "x.x.", 3))

    horn.play(24, melody(STAND))
    harp.play(24, arpeggio(STAND_CHORDS, "2102102132132121", ring=0.3))
    strings.play(24, pad(STAND_CHORDS))
    clank.play(24, strokes("A4", "..X...Xo", 8))
    return score
