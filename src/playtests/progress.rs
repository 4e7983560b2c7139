//! Pickups, secrets, the ends of a level, and the order of levels.

use std::fs;

use super::harness::*;
use crate::{
    engine::Outcome,
    game::{
        combat::{
            FULL_HEALTH, Health,
            weapons::{Arms, FULL_CHARGE},
        },
        pickups::Pickup,
        progress::Tally,
    },
    level::{Origin, campaign::Campaign},
    testing::assert_near,
    world::Level,
};

#[test]
fn tonic_and_oil_are_left_until_needed_and_never_overfill() {
    let mut game =
        Game::new(&corridor("@").things("Pickup(kind: Tonic, at: (1.5, 1.5)), Pickup(kind: Oil, at: (1.5, 1.5))"));
    game.edit(|arms: &mut Arms| arms.charge = FULL_CHARGE);
    game.wait(0.1);
    assert_eq!(game.all::<Pickup>().len(), 2);
    game.edit(|health: &mut Health| health.points -= 1.0);
    game.press(FIRE, 0.1);
    assert_eq!((game.all::<Pickup>(), game.health(), game.player::<Arms>().charge), (vec![], FULL_HEALTH, FULL_CHARGE));
}

#[test]
fn nothing_is_collected_through_a_thin_wall_a_grate_or_from_far_below() {
    let on_a_ledge = (corridor("@s").tile('s', r#"Open(floor: "xor", floor_height: 1)"#), 2.1);
    for (plan, x) in ["@|.", "@x.", "@g.", "@D."].map(|row| (corridor(row), 2.6)).into_iter().chain([on_a_ledge]) {
        let mut game = Game::new(&plan.things(&format!("Pickup(kind: Coins, at: ({x}, 1.5)), Exit(at: ({x}, 1.5))")));
        game.hold(WALK, 1.0);
        assert_eq!((game.tally().treasure, game.outcome()), ([0, 1], Outcome::Playing));
    }
}

#[test]
fn the_exit_ends_the_level_with_a_tally_of_what_was_found() {
    let mut game = Game::new(&corridor("@.....#.").things(
        "Pickup(kind: Coins, at: (2.5, 1.5)), Pickup(kind: Chalice, at: (3.5, 1.5)), Pickup(kind: Coins, at: (8.5, 1.5)),
         Pickup(kind: GoldKey, at: (2.5, 1.5)), Secret(at: (3.5, 1.5)), Secret(at: (8.5, 1.5)),
         Enemy(kind: Warden, at: (8.5, 1.5)), Exit(at: (5.9, 1.5))",
    ));
    assert_eq!(heard(&game.hold(WALK, 1.25), "secret"), 1);
    assert_eq!(game.outcome(), Outcome::Playing);
    game.hold(WALK, 0.25);
    assert_eq!(game.outcome(), Outcome::Finished);
    assert_eq!(game.tally(), Tally { seconds: 1.5, enemies: [0, 1], secrets: [1, 2], treasure: [2, 3] });
}

#[test]
fn a_burning_floor_takes_its_health_each_second_until_death() {
    let mut game = Game::new(&corridor("h").tile('h', r#"Open(floor: "xor", hurts: 30)"#));
    game.wait(2.0);
    assert_near(game.health(), FULL_HEALTH - 60.0, 1e-9);
    assert_near(game.seconds_until("death", 5.0).unwrap(), 4.0 / 3.0, 1e-9);
    assert_eq!((game.health(), game.outcome()), (0.0, Outcome::Dead));
}

#[test]
fn every_level_of_the_built_in_campaign_opens_and_knows_its_place() {
    let campaign = Campaign::built_in();
    for (index, origin) in campaign.levels.iter().enumerate() {
        let Origin::BuiltIn(name) = origin else { panic!("{origin} is not built in") };
        Level::open(name).unwrap();
        assert_eq!(campaign.position(origin), Some(index));
    }
}

fn open_campaign(fields: &str) -> (tempfile::TempDir, Result<Campaign, String>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("one.ron"), corridor("@").text()).unwrap();
    fs::write(folder.path().join("mine.ron"), format!(r#"Campaign(name: "Mine", {fields})"#)).unwrap();
    let campaign = Campaign::open(&Origin::File(folder.path().join("mine.ron"))).map_err(|report| report.to_string());
    (folder, campaign)
}

#[test]
fn a_campaign_mixes_files_beside_it_with_built_in_levels() {
    let (folder, campaign) = open_campaign(r#"version: 1, levels: ["one.ron", "starter"], ending: "Dawn.""#);
    let levels = vec![Origin::File(folder.path().join("one.ron")), Origin::BuiltIn("starter".into())];
    let dependencies = vec!["one.ron".into()];
    assert_eq!(campaign, Ok(Campaign { name: "Mine".into(), levels, ending: "Dawn.".into(), dependencies }));
}

#[test]
fn a_faulty_campaign_says_what_is_wrong() {
    for (fields, complaint) in [
        (r#"version: 1, levels: ["two.ron"]"#, "two.ron"),
        ("version: 1, levels: []", "at least one level"),
        (r#"version: 1, level: ["one.ron"]"#, "levels"),
        (r#"version: 2, levels: ["one.ron"]"#, "version"),
    ] {
        let message = open_campaign(fields).1.unwrap_err();
        assert!(message.contains(complaint), "{message}");
    }
}
