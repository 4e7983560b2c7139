//! Closed maps that both Rayhold and the baseline can draw.

use std::path::{Path, PathBuf};

pub struct Scene {
    pub name: &'static str,
    pub side: usize,
    /// Row by row.
    pub is_wall: Vec<bool>,
    things: Vec<String>,
}

impl Scene {
    /// A walled square. `is_wall` is asked about each cell, counted from the middle one, where the eye is.
    fn new(name: &'static str, side: usize, is_wall: impl Fn(i32, i32) -> bool) -> Self {
        let is_wall = (0..side * side).map(|index| [index % side, index / side]).map(|cell| {
            let [x, y] = cell.map(|axis| axis as i32 - side as i32 / 2);
            cell.contains(&0) || cell.contains(&(side - 1)) || is_wall(x, y)
        });
        Self { name, side, is_wall: is_wall.collect(), things: Vec::new() }
    }

    /// Mostly floor and ceiling.
    pub fn hall() -> Self {
        Self::new("hall", 24, |x, y| x.rem_euclid(6) == 3 && y.rem_euclid(6) == 3)
    }

    /// Mostly near walls.
    pub fn corridors() -> Self {
        Self::new("corridors", 24, |x, y| x % 3 != 0 && y % 3 != 0)
    }

    /// Long rays.
    pub fn plaza() -> Self {
        Self::new("plaza", 128, |x, y| (x * x * 7 + y * 31 + x * y * 3).rem_euclid(97) == 1)
    }

    /// Rooms with doorways, filled from the middle outwards: more things make more furnished rooms, not fuller ones.
    pub fn rooms(side: usize, sprites: usize, lights: usize) -> Self {
        let mut scene = Self::new("rooms", side, |x, y| {
            [x, y].map(|axis| axis.rem_euclid(8)).contains(&4) && (x + y).rem_euclid(8) != 6
        });
        let mut rooms: Vec<(i32, i32)> = (-7..=7).flat_map(|x| (-7..=7).map(move |y| (8 * x, 8 * y))).collect();
        rooms.sort_by_key(|(x, y)| x * x + y * y);
        let at = |room: usize, x: f64, y: f64| {
            (scene.eye() + f64::from(rooms[room].0) + x, scene.eye() + f64::from(rooms[room].1) + y)
        };
        let barrels = (0..sprites).map(|index| {
            let (sin, cos) = (index as f64 * 0.63).sin_cos();
            format!("Prop(sprite: \"barrel\", at: {:?}),", at(index / 10, 2.8 * cos, 2.8 * sin))
        });
        let lamps = (0..lights).map(|index| format!("Light(at: {:?}, flicker: 0.2),", at(index, 1.0, 1.0)));
        scene.things = barrels.chain(lamps).collect();
        scene
    }

    /// Both of the eye's coordinates.
    pub fn eye(&self) -> f64 {
        (self.side / 2) as f64 + 0.5
    }

    /// Writes the scene as a level, with 64 x 64 textures as the baseline has.
    pub fn write(&self, folder: &Path) -> PathBuf {
        let row = |row: &[bool]| {
            format!("\"{}\",\n", row.iter().map(|&is_wall| if is_wall { '#' } else { '.' }).collect::<String>())
        };
        let map = self.is_wall.chunks(self.side).map(row).collect::<String>();
        let eye = self.eye();
        let things = self.things.join("\n");
        let legend = r#"{'#': Wall(texture: "red_bricks"), '.': Open(floor: "xor", ceiling: "xor_green")}"#;
        let text = format!(
            "Level(version: 1, legend: {legend}, map: [\n{map}], player: (at: ({eye}, {eye})), things: [\n{things}])"
        );
        let path = folder.join("scene.ron");
        std::fs::write(&path, text).expect("the temporary folder is writable");
        path
    }
}
