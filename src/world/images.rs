//! Where a point seems to be, to those who see it in mirrors and through portals.

use glam::{DAffine2, DVec2, DVec3, IVec2};

use super::{
    Finish, Side, Tile, TileKind, World, cell_of, cells_between, centre_of, nearest_on_segment,
    trace::{End, Line},
};
use crate::level::Face;

/// Past this many mirrors and portals the picture fades, and nobody is recognised in it.
const DEEPEST: u8 = 4;
/// In a hall of mirrors, only this many images count: those by the fewest and nearest mirrors.
const MOST_IMAGES: usize = 128;
const FURTHEST: f64 = 64.0;

/// One way to see a point.
#[derive(Clone, Copy, Debug)]
pub struct Image {
    /// Where it seems to be.
    pub point: DVec3,
    /// The ends of the mirror or portal that it shows in, or of as much as it can be seen through.
    window: [DVec2; 2],
    pub bounces: u8,
    pub is_mirrored: bool,
}

/// A mirror or a portal, from the side that the point's light falls on.
struct Pane {
    ends: [DVec2; 2],
    /// Takes what is before it to where that seems to be from the other side.
    carry: DAffine2,
    rise: f64,
    is_mirror: bool,
}

impl Image {
    /// How far `point` is inside the wedge that the image can be seen from, by each of its three sides.
    fn margins(&self, point: DVec2) -> [f64; 3] {
        let apex = self.point.truncate();
        let [left, right] = self.window;
        let turn = (left - apex).perp_dot(right - apex).signum();
        let [by_left, by_right] = [left, right].map(|end| (end - apex).perp_dot(point - apex) * turn);
        [by_left, -by_right, (point - left).perp_dot(right - left) * turn - 1e-9]
    }

    /// The part of a pane that lies in that wedge.
    fn clip(&self, [from, to]: [DVec2; 2]) -> Option<[DVec2; 2]> {
        let mut first: f64 = 0.0;
        let mut last: f64 = 1.0;
        for (at_from, at_to) in self.margins(from).into_iter().zip(self.margins(to)) {
            match (at_from >= 0.0, at_to >= 0.0) {
                (true, true) => {}
                (true, false) => last = last.min(at_from / (at_from - at_to)),
                (false, true) => first = first.max(at_from / (at_from - at_to)),
                (false, false) => return None,
            }
        }
        (last - first > 1e-6).then(|| [from.lerp(to, first), from.lerp(to, last)])
    }

    /// Whether an eye sees `target` here: the line to the image really does get to it.
    pub fn is_seen(&self, world: &World, eye: DVec3, target: DVec3, is_barred: bool) -> bool {
        if self.margins(eye.truncate()).into_iter().any(|margin| margin < 0.0) {
            return false;
        }
        let mut line = Line { is_barred, ..Line::new(eye, self.point - eye) };
        let mut left = 1.0;
        for _ in 0..self.bounces {
            let traced = world.trace(&line, left);
            let Some(onward) = world.line_onward(&line, &traced) else { return false };
            line = onward;
            left -= traced.depth;
        }
        line.at(left).distance(target) < 1e-3 && matches!(world.trace(&line, left - 1e-5).end, End::Open)
    }
}

fn is_optical(tile: &Tile) -> bool {
    tile.sides != [Side::Solid; 4] || tile.fixture.is_some_and(|fixture| fixture.finish == Finish::Mirror)
}

impl World {
    /// Whether it has any mirror or portal.
    pub fn has_optics(&self) -> bool {
        self.tiles.iter().any(is_optical)
    }

    pub fn has_optics_in(&self, cell: IVec2) -> bool {
        self.stack(cell).tiles.iter().any(|id| is_optical(&self.tiles[id.index()]))
    }

    /// The images of a point that could be seen from within `range`, if nothing were in the way.
    pub fn images(&self, point: DVec3, range: f64) -> Vec<Image> {
        let mut images = Vec::new();
        if range.is_nan() || !self.has_optics() {
            return images;
        }
        let range = range.clamp(0.0, FURTHEST);
        let direct = Image { point, window: [point.truncate(); 2], bounces: 0, is_mirrored: false };
        self.add_images(&direct, range, &mut images);
        let mut next = 0;
        while let Some(&image) = images.get(next).filter(|_| images.len() < MOST_IMAGES) {
            if image.bounces < DEEPEST {
                self.add_images(&image, range, &mut images);
            }
            next += 1;
        }
        images.truncate(MOST_IMAGES);
        images
    }

