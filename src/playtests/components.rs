//! A game's own components: in a level, and in a save.

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::DVec2;

use super::harness::*;
use crate::{engine::*, session::Session};

#[derive(Component, Reflect, Clone, Debug, Default, PartialEq)]
#[reflect(Component, Default)]
struct Guard {
    route: Vec<DVec2>,
    mood: Mood,
    post: Option<Post>,
    patience: f32,
}

#[derive(Reflect, Clone, Debug, Default, PartialEq)]
enum Mood {
    #[default]
    Calm,
    Hunting {
        seconds: f64,
    },
}

#[derive(Component, Reflect, Clone, Debug, PartialEq)]
#[reflect(Component)]
struct Post {
    name: String,
    rank: u8,
}

#[derive(Component, Reflect, Clone, Debug, PartialEq)]
#[reflect(Component)]
struct Loot;

/// It has the name of one of ours.
#[derive(Component, Reflect, Clone, Debug, PartialEq)]
#[reflect(Component)]
struct Lever(u8);

#[derive(Component, Reflect, Clone, Debug, PartialEq)]
struct Stunned(u8);

#[derive(Resource, Reflect, Clone, Debug, Default, PartialEq)]
struct Score(u32, Vec<String>);

#[derive(Component)]
struct NotSaved;

fn own_game() -> Game {
    let mut app = App::empty();
    app.add_plugins(EnginePlugin);
    app.register_type::<Guard>().register_type::<Post>().register_type::<Loot>().register_type::<Lever>();
    app.save_component::<Stunned>("stunned").init_resource::<Score>().save_resource::<Score>("score");
    app.add_observer(|guard: On<Add, Guard>, mut commands: Commands| {
        commands.entity(guard.entity).insert((NotSaved, Stunned(1), Sprite::named("statue")));
    });
    Game(Session { ecs: std::mem::take(app.world_mut()) })
}

fn playing(things: &str) -> Game {
    let mut game = own_game();
    start_level(&mut game.ecs, corridor("@....").things(things).level());
    game
}

const THINGS: &str = r#"
    Marker(at: (2.5, 1.5), components: {"Guard": (route: [(1, 2)], mood: Hunting(seconds: 3), post: (name: "x", rank: 2))}),
    Prop(sprite: "urn", at: (3.5, 1.5), components: {"Loot": (), "Lever": (7)}),
    Exit(at: (4.5, 1.5), components: {"Loot": Loot()}),
"#;

#[test]
fn any_thing_carries_a_games_own_components() {
    let mut game = playing(THINGS);
    assert!(game.messages::<LevelProblem>().is_empty());
    let post = Some(Post { name: "x".into(), rank: 2 });
    let guard = Guard { route: vec![DVec2::new(1.0, 2.0)], mood: Mood::Hunting { seconds: 3.0 }, post, patience: 0.0 };
    assert_eq!((game.thing(0), game.thing(1), game.all::<Loot>().len()), (guard, Lever(7), 2));
}

#[test]
fn one_that_cannot_be_made_is_reported_at_its_line_and_the_rest_plays() {
    for (components, complaint) in [
        (r#""Gaurd": ()"#, "nearest valid name is `Guard`"),
        (r#""Player": ()"#, "unknown component `Player`"),
        (r#""Guard": (rout: [])"#, "rout"),
        (r#""Guard": (patience: "long")"#, "cannot make a `Guard`"),
        (r#""Post": (rank: 1)"#, "a field of `Post` is missing"),
        (r#""Guard": (post: (rank: 1))"#, "a field of `Post` is missing"),
    ] {
        let mut game = playing(&format!("\nMarker(at: (2.5, 1.5), components: {{{components}, \"Loot\": ()}})"));
        let report = game.messages::<LevelProblem>().pop().expect(components).0.to_string();
        assert!(report.contains(complaint) && report.contains(components) && report.contains("test.ron:"), "{report}");
        assert_eq!(game.all::<Loot>().len(), 1);
    }
}

#[test]
fn a_save_holds_what_was_changed_spawned_removed_and_despawned() {
    let mut game = playing(THINGS);
    let [guard, urn, exit] = [0, 1, 2]
        .map(|index| game.ecs.query::<(Entity, &Id)>().iter(&game.ecs).find(|(_, id)| id.number() == index).unwrap().0);
    let changed = Guard { patience: f32::INFINITY, ..Guard::default() };
    game.ecs.entity_mut(guard).insert(changed.clone()).remove::<(Stunned, Sprite)>();
    game.ecs.entity_mut(urn).insert((Stunned(9), Pose::new(1.0, 1.0))).remove::<Loot>();
    game.ecs.despawn(exit);
    let id = game.ecs.resource_mut::<Clock>().next_id();
    let spawned = game.ecs.spawn((id, Pose::new(2.0, 1.0), Guard::default())).id();
    game.ecs.entity_mut(spawned).insert(Stunned(5));
    game.ecs.insert_resource(Score(12, Vec::new()));
    let text = game.save();

    let mut loaded = own_game();
    Save::parse("save.ron", &text).unwrap().restore(&mut loaded.ecs).unwrap();
    assert_eq!(loaded.save(), text);
    assert_eq!((loaded.all(), loaded.all::<Loot>()), (vec![changed, Guard::default()], vec![]));
    assert_eq!((loaded.all(), loaded.ecs.resource::<Score>().0), (vec![Stunned(9), Stunned(5)], 12));
    assert_eq!(loaded.ecs.query::<&NotSaved>().iter(&loaded.ecs).count(), 2);
}

#[test]
fn a_save_of_another_game_is_refused_by_name_and_changes_nothing() {
    let foreign = Save::parse("save.ron", &playing(THINGS).save()).unwrap();
    let mut ours = Game::new(&corridor("@."));
    let before = ours.save();
    assert!(foreign.restore(&mut ours.ecs).unwrap_err().to_string().contains("`score`, which this game does not know"));
    assert_eq!(ours.save(), before);
}

#[test]
fn a_component_that_a_later_version_starts_saving_is_left_as_the_level_makes_it() {
    let old = playing(THINGS).save().replace("        \"stunned\",\n", "").replace(",\"stunned\":(1)", "");
    assert!(!old.contains("stunned"), "{old}");
    let mut game = own_game();
    Save::parse("save.ron", &old).unwrap().restore(&mut game.ecs).unwrap();
    assert_eq!(game.thing::<Stunned>(0), Stunned(1));
}
