//! Areas, and names that are combined, delayed and inverted.

use super::{harness::*, saves::load};
use crate::{
    engine::{AreaCrossed, Intent, Power, PowerChanged},
    testing::assert_near,
};

/// With the names `a` and `b` in the test's own hands.
fn wired(logic: &str) -> Game {
    Game::new(&corridor("@.").with(&format!(r#"logic: {{"a": External, "b": External, {logic}}}"#)))
}

impl Game {
    fn set(&mut self, name: &str, is_on: bool) {
        self.ecs.resource_mut::<Power>().set(name, is_on);
    }

    fn is_on(&self, name: &str) -> bool {
        self.ecs.resource::<Power>().is_on(name)
    }
}

#[test]
fn gates_follow_their_inputs_in_the_same_tick_in_whatever_order_they_are_named() {
    let mut game = wired(
        r#""1 one": All(["3 any", "2 not all"]), "2 not all": Not("4 all"),
        "3 any": Any(["a", "b"]), "4 all": All(["a", "b"])"#,
    );
    for (a, b) in [(false, false), (true, false), (true, true), (false, true)] {
        game.set("a", a);
        game.set("b", b);
        game.tick(REST);
        assert_eq!(["4 all", "3 any", "1 one"].map(|name| game.is_on(name)), [a && b, a || b, a != b]);
    }
}

#[test]
fn a_delay_repeats_even_a_short_pulse_and_does_so_across_a_save() {
    let mut game = wired(r#""late": Delay(of: "a", seconds: 1), "ever": Once("late")"#);
    game.set("a", true);
    game.wait(0.1);
    game.set("a", false);
    game.wait(0.4);
    let mut game = load(&game.save()).unwrap();
    let is_on = |_: &u32| {
        game.tick(REST);
        game.is_on("late")
    };
    assert_eq!(Vec::from_iter((31..120).filter(is_on)), Vec::from_iter(61..67));
    assert!(game.is_on("ever"));
}

#[test]
fn a_loop_through_a_delay_is_a_clock() {
    let mut game = wired(r#""tick": Not("tock"), "tock": Delay(of: "tick", seconds: 0.5)"#);
    let changes = game.messages_during::<PowerChanged>(REST, 3.0);
    let ticks: Vec<bool> = changes.iter().filter(|it| it.name == "tick").map(|it| it.is_powered).collect();
    assert_eq!(ticks, [true, false, true, false, true, false]);
}

#[test]
fn an_area_powers_its_targets_while_the_player_is_in_it_or_for_good() {
    for (once, stays) in [("", 0.0), ("once: true", 1.0)] {
        let area = format!(r#"Area(at: (4, 1.5), size: (2, 1), targets: ["gate"], {once})"#);
        let mut game = Game::new(&corridor("@....N").tile('N', r#"Door(texture: "xor", name: "gate")"#).things(&area));
        assert_eq!(game.messages_during::<AreaCrossed>(WALK, 0.55), []);
        assert!(matches!(game.messages_during(WALK, 0.1)[..], [AreaCrossed { is_entering: true, .. }]));
        game.wait(1.0);
        assert_eq!(game.progress(), 1.0);
        let back = game.messages_during(Intent { forward: -1.0, ..REST }, 1.5);
        assert!(matches!(back[..], [AreaCrossed { is_entering: false, .. }]));
        assert_near(game.progress(), stays, 0.0);
    }
}

#[test]
fn code_holds_a_name_against_its_lever_until_it_lets_go() {
    let plan = corridor("@..N").tile('N', r#"Door(texture: "xor", name: "gate")"#);
    let mut game = Game::new(&plan.things(r#"Lever(at: (2.4, 1.5), targets: ["gate"])"#));
    game.set("gate", false);
    game.press(USE, 1.0);
    assert_eq!(game.progress(), 0.0);
    game.ecs.resource_mut::<Power>().release("gate");
    game.wait(1.0);
    assert_eq!(game.progress(), 1.0);
}
