//! `rayhold map`

mod canvas;
mod ground;
mod marks;

use std::{ops::RangeInclusive, path::PathBuf};

use glam::{DVec2, IVec2, Vec3};
use image::{RgbImage, imageops};

use super::Failure;
use crate::world::{Level, cells_between};
use canvas::Canvas;

const PAPER: Vec3 = Vec3::new(0.96, 0.94, 0.89);
const INK: Vec3 = Vec3::new(0.11, 0.1, 0.13);
/// In pixels: the most for the map's longer side and for one cell, and the room for the rulers.
const LONGEST_SIDE: i32 = 2048;
const LARGEST_CELL: i32 = 64;
const MARGIN: u32 = 44;

/// Draw a level's plan to a PNG file, with north at the top
#[derive(clap::Args)]
#[command(after_help = "\
Blue arrow: the start. Rings: green an exit, red an enemy, teal a switch, gold or silver a key.
Bars: brown, gold, silver or teal a door, pale blue a mirror. Dots join portals, and switches to what they work.
Chevrons point up a slope. Each storey has its own plan, numbered in its corner, with those below it faint.")]
pub struct Args {
    /// A level file, or the name of a built-in level
    level: PathBuf,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Draws only this storey: 0 is the ground [default: all of them, side by side]
    #[arg(long, value_name = "N")]
    storey: Option<u8>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let level = Level::open(&args.level)?;
    super::expect_png(&args.output)?;
    args.storey.map_or(Ok(()), |storey| super::view::expect_storey(&level, storey))?;
    let storeys = args.storey.map_or(level.file.all_storeys(), |storey| storey..=storey);
    super::output::write_png(&args.output, &sheet(&level, storeys))
}

/// The plans of some storeys in rows, from the lowest at the top left.
fn sheet(level: &Level, storeys: RangeInclusive<u8>) -> RgbImage {
    let size = level.world.grid.size();
    let count = storeys.len() as i32;
    let in_columns = |columns: i32| IVec2::new(columns, (count + columns - 1) / columns);
    let layout =
        (1..=count).map(in_columns).min_by_key(|&layout| (layout * (size + 2)).max_element()).unwrap_or(IVec2::ONE);
    let room = if count == 1 { LONGEST_SIDE } else { 2 * LONGEST_SIDE };
    let scale = (room / (layout * size).max_element()).clamp(1, LARGEST_CELL);
    let panel = size * scale + 2 * MARGIN as i32;
    let whole = (layout * panel).as_uvec2();
    let mut sheet = RgbImage::from_pixel(whole.x, whole.y, canvas::to_pixel(PAPER));
    for (place, storey) in cells_between(IVec2::ZERO, layout - 1).zip(storeys) {
        let corner = (place * panel).as_i64vec2();
        imageops::replace(&mut sheet, &plan(level, storey, scale).image, corner.x, corner.y);
    }
    sheet
}

fn plan(level: &Level, storey: u8, scale: i32) -> Canvas {
    let world = &level.world;
    let size = level.world.grid.size();
    let mut canvas = Canvas::new(size, scale as u32, MARGIN, PAPER);
    rulers(&mut canvas, size);
    if world.top_storey() > 0 {
        let corner = DVec2::splat(-f64::from(MARGIN) / 2.0) / canvas.scale;
        canvas.disc(corner, 16.0 / canvas.scale, INK);
        canvas.number(&storey.to_string(), corner, 14.0, PAPER);
    }
    let things: Vec<_> = level.file.things.iter().filter(|thing| thing.storey() == storey).collect();
    ground::draw(&mut canvas, world, storey);
    marks::fixtures(&mut canvas, world, storey);
    marks::links(&mut canvas, world, storey, &things);
    marks::beams(&mut canvas, world, &level.file, storey);
    marks::things(&mut canvas, world, things);
    if level.file.player.storey == storey {
        marks::start(&mut canvas, &level.file.player);
    }
    canvas
}

/// Numbers the columns along the top and the rows down the left, as often as there is room to.
fn rulers(canvas: &mut Canvas, size: IVec2) {
    let pixel = canvas.scale.recip();
    let color = INK.lerp(PAPER, 0.35);
    let stride = [1, 2, 5, 10, 20, 50].into_iter().find(|&stride| stride as f64 * canvas.scale >= 40.0).unwrap_or(50);
    for (along, out, cells, distance) in
        [(DVec2::X, DVec2::NEG_Y, size.x, 19.0), (DVec2::Y, DVec2::NEG_X, size.y, 25.0)]
    {
        for index in (0..cells).step_by(stride) {
            let edge = along * (f64::from(index) + 0.5);
            canvas.line([3.0, 7.0].map(|pixels| edge + out * pixels * pixel), 0.6 * pixel, color);
            canvas.number(&index.to_string(), edge + out * distance * pixel, 10.0, color);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn color_at(canvas: &Canvas, x: f64, y: f64) -> [u8; 3] {
        let pixel = (DVec2::new(x, y) * canvas.scale + canvas.margin).as_uvec2();
        canvas.image.get_pixel(pixel.x, pixel.y).0
    }

    #[test]
    fn each_part_of_a_level_shows_where_it_is() {
        let canvas = plan(
            &Level::from_text(
                r##"(version: 1, player: (at: (1.5, 1.5)), map: ["WWWWWWW", "W..D..M", "WWW W"], legend: {
                'W': Wall(texture: "#ff0000"), '.': Open(floor: "#00ff00"), 'D': Door(key: Gold), 'M': Mirror(),
            })"##,
            ),
            0,
            64,
        );
        assert_eq!(canvas.image.dimensions(), (7 * 64 + 88, 3 * 64 + 88));
        assert_eq!(color_at(&canvas, 0.5, 0.5), [158, 0, 0], "a wall");
        assert_eq!(color_at(&canvas, 2.6, 1.6), [122, 247, 113], "a floor");
        assert_eq!(color_at(&canvas, 3.5, 2.5), [245, 240, 227], "the void");
        assert_eq!(color_at(&canvas, 3.5, 1.5), [255, 199, 26], "the gold door");
        assert_eq!(color_at(&canvas, 6.0, 1.5), [140, 235, 255], "the mirror");
        assert_eq!(color_at(&canvas, 1.35, 1.35), [26, 102, 242], "the start");
    }

    #[test]
    fn each_storey_has_a_plan_with_the_one_below_it_faint() {
        let level = Level::from_text(
            r##"(version: 2, player: (at: (0.5, 0.5)), map: ["..."], storeys: [(base: 1.2, map: [" ."])],
                legend: {'.': Open(floor: "#00ff00")})"##,
        );
        assert_eq!(sheet(&level, 0..=1).dimensions(), (3 * 64 + 88, 2 * (64 + 88)));
        let upper = plan(&level, 1, 64);
        assert_eq!(color_at(&upper, 1.6, 0.6), [122, 247, 113], "the slab");
        assert_eq!(color_at(&upper, 2.6, 0.6), [220, 241, 204], "the ground");
    }

    #[test]
    fn the_longest_map_fits_and_its_start_still_shows() {
        let row = ".".repeat(2048);
        let text = format!("(version: 1, player: (at: (900.5, 0.5)), map: [{row:?}], legend: {{'.': Open()}})");
        let canvas = plan(&Level::from_text(&text), 0, 1);
        assert_eq!(sheet(&Level::from_text(&text), 0..=0).dimensions(), (2048 + 88, 1 + 88));
        assert_eq!(color_at(&canvas, 897.5, 3.5), [26, 102, 242]);
    }
}
