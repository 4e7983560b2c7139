"""The lantern theme, in D like the sound effects.

The call climbs a fifth and reaches for the octave, falls back, then tries again and gets higher.
The answer is the valley's: it steps down, and then rises chord by chord to bring the call back.
"""

CALL = """
    D4 A4:1.5 G4:.5 A4 | D5:3 C5:.5 Bb4:.5 | A4:1.5 G4:.5 F4 A4  | G4:3 E4 |
    D4 A4:1.5 G4:.5 A4 | F5:3 E5:.5 D5:.5  | E5:1.5 D5:.5 C#5 A4 | D5:3 -
"""
CALL_CHORDS = "Dm | Bb | F | C | Dm | Bb | Asus A | Dm"

ANSWER = """
    F5:1.5 E5:.5 C5:2 | E5:1.5 D5:.5 G4:2 | D5:1.5 C5:.5 Bb4 D5 | A4:3 - |
    Bb4 D5 F5:2       | C5 E5 G5:2        | A5:2 G5 D5          | E5:3 -
"""
ANSWER_CHORDS = "F | C | Gm | Dm | Bb | C | Asus | A"

MAJOR_CALL = """
    D4 A4:1.5 G4:.5 A4 | D5:3 C#5:.5 B4:.5 | A4:1.5 G4:.5 F#4 A4 | G4:3 E4 |
    D4 A4:1.5 G4:.5 A4 | F#5:3 E5:.5 D5:.5 | E5:1.5 D5:.5 C#5 A4 | D5:3 -
"""
MAJOR_CALL_CHORDS = "D | G | D/F# | Em A | D | Bm | Asus A | D"

# The rise keeps the night's chords, so that dawn breaks once more when the call returns.
MAJOR_ANSWER = """
    F#5:1.5 E5:.5 D5:2 | E5:1.5 D5:.5 A4:2 | D5:1.5 C#5:.5 B4 D5 | A4:3 - |
    Bb4 D5 F5:2        | C5 E5 G5:2        | A5:2 G5 D5          | E5:3 -
"""
MAJOR_ANSWER_CHORDS = "Bm | A | G | D | Bb | C | Asus | A"
