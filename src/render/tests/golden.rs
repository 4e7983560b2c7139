//! A few small frames of the built-in levels, held to the pictures in `tests/golden/`.

use std::path::Path;

use crate::{
    render::{Camera, Frame, Renderer},
    world::Level,
};

/// Another system's sines may round differently, which moves a few edges by a pixel.
const MOST_CHANGED: usize = 60;
const ROUNDING: u8 = 2;

#[test]
fn golden_frames_look_as_they_did() {
    for name in ["showcase", "gallery", "cistern", "viaduct", "lab"] {
        let level = Level::open(name).unwrap();
        let mut frame = Frame::new(240, 135);
        Renderer::default().render(&level, &Camera::at_start(&level).fov(80.0), &mut frame);
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/golden/{name}.png"));
        if std::env::var_os("RAYHOLD_REDRAW_GOLDEN").is_some() {
            frame.save_png(&path).unwrap();
        }
        let golden = image::open(&path).unwrap().into_rgb8();
        assert_eq!(golden.dimensions(), (frame.width(), frame.height()));
        let has_changed = |&(x, y, old): &(u32, u32, &image::Rgb<u8>)| {
            old.0.into_iter().zip(frame.pixel(x, y).unwrap()).any(|(old, new)| old.abs_diff(new) > ROUNDING)
        };
        let changed = golden.enumerate_pixels().filter(has_changed).count();
        assert!(changed <= MOST_CHANGED, "{changed} pixels of {name} have changed");
    }
}
