"""Keep, the display typeface: flared capitals and small capitals with tabular digits."""

from typing import NamedTuple

import shapely
from fontTools.agl import UV2AGL
from fontTools.fontBuilder import FontBuilder
from fontTools.misc.timeTools import timestampSinceEpoch
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0
from shapely.affinity import translate

from . import spacing
from .chisel import CAP_HEIGHT, Chisel
from .skeletons import DIGITS, LETTERS, MARKS

UNITS_PER_EM = 1000
ASCENT, DESCENT = 820, 180
DIGIT_ADVANCE = 600
SPACE_ADVANCE = 290
CAPITAL = Chisel(across=1, up=1, thick=102, thin=68, flare=30)
# Small capitals are nearly as heavy as the capitals, so a line keeps an even colour.
SMALL_CAPITAL = Chisel(across=0.84, up=0.8, thick=94, thin=64, flare=26)


class Glyph(NamedTuple):
    shape: shapely.Geometry
    advance: int


def generate(assets_dir):
    glyphs = {" ": Glyph(shapely.Polygon(), SPACE_ADVANCE)}
    glyphs |= {key: _spaced(CAPITAL.cut(skeleton)) for key, skeleton in (LETTERS | MARKS).items()}
    glyphs |= {key.lower(): _spaced(SMALL_CAPITAL.cut(skeleton)) for key, skeleton in LETTERS.items()}
    glyphs |= {key: _tabular(CAPITAL.cut(skeleton)) for key, skeleton in DIGITS.items()}
    folder = assets_dir / "fonts"
    folder.mkdir(exist_ok=True)
    _build(dict(sorted(glyphs.items()))).save(folder / "keep.ttf")


def _spaced(shape):
    left, _, right, _ = shape.bounds
    before, after = spacing.bearings(shape)
    return Glyph(translate(shape, before - left), round(before + right - left + after))


def _tabular(shape):
    left, _, right, _ = shape.bounds
    return Glyph(translate(shape, (DIGIT_ADVANCE - left - right) / 2), DIGIT_ADVANCE)


def _name(character):
    return UV2AGL[ord(character)]


def _outline(shape):
    """TrueType contours: clockwise around ink and anticlockwise around counters."""
    pen = TTGlyphPen(None)
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape, exterior_cw=True))):
        first, *rest = ring.coords[:-1]
        pen.moveTo(first)
        for point in rest:
            pen.lineTo(point)
        pen.closePath()
    return pen.glyph()


def _kern_table(glyphs):
    pairs = spacing.kerning({key: glyph for key, glyph in glyphs.items() if key.isalpha()})
    subtable = KernTable_format_0()
    subtable.coverage = 1
    subtable.kernTable = {(_name(first), _name(second)): by for (first, second), by in pairs.items()}
    table = newTable("kern")
    table.version, table.kernTables = 0, [subtable]
    return table


def _build(glyphs):
    missing = _spaced(shapely.box(0, 0, 400, CAP_HEIGHT) - shapely.box(60, 60, 340, CAP_HEIGHT - 60))
    named = {".notdef": missing} | {_name(key): glyph for key, glyph in glyphs.items()}
    outlines = {name: _outline(glyph.shape) for name, glyph in named.items()}

    builder = FontBuilder(UNITS_PER_EM)
    # Fixed dates keep the file the same from one run to the next.
    builder.updateHead(created=timestampSinceEpoch(0), modified=timestampSinceEpoch(0))
    builder.setupGlyphOrder(list(named))
    builder.setupCharacterMap({ord(key): _name(key) for key in glyphs})
    builder.setupGlyf(outlines)
    builder.setupHorizontalMetrics(
        {name: (named[name].advance, getattr(outline, "xMin", 0)) for name, outline in outlines.items()}
    )
    builder.setupHorizontalHeader(ascent=ASCENT, descent=-DESCENT)
    builder.setupNameTable({"familyName": "Keep", "styleName": "Regular", "fullName": "Keep", "psName": "Keep-Regular"})
    builder.setupOS2(
        sTypoAscender=ASCENT,
        sTypoDescender=-DESCENT,
        usWinAscent=ASCENT,
        usWinDescent=DESCENT,
        sCapHeight=CAP_HEIGHT,
        sxHeight=round(CAP_HEIGHT * SMALL_CAPITAL.up),
        fsType=0,
    )
    builder.setupPost()
    builder.font["kern"] = _kern_table(glyphs)
    return builder
