//! The raycaster inside your own Bevy app, with a sprite entity of your own and none of Rayhold's game rules.
//!
//! `cargo run --example own_app`

use bevy::prelude::*;
use rayhold::{Level, Pose, RaycasterPlugin, Sprite};

fn main() -> Result {
    // Add `rayhold::RulesPlugin` as well for weapons, enemies and pickups.
    App::new()
        .add_plugins((DefaultPlugins, RaycasterPlugin::new(Level::open("lab")?)))
        .add_systems(Startup, spawn_ghost)
        .add_systems(Update, circle_the_cube)
        .run();
    Ok(())
}

#[derive(Component)]
struct Ghost;

fn spawn_ghost(mut commands: Commands) -> Result {
    // Any PNG or JPEG will do. `Sprite::named("statue")` is one of the built-in sprites.
    let sprite = Sprite::from_image(include_bytes!("../assets/hud/charge.png"), 0.5)?;
    commands.spawn((Ghost, sprite));
    Ok(())
}

fn circle_the_cube(time: Res<Time>, mut pose: Single<&mut Pose, With<Ghost>>) {
    let (sin, cos) = time.elapsed_secs_f64().sin_cos();
    **pose = Pose::new(13.5 + 1.5 * cos, 10.5 + 1.5 * sin).elevation(0.3 + 0.1 * sin);
}
