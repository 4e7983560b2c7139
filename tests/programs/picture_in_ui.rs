//! The picture in a node of Bevy UI, in an app that spawns no camera.

use bevy::{prelude::*, render::render_resource::Extent3d};
use rayhold::{Level, PictureOutput, RaycastView, RaycasterPlugin};

const LEVEL: &str = r##"Level(
    version: 2,
    legend: {'.': Open(), '#': Wall(texture: "#ff0000")},
    map: ["..#"],
    player: (at: (0.5, 0.5)),
)"##;

fn main() -> Result {
    let level = Level::parse("red.ron", LEVEL)?;
    App::new().add_plugins((DefaultPlugins, RaycasterPlugin::new(level))).add_systems(Startup, show_picture).run();
    Ok(())
}

fn show_picture(mut commands: Commands, mut images: ResMut<Assets<Image>>, mut view: ResMut<RaycastView>) {
    let mut image = Image::default();
    image.resize(Extent3d { width: 320, height: 200, ..default() });
    let image = images.add(image);
    view.output = PictureOutput::Image(image.clone());
    commands.spawn((ImageNode::new(image), Node { width: px(320), height: px(200), ..default() }));
}
