use glam::IVec2;

use super::compile;
use crate::level::{Document, Origin, maze, things::Thing, validate_generated};

#[test]
fn every_maze_has_its_size_and_an_exit_that_can_be_reached() {
    let sizes = [(5, 5), (6, 6), (5, 40), (41, 5), (20, 15), (31, 21), (64, 63)].map(IVec2::from);
    let mut levels = Vec::new();
    for (size, seed) in sizes.into_iter().flat_map(|size| [0, 7, u64::MAX].map(|seed| (size, seed))) {
        let compiled = compile(&maze::generate(size, seed));
        assert_eq!(compiled.report.to_string(), "", "{size} from seed {seed}");
        let level = compiled.level.unwrap();
        assert_eq!(level.file.size(), size);
        assert!(matches!(level.file.things[0], Thing::Exit(ref exit) if exit.at.distance(level.file.player.at) >= 2.0));
        // While one level lives, the next shares its decoded images.
        levels.push(level);
    }
}

#[test]
fn a_maze_with_room_for_more_lights_than_the_limit_keeps_within_it() {
    let text = maze::generate(IVec2::new(2048, 101), 1);
    let file = Document::parse(&Origin::BuiltIn("maze".into()), &text).file.unwrap();
    assert_eq!(validate_generated(&file), []);
}

#[test]
fn a_seed_always_gives_the_same_maze() {
    let map = |seed| {
        Document::parse(&Origin::BuiltIn("maze".into()), &maze::generate(IVec2::new(9, 7), seed)).file.unwrap().map
    };
    assert_eq!(map(7), ["&&&L&&&&&", "&_L_____&", "&_&&&&&_&", "&_____&_&", "&&&_&&&_&", "&_______&", "&L&L&&&&&",]);
    assert_ne!(map(8), map(7));
}
