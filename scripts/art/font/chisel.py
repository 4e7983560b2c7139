"""Cut stroke skeletons into letter shapes.

A skeleton is a string of strokes separated by `;`. A stroke is a run of points `x,y` joined by
straight lines, except that `~x,y` is the corner that a curve bends around. A leading word sets
the weight (`thick` or `thin`; otherwise uprights are thick and levels thin), and `dot x,y` is a
lozenge. `!` on an end point flares it into a serif. Capitals stand from 0 to `CAP_HEIGHT`.
"""

from typing import NamedTuple

import numpy as np
import shapely

CAP_HEIGHT = 700
FLARE_LENGTH = 150
SAMPLE_SPACING = 8
# How far a curve's handles reach toward its corner; a circle's would reach 0.55.
FULLNESS = 0.58


class Chisel(NamedTuple):
    """A size of letter: its scale across and up, and its stroke widths in font units."""

    across: float
    up: float
    thick: float
    thin: float
    flare: float

    def cut(self, skeleton):
        """The skeleton's strokes merged into one shape."""
        shape = shapely.union_all([self._stroke(stroke.split()) for stroke in skeleton.split(";")])
        # Closing fills hairline gaps at the joins, and softens inside corners as a V-cut does.
        return shape.buffer(5).buffer(-5).simplify(0.7)

    def _point(self, word):
        x, y = map(float, word.strip("~!").split(","))
        # Level strokes lie at 35 and 665, and must touch the lines whatever their weight.
        top, inset = CAP_HEIGHT * self.up, self.thin / 2
        heights = np.interp(y, [-700, 0, 35, 665, 700, 1400], [-top, 0, inset, top - inset, top, 2 * top])
        return np.array([x * self.across, heights])

    def _path(self, words):
        """Closely spaced points along a stroke."""
        path, corner = [self._point(words[0])], None
        for word in words[1:]:
            if word.startswith("~"):
                corner = self._point(word)
                continue
            start, end = path[-1], self._point(word)
            corner = (start + end) / 2 if corner is None else corner
            first, second = (point + (corner - point) * FULLNESS for point in (start, end))
            t = np.linspace(0, 1, int(np.linalg.norm(end - start) / SAMPLE_SPACING) + 3)[1:, None]
            path.extend((1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3 * end)
            corner = None
        return np.array(path)

    def _stroke(self, words):
        weight = words.pop(0) if words[0].isalpha() else None
        if weight == "dot":
            return shapely.Point(self._point(words[0])).buffer(self.thick * 0.74, quad_segs=1).buffer(8)

        path = self._path(words)
        heading = np.gradient(path, axis=0, edge_order=2)
        heading /= np.linalg.norm(heading, axis=1, keepdims=True)
        stress = {"thick": 1, "thin": 0.1, None: heading[:, 1] ** 2}[weight]
        half_width = np.full(len(path), (self.thin + (self.thick - self.thin) * stress) / 2)
        for end, word in ((0, words[0]), (-1, words[-1])):
            if word.endswith("!"):
                nearness = 1 - np.linalg.norm(path - path[end], axis=1) / (FLARE_LENGTH * self.up)
                half_width += self.flare * np.maximum(nearness, 0) ** 2.6

        offset = heading[:, ::-1] * (1, -1) * half_width[:, None]
        if len(words) == 2 and {word.strip("!").split(",")[1] for word in words} & {"0", "700"}:
            # A diagonal that meets the baseline or cap line is cut off level with it.
            offset = np.outer(half_width / heading[:, 1], (1, 0))
        left, right = path - offset, path + offset
        slices = np.stack([left[:-1], right[:-1], right[1:], left[1:]], axis=1)
        return shapely.union_all(shapely.convex_hull(shapely.multipoints(slices)))
