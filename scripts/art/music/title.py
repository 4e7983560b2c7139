"""The title: the call on a music box, the answer on a flute, and the call again on a horn."""

from .notation import arpeggio, bassline, clockwork, melody, pad, strokes
from .score import Score
from .theme import ANSWER, ANSWER_CHORDS, CALL, CALL_CHORDS

# It moves where the call holds still.
DESCANT = """
    -:2 F5:2 | F5 Bb5 F5:2 | F5:2 C5:2 | E5 G5 C5 G5 |
    F5:2 D5:2 | D5 Bb4 F5 Bb5 | A5:3 E5 | F5:3 -
"""


def compose() -> Score:
    score = Score(tempo=96, bars=26)
    celesta = score.part("celesta", gain=0.26, pan=0.15, release=0.7)
    flute = score.part("flute", gain=0.17, pan=0.25, release=0.2)
    horn = score.part("horn", gain=0.22, pan=-0.1, release=0.2)
    bell = score.part("bell", gain=0.22, pan=0.5, release=1.5)
    harp = score.part("harp", gain=0.17, pan=-0.45, release=0.5)
    strings = score.part("strings", gain=0.08, pan=0.2, release=0.6)
    bass = score.part("bass", gain=0.2, pan=0, release=0.2)
    drum = score.part("drum", gain=0.32, pan=-0.1, release=1.0)
    tick = score.part("tick", gain=0.2, pan=0.6, release=0.1)

    # The clock is running before anyone comes.
    tick.play(0, clockwork(10))
    bell.play(0, melody("D5:4 | A4:4"))
    harp.play(0, arpeggio("Dm | Dm", "0123.2.1"), 0.8)
    bass.play(0, bassline("Dm"), 0.7)

    celesta.play(2, melody(CALL), shift=12)
    harp.play(2, arpeggio(CALL_CHORDS, "012.2.1."), 0.8)
    strings.play(2, pad(CALL_CHORDS), 0.55)
    bass.play(2, bassline(CALL_CHORDS), 0.6)

    flute.play(10, melody(ANSWER))
    harp.play(10, arpeggio(ANSWER_CHORDS, "01234321"), 0.9)
    strings.play(10, pad(ANSWER_CHORDS), 0.8)
    bass.play(10, bassline(ANSWER_CHORDS), 0.8)
    celesta.play(13, melody("- D6:.5 A5:.5 F5 A5"), 0.5)
    drum.play(17, strokes("A1", "....ooxx"), 0.8)

    horn.play(18, melody(CALL))
    celesta.play(18, melody(DESCANT), 0.55)
    harp.play(18, arpeggio(CALL_CHORDS, "01232321"))
    strings.play(18, pad(CALL_CHORDS))
    bass.play(18, bassline(CALL_CHORDS, "X.x.", ring=2))
    for bar in (18, 22, 25):
        drum.play(bar, strokes("D2", "X..."))
    drum.play(24, strokes("A1", "x...x..o"))
    return score
