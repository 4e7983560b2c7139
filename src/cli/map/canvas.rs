//! Smooth shapes and figures on an image, placed in map coordinates.

use glam::{DVec2, IVec2, UVec2, Vec3, Vec4};
use image::{Rgb, RgbImage};

use crate::world::{cells_between, nearest_on_segment, texture::Texture};

/// Each figure is one stroke through points of a grid 3 wide and 5 high, written as column and row.
const FIGURES: [(char, &str); 12] = [
    ('0', "10 01 03 14 23 21 10"),
    ('1', "01 10 14"),
    ('2', "01 10 21 04 24"),
    ('3', "00 20 12 23 14 04"),
    ('4', "24 20 03 23"),
    ('5', "20 00 02 12 23 14 04"),
    ('6', "10 02 03 14 23 12 02"),
    ('7', "00 20 14"),
    ('8', "12 01 10 21 03 14 23 12"),
    ('9', "14 22 21 10 01 12 22"),
    ('-', "02 22"),
    ('.', "14 14"),
];

pub struct Canvas {
    pub image: RgbImage,
    /// Pixels to a cell.
    pub scale: f64,
    /// Pixels around the map.
    pub margin: f64,
}

impl Canvas {
    pub fn new(cells: IVec2, scale: u32, margin: u32, paper: Vec3) -> Self {
        let size = cells.as_uvec2() * scale + 2 * margin;
        Self {
            image: RgbImage::from_pixel(size.x, size.y, to_pixel(paper)),
            scale: scale.into(),
            margin: margin.into(),
        }
    }

    /// A length of at least so many pixels, so that a mark still shows on a large map.
    pub fn at_least(&self, cells: f64, pixels: f64) -> f64 {
        cells.max(pixels / self.scale)
    }

    /// Lays `paint`, with its alpha multiplied in, over the pixels whose centres are in a rectangle.
    pub fn fill(&mut self, low: DVec2, high: DVec2, paint: impl Fn(DVec2) -> Vec4) {
        let size = UVec2::from(self.image.dimensions()).as_ivec2();
        let [first, end] = [low, high].map(|corner| (corner * self.scale + self.margin).round().as_ivec2());
        for at in cells_between(first.max(IVec2::ZERO), end.min(size) - 1) {
            let color = paint((at.as_dvec2() + 0.5 - self.margin) / self.scale);
            let pixel = self.image.get_pixel_mut(at.x as u32, at.y as u32);
            *pixel = to_pixel(color.truncate() + Vec3::from(pixel.0.map(f32::from)) / 255.0 * (1.0 - color.w));
        }
    }

    /// Fills what lies within `radius` of a segment.
    pub fn line(&mut self, [from, to]: [DVec2; 2], radius: f64, color: Vec3) {
        let scale = self.scale;
        let reach = radius + 1.0 / self.scale;
        self.fill(from.min(to) - reach, from.max(to) + reach, |point| {
            let inside = radius - point.distance(nearest_on_segment(from, to, point));
            color.extend(1.0) * (inside * scale + 0.5).clamp(0.0, 1.0) as f32
        });
    }

    pub fn disc(&mut self, centre: DVec2, radius: f64, color: Vec3) {
        self.line([centre; 2], radius, color);
    }

    /// However long the line, it has a bounded number of dots.
    pub fn dotted(&mut self, [from, to]: [DVec2; 2], color: Vec3) {
        let radius = self.at_least(0.035, 1.0);
        let dots = (from.distance(to) / (5.0 * radius)).ceil().clamp(1.0, 400.0);
        (0..=dots as u32).for_each(|dot| self.disc(from.lerp(to, f64::from(dot) / dots), radius, color));
    }

    /// Draws a picture as large as fits in a square.
    pub fn picture(&mut self, texture: &Texture, centre: DVec2, side: f64) {
        let shape = UVec2::from(texture.size(0)).as_dvec2();
        let size = shape * side / shape.max_element();
        let corner = centre - size / 2.0;
        let pixels = size.x * self.scale;
        self.fill(corner, corner + size, |point| sample(texture, (point - corner) / size, pixels));
    }

    /// Writes a number, `height` pixels high, around a point.
    pub fn number(&mut self, text: &str, centre: DVec2, height: f64, color: Vec3) {
        let unit = height / 4.0 / self.scale;
        let advance = |figure: char| if figure == '.' { 1.6 } else { 3.2 };
        let mut left = -text.chars().map(advance).sum::<f64>() / 2.0;
        for (figure, stroke) in text.chars().filter_map(|figure| FIGURES.into_iter().find(|it| it.0 == figure)) {
            let middle = left + advance(figure) / 2.0;
            let point = |pair: &str| {
                let [column, row] = [0, 1].map(|axis| f64::from(pair.as_bytes()[axis] - b'0'));
                centre + DVec2::new(middle + column - 1.0, row - 2.0) * unit
            };
            let points: Vec<DVec2> = stroke.split(' ').map(point).collect();
            points.windows(2).for_each(|ends| self.line([ends[0], ends[1]], 0.3 * unit, color));
            left += advance(figure);
        }
    }
}

/// The colour at `uv` of a texture that is drawn `pixels` wide.
pub fn sample(texture: &Texture, uv: DVec2, pixels: f64) -> Vec4 {
    let level = ((f64::from(texture.size(0).0) / pixels).log2().round() as usize).min(15);
    let size = UVec2::from(texture.size(level));
    let texel = (uv * size.as_dvec2()).as_uvec2().min(size - 1);
    from_texel(texture.column(level, texel.x)[texel.y as usize])
}

pub fn from_texel(texel: u32) -> Vec4 {
    Vec4::from(texel.to_le_bytes().map(f32::from)) / 255.0
}

pub fn to_pixel(color: Vec3) -> Rgb<u8> {
    Rgb((color * 255.0 + 0.5).to_array().map(|channel| channel as u8))
}
