"""The four-frame walk of everything with two legs."""

from math import cos, radians

# Hip and knee bend in degrees, frame by frame: reach, bear the weight, push off, swing through.
STRIDE = ((27, 8), (2, 4), (-20, 16), (26, 62))
STANDING = ((5, 9), (5, 9))


def stride(phase):
    """The (hip, knee) bends of the left and the right leg."""
    frame = round(phase * len(STRIDE))
    return STRIDE[frame], STRIDE[(frame + 2) % len(STRIDE)]


def leg_drop(legs, thigh, shin):
    """How far the lower ankle is below the hips."""
    return max(thigh * cos(radians(hip)) + shin * cos(radians(knee - hip)) for hip, knee in legs)


def jointed_leg(thigh, shin, foot, lengths, bends):
    """Hangs three models, each built downwards from its joint, from a hip at the origin."""
    hip, knee = bends
    nearly_level_foot = foot.pitch(0.75 * (hip - knee))
    lower = shin + nearly_level_foot.at(y=-lengths[1])
    return (thigh + lower.pitch(knee).at(y=-lengths[0])).pitch(-hip)
