//! Levels as assets, and the picture in an `Image`, in an app that has no window and uses the public API alone.

#![cfg(feature = "stealth-example")]

use std::{
    fs,
    time::{Duration, Instant},
};

use bevy::{input::InputPlugin, prelude::*, render::render_resource::Extent3d};
use rayhold::{
    CurrentLevel, Intent, Level, LevelCommands, LevelProblem, LevelStarted, PictureOutput, Player, Pose, Power,
    RaycastView, RaycasterPlugin, Save, SpawnLevel, Sprite,
};

const LEVEL: &str = r##"Level(
    version: 2, name: "First", include: ["../shared/kinds.ron"],
    legend: {'.': Open(floor: "#0000ff"), '#': Wall(texture: "../art/wall.png")},
    map: ["...#"], player: (at: (0.5, 0.5)),
)"##;
const KINDS: &str = r#"Kinds(version: 1, kinds: {"brute": Enemy(like: "warden", health: 1)})"#;
const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];

struct OwnApp {
    app: App,
    assets: tempfile::TempDir,
    image: Handle<Image>,
}

#[derive(Resource, Default)]
struct Log {
    starts: Vec<LevelStarted>,
    problems: String,
}

fn log(mut log: ResMut<Log>, mut starts: MessageReader<LevelStarted>, mut problems: MessageReader<LevelProblem>) {
    log.starts.extend(starts.read());
    log.problems.extend(problems.read().map(|problem| problem.0.to_string()));
}

impl OwnApp {
    /// Its folder has the level and its kinds, but not yet its wall.
    fn new(plugin: RaycasterPlugin) -> Self {
        let assets = tempfile::tempdir().unwrap();
        for folder in ["levels", "art", "shared"] {
            fs::create_dir(assets.path().join(folder)).unwrap();
        }
        fs::write(assets.path().join("levels/x.ron"), LEVEL).unwrap();
        fs::write(assets.path().join("shared/kinds.ron"), KINDS).unwrap();
        let mut app = App::new();
        let folder = AssetPlugin { file_path: assets.path().display().to_string(), ..default() };
        app.add_plugins((MinimalPlugins, InputPlugin, folder)).init_asset::<Image>().add_plugins(plugin);
        app.init_resource::<Log>().add_systems(Last, log);
        let mut image = Image::default();
        image.resize(Extent3d { width: 65, height: 41, ..default() });
        let image = app.world_mut().resource_mut::<Assets<Image>>().add(image);
        app.world_mut().resource_mut::<RaycastView>().output = PictureOutput::Image(image.clone());
        Self { app, assets, image }
    }

    fn playing() -> Self {
        let mut own = Self::new(RaycasterPlugin::load("levels/x.ron").without_input());
        own.paint_wall(RED);
        own.wait_until("the wall shows", |own| own.pixel(32, 20) == RED);
        own
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.assets.path().join(name), text).unwrap();
    }

    fn paint_wall(&self, color: [u8; 3]) {
        image::RgbImage::from_pixel(2, 2, color.into()).save(self.assets.path().join("art/wall.png")).unwrap();
    }

    fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        let data = self.app.world().resource::<Assets<Image>>().get(&self.image).unwrap().data.as_ref().unwrap();
        *data[4 * (y * 65 + x)..].first_chunk().unwrap()
    }

    fn level(&self) -> &Level {
        self.app.world().resource::<CurrentLevel>().level()
    }

    fn log(&self) -> &Log {
        self.app.world().resource()
    }

    fn player_x(&self) -> f64 {
        let world = self.app.world();
        world.try_query_filtered::<&Pose, With<Player>>().unwrap().single(world).unwrap().at.x
    }

    fn walk(&mut self, forward: f64) {
        let world = self.app.world_mut();
        world.query::<&mut Intent>().single_mut(world).unwrap().forward = forward;
    }

    fn wait_until(&mut self, what: &str, is_so: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        self.app.update();
        while !is_so(self) {
            assert!(started.elapsed().as_secs() < 60, "waited in vain until {what}\n{}", self.log().problems);
            std::thread::sleep(Duration::from_millis(5));
            self.app.update();
        }
    }
}

#[test]
fn a_level_asset_is_drawn_upright_into_an_image() {
    let own = OwnApp::playing();
    assert_eq!((own.pixel(32, 40), own.pixel(32, 0)), ([0, 0, 255], [0x5b, 0x7f, 0xb0]));
    assert_eq!((own.log().starts[0], own.level().name()), (LevelStarted::Fresh, "First"));
}

