//! One frame to a PNG file, with no Bevy app, no window and no GPU.
//!
//! `cargo run --no-default-features --example still_frame`

use rayhold::{Camera, Frame, Level, Renderer};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let level = Level::open("showcase")?;
    let camera = Camera::at_start(&level).fov(80.0);

    let mut frame = Frame::new(1280, 720);
    Renderer::default().render(&level, &camera, &mut frame);

    frame.save_png("still_frame.png")?;
    println!("Wrote still_frame.png, a view of {}", level.name());
    Ok(())
}