    /// Adds the images of an image, nearest first.
    fn add_images(&self, of: &Image, range: f64, images: &mut Vec<Image>) {
        let source = of.point.truncate();
        let start = images.len();
        // Only the wedge beyond its window need be searched.
        let far = of.window.map(|end| source + (end - source).normalize_or_zero() * range);
        let is_narrow = of.bounces > 0 && (far[0] - source).dot(far[1] - source) > 0.7 * range * range;
        let corners = [of.window[0], of.window[1], far[0], far[1]];
        let (low, high) = match is_narrow {
            true => corners.into_iter().fold((far[0], far[0]), |(low, high), it| (low.min(it), high.max(it))),
            false => (source - range, source + range),
        };
        let margin = 1.0 + if is_narrow { 0.1 * range } else { 0.0 };
        let first = cell_of(low - margin).max(IVec2::ZERO);
        let last = cell_of(high + margin).min(self.grid.size() - 1);
        for cell in cells_between(first, last) {
            self.for_each_pane(cell, source, |pane| {
                let window = if of.bounces == 0 { Some(pane.ends) } else { of.clip(pane.ends) };
                let is_near = |[from, to]: &[DVec2; 2]| nearest_on_segment(*from, *to, source).distance(source) < range;
                images.extend(window.filter(is_near).map(|window| Image {
                    point: pane.carry.transform_point2(source).extend(of.point.z + pane.rise),
                    window: window.map(|end| pane.carry.transform_point2(end)),
                    bounces: of.bounces + 1,
                    is_mirrored: of.is_mirrored || pane.is_mirror,
                }));
            });
        }
        let nearness = |image: &Image| image.window[0].midpoint(image.window[1]).distance(image.point.truncate());
        images[start..].sort_by_key(|image| nearness(image).to_bits());
    }

    /// Each mirror and portal of a cell that faces `source`.
    fn for_each_pane(&self, cell: IVec2, source: DVec2, mut visit: impl FnMut(Pane)) {
        for tile in self.stack(cell).tiles.iter().map(|id| &self.tiles[id.index()]) {
            if let Some(fixture) = tile.fixture.filter(|fixture| fixture.finish == Finish::Mirror) {
                fixture.shape.segment(cell).map(Pane::mirror).into_iter().for_each(&mut visit);
            }
            if tile.sides == [Side::Solid; 4] {
                continue;
            }
            for face in Face::ALL {
                let middle = centre_of(cell) + face.normal() / 2.0;
                let ends = [-0.5, 0.5].map(|side| middle + face.normal().perp() * side);
                let front = self.tile_on(tile.relief.storey, cell + face.outward());
                let is_hidden = front.kind == TileKind::Block { height: None };
                match tile.sides[face as usize] {
                    _ if is_hidden || (source - middle).dot(face.normal()) <= 0.0 => {}
                    Side::Solid => {}
                    Side::Mirror => visit(Pane::mirror(ends)),
                    Side::Portal(index) => {
                        let portal = &self.portals[usize::from(index)];
                        let carry = DAffine2::from_cols(
                            portal.turn(DVec2::X),
                            portal.turn(DVec2::Y),
                            portal.carry(DVec2::ZERO),
                        );
                        visit(Pane { ends, carry, rise: portal.rise, is_mirror: false });
                    }
                }
            }
        }
    }
}

impl Pane {
    fn mirror(ends: [DVec2; 2]) -> Self {
        let normal = (ends[1] - ends[0]).perp().normalize();
        let [x, y] = [DVec2::X, DVec2::Y].map(|axis| axis.reflect(normal));
        Self { ends, carry: DAffine2::from_cols(x, y, 2.0 * ends[0].dot(normal) * normal), rise: 0.0, is_mirror: true }
    }
}