#[test]
fn it_follows_its_text_its_images_and_its_kinds_and_the_player_stays_put() {
    let mut own = OwnApp::playing();
    own.walk(1.0);
    own.wait_until("own input walks", |own| own.player_x() > 1.0);
    own.walk(0.0);
    let x = own.player_x();

    own.paint_wall(GREEN);
    own.wait_until("the new image shows", |own| own.pixel(32, 20) == GREEN);
    own.write("shared/kinds.ron", &KINDS.replace("health: 1", "health: 2"));
    own.wait_until("the kind changes", |own| own.level().kinds().enemies["brute"].health == 2.0);
    own.write("levels/x.ron", &LEVEL.replace("legend", "legnd"));
    own.wait_until("the slip is reported", |own| own.log().problems.contains("levels/x.ron:3:5"));
    assert_eq!(own.pixel(32, 20), GREEN);
    own.write("levels/x.ron", &LEVEL.replace("First", "Second"));
    own.wait_until("the mended level plays", |own| own.level().name() == "Second");
    assert_eq!((own.player_x(), own.log().starts.last()), (x, Some(&LevelStarted::Reloaded)));
}

#[test]
fn a_level_that_lacks_an_image_says_so_and_loads_once_it_is_there() {
    let mut own = OwnApp::new(RaycasterPlugin::load("levels/x.ron"));
    own.wait_until("the image is missed", |own| own.log().problems.contains("cannot load the image `../art/wall.png`"));
    own.paint_wall(GREEN);
    own.wait_until("the level shows", |own| own.pixel(32, 20) == GREEN);
}

#[test]
fn the_app_changes_level_and_a_save_brings_the_first_back_with_its_images() {
    let mut own = OwnApp::playing();
    let save = Save::capture(own.app.world()).unwrap().text().to_owned();
    own.write("levels/y.ron", &LEVEL.replace("First", "Other").replace("../art/wall.png", "#00ff00"));
    for (path, is_there) in [("levels/gone.ron", false), ("levels/y.ron", true)] {
        let handle = own.app.world().resource::<AssetServer>().load(path);
        own.app.world_mut().commands().load_level(handle);
        own.app.world_mut().flush();
        own.wait_until(
            path,
            |own| if is_there { own.pixel(32, 20) == GREEN } else { own.log().problems.contains(path) },
        );
    }
    own.app.world_mut().commands().load_game(Save::parse("save.ron", &save).unwrap());
    own.app.world_mut().flush();
    own.wait_until("the first is back", |own| own.pixel(32, 20) == RED && own.level().name() == "First");

    let is_loaded = |own: &OwnApp| {
        let server = own.app.world().resource::<AssetServer>();
        server.get_handle::<Level>("levels/x.ron").is_some_and(|handle| server.is_loaded(&handle))
    };
    own.wait_until("its asset has loaded", is_loaded);
    own.write("levels/x.ron", &LEVEL.replace("First", "Edited"));
    own.wait_until("it follows edits again", |own| own.level().name() == "Edited");
}

#[test]
fn the_level_that_plays_on_after_a_failed_load_follows_edits() {
    let mut own = OwnApp::playing();
    let handle = own.app.world().resource::<AssetServer>().load("levels/gone.ron");
    own.app.world_mut().commands().load_level(handle);
    own.app.world_mut().flush();
    own.wait_until("the load fails", |own| own.log().problems.contains("gone.ron"));
    own.paint_wall(GREEN);
    own.wait_until("the new image shows", |own| own.pixel(32, 20) == GREEN);
}

#[test]
fn on_a_reload_a_game_spawns_its_entities_with_the_player_in_place() {
    let mut own = OwnApp::playing();
    own.walk(1.0);
    own.wait_until("own input walks", |own| own.player_x() > 1.0);
    own.app.add_systems(SpawnLevel, |player: Single<&Pose, With<Player>>| assert!(player.at.x > 1.0));
    own.paint_wall(GREEN);
    own.wait_until("the new image shows", |own| own.pixel(32, 20) == GREEN);
}

#[test]
fn a_name_that_a_games_code_mistypes_is_reported_once() {
    let mut own = OwnApp::playing();
    let world = own.app.world_mut();
    world.spawn_batch(["brazer", "brazer", "brazier"].map(Sprite::named));
    world.resource_mut::<Power>().set("gaet", true);
    for _ in 0..5 {
        own.app.update();
    }
    let counts = ["`brazer`", "`brazier`", "`gaet`"].map(|name| own.log().problems.matches(name).count());
    assert_eq!(counts, [1, 0, 1]);
}
