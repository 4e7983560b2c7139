//! The whole textbook raycaster on one page. It uses nothing of Rayhold: read it before
//! `src/render/cast/mod.rs`, which takes the same steps and then adds heights, mirrors and speed.
//!
//! `cargo run --no-default-features --example textbook`
//!
//! A cell is 1 x 1 and a wall is 1 high, with the eye halfway up. x grows east and y grows south.

use image::{ImageResult, Rgb, RgbImage};

/// A dot is open floor, and a letter is a wall of that colour.
pub const MAP: [&str; 8] = [
    "WWWWWWWWWWWW",
    "W.......G..W",
    "W....R.....W",
    "W..........B",
    "W..........B",
    "W......BB..W",
    "W..G.......W",
    "WWWWWWWWWWWW",
];
pub const SKY: [u8; 3] = [90, 130, 180];
pub const FLOOR: [u8; 3] = [70, 70, 70];

pub fn wall_color(tile: u8) -> [u8; 3] {
    match tile {
        b'R' => [200, 60, 50],
        b'G' => [70, 170, 90],
        b'B' => [60, 90, 210],
        _ => [210, 200, 180],
    }
}

/// `facing` is one unit long. The camera plane is a line square to it, one unit ahead of the eye,
/// and `plane` runs from its middle to its right end. The screen is that line.
pub struct Camera {
    pub eye: [f64; 2],
    pub facing: [f64; 2],
    pub plane: [f64; 2],
}

impl Camera {
    /// `angle` is in degrees clockwise from east, and `fov` in degrees from left to right.
    pub fn new(eye: [f64; 2], angle: f64, fov: f64) -> Self {
        let (sin, cos) = angle.to_radians().sin_cos();
        let half_plane = (fov / 2.0).to_radians().tan();
        Self { eye, facing: [cos, sin], plane: [-sin * half_plane, cos * half_plane] }
    }

    /// From the eye to the point of the plane that is the middle of a column.
    pub fn ray(&self, column: u32, width: u32) -> [f64; 2] {
        let across = 2.0 * (f64::from(column) + 0.5) / f64::from(width) - 1.0;
        [0, 1].map(|axis| self.facing[axis] + self.plane[axis] * across)
    }

    /// How many pixels one unit covers at depth 1. Using it for heights too keeps a cube square.
    pub fn focal_length(&self, width: u32) -> f64 {
        f64::from(width) / 2.0 / self.plane[0].hypot(self.plane[1])
    }
}

pub struct Hit {
    pub tile: u8,
    /// The wall is at `eye + ray * depth`. Every ray goes one unit along the facing, so this is the
    /// perpendicular depth already. Using the distance along the ray would make flat walls bulge.
    pub depth: f64,
    pub faces_north_or_south: bool,
}

/// The DDA: visits each cell on the ray, by always crossing whichever grid line comes next.
pub fn cast(map: &[&str], eye: [f64; 2], ray: [f64; 2]) -> Option<Hit> {
    let mut cell = eye.map(f64::floor);
    // For x and for y, the depth at which the ray meets the next grid line. A ray that runs along
    // the lines never meets one.
    let mut next = [0, 1].map(|axis| {
        let line = if ray[axis] < 0.0 { cell[axis] } else { cell[axis] + 1.0 };
        if ray[axis] == 0.0 { f64::INFINITY } else { (line - eye[axis]) / ray[axis] }
    });
    loop {
        let axis = if next[0] < next[1] { 0 } else { 1 };
        let depth = next[axis];
        cell[axis] += ray[axis].signum();
        next[axis] += 1.0 / ray[axis].abs();
        // A ray that leaves the map has hit nothing.
        let [x, y] = cell.map(|coordinate| usize::try_from(coordinate as i64).ok());
        let tile = *map.get(y?)?.as_bytes().get(x?)?;
        if tile != b'.' {
            return Some(Hit { tile, depth, faces_north_or_south: axis == 1 });
        }
    }
}

pub fn render(map: &[&str], camera: &Camera, width: u32, height: u32) -> RgbImage {
    let horizon = f64::from(height) / 2.0;
    // How far the middle of a row is below the horizon.
    let below_horizon = |row: u32| f64::from(row) + 0.5 - horizon;
    let background = |_, row| Rgb(if below_horizon(row) < 0.0 { SKY } else { FLOOR });
    let mut image = RgbImage::from_fn(width, height, background);
    for column in 0..width {
        let Some(hit) = cast(map, camera.eye, camera.ray(column, width)) else { continue };
        // Twice as far is half as high. This one division is all the perspective there is.
        let slice_height = camera.focal_length(width) / hit.depth;
        // Darkening two of a block's four faces makes its corners show.
        let shade = if hit.faces_north_or_south { 0.5 } else { 1.0 };
        let color = wall_color(hit.tile).map(|channel| (f64::from(channel) * shade) as u8);
        for row in 0..height {
            if below_horizon(row).abs() < slice_height / 2.0 {
                image.put_pixel(column, row, Rgb(color));
            }
        }
    }
    image
}

fn main() -> ImageResult<()> {
    let camera = Camera::new([1.5, 3.7], 5.0, 66.0);
    render(&MAP, &camera, 960, 540).save("textbook.png")?;
    println!("Wrote textbook.png");
    Ok(())
}
