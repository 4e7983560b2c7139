//! Changing a cell in play.

use bevy_ecs::system::RunSystemOnce;
use glam::IVec2;

use super::{
    harness::*,
    saves::{assert_same, load},
};
use crate::{
    engine::{CurrentLevel, DoorMoved, Doors, player::RADIUS},
    render::{Camera, Frame, Renderer, Scene},
    testing::{Plan, assert_near, for_seeds, one_of, put, scatter},
    world::CellError,
};

impl Game {
    fn set_cell(&mut self, x: i32, y: i32, tile: char) -> Result<(), CellError> {
        self.ecs.resource_mut::<CurrentLevel>().set_cell(IVec2::new(x, y), tile)
    }

    fn picture(&mut self, renderer: &mut Renderer) -> Frame {
        let camera = Camera::at_start(self.level().level()).facing(45.0).fov(110.0);
        let mut scene = Scene::default();
        let mut frame = Frame::new(96, 64);
        self.look(&camera, 0.0, &mut scene);
        renderer.draw(&self.level().world, &scene, &camera, &mut frame);
        frame
    }
}

#[test]
fn a_wall_that_is_taken_away_lets_a_body_through_and_one_that_is_put_up_stops_it() {
    let mut game = Game::new(&corridor("@#......"));
    game.set_cell(2, 1, '.').unwrap();
    game.set_cell(6, 1, '#').unwrap();
    game.hold(RUN, 2.0);
    assert_near(game.at().x, 6.0 - RADIUS, 1e-6);
    assert_eq!([1, 2, 6, 99].map(|x| game.level().cell(IVec2::new(x, 1))), [Some('.'), Some('.'), Some('#'), None]);
}

#[test]
fn a_changed_level_looks_as_if_it_had_been_written_so_and_again_after_a_load() {
    let tall = r##"Pillar(texture: "#c80000", height: 4, on: '.')"##;
    let level = |map: &[String]| {
        let plan = Plan::new(map).tile('o', tall).tile('/', r##"Thin(texture: "#00c800", along: Slash, on: '_')"##);
        Game::new(&plan.with(r##"skylight: "#606060""##).things("Light(at: (1.5, 1.5))").start(0.5, 0.5, 0.0))
    };
    for_seeds(30, |rng| {
        let mut map = scatter(rng, (8, 8), "......__#");
        put(&mut map, (0, 0), '.');
        let mut renderer = Renderer::with_threads(1);
        let mut changed = level(&map);
        // So that the renderer has shadows of the old map to let go of.
        changed.picture(&mut renderer);
        for _ in 0..6 {
            let (x, y) = (rng.usize(1..8), rng.usize(..8));
            let tile = one_of(rng, &['#', '.', '_', 'o', '/', 'M', ' ']);
            put(&mut map, (x, y), tile);
            changed.set_cell(x as i32, y as i32, tile).unwrap();
        }
        let picture = changed.picture(&mut renderer);
        assert!(picture == level(&map).picture(&mut renderer), "{map:#?}");
        assert!(picture == load(&changed.save()).unwrap().picture(&mut renderer));
    });
}

#[test]
fn what_cannot_be_changed_says_why() {
    let mut game = Game::new(&corridor("@D..#.").portals(&[[(5, 1, "West"), (7, 1, "West")]]));
    let in_use = |x| Err(CellError::InUse(IVec2::new(x, 1)));
    assert_eq!([2, 4, 5].map(|x| game.set_cell(x, 1, '.')), [2, 4, 5].map(in_use));
    assert_eq!(game.set_cell(3, 1, 'D'), Err(CellError::MovingTile('D')));
    assert_eq!(game.set_cell(3, 1, '?'), Err(CellError::UnknownTile('?')));
    assert_eq!(game.set_cell(i32::MAX, -1, '.'), Err(CellError::OutsideMap(IVec2::new(i32::MAX, -1))));
}

#[test]
fn the_cell_that_a_pushwall_has_left_can_be_changed_and_saved() {
    let mut game = Game::new(&corridor("@P..."));
    game.press(USE, 1.5);
    assert!(game.set_cell(3, 1, '#').is_err());
    game.set_cell(2, 1, 'o').unwrap();
    let mut resumed = load(&game.save()).unwrap();
    game.hold(WALK, 2.0);
    resumed.hold(WALK, 2.0);
    assert_same(&mut game, &mut resumed);
    assert!(resumed.at().x < 2.0);
}

#[test]
fn code_opens_and_closes_a_locked_door_but_not_a_named_one() {
    let plan = corridor("@GN").tile('G', "Door(key: Gold)").tile('N', r#"Door(name: "gate")"#);
    let mut game = Game::new(&plan);
    let open = |mut doors: Doors| [1, 2, 3].map(|x| doors.open(IVec2::new(x, 1)));
    assert_eq!(game.ecs.run_system_once(open).unwrap(), [false, true, false]);
    assert_eq!(
        game.messages_during::<DoorMoved>(REST, 9.0),
        [DoorMoved { cell: IVec2::new(2, 1), storey: 0, is_opening: true }]
    );
    assert!(game.ecs.run_system_once(|mut doors: Doors| doors.close(IVec2::new(2, 1))).unwrap());
    game.wait(1.0);
    assert_eq!(game.progress(), 0.0);
}
