//! The campaign's puzzles need thought, cannot be skipped, and cannot be spoilt.
//!
//! `RAYHOLD_LEVELS=gallery scripts/test puzzles -- --nocapture` tries one level as it is on disk, and prints its figures.

pub mod book;
mod solver;

use std::collections::BTreeMap;

use super::harness::chosen_levels;
use crate::{
    level::{
        Origin,
        optics::{BeamColor, Handling, OpticKind},
        things::Thing,
        tiles::TileSpec,
        write,
    },
    world::{Compiled, Level, bearing},
};
use book::{Move, Puzzle};
use solver::{Arrangement, Board, Sandbox};

/// No more than this share of a puzzle's arrangements may solve it, so that fiddling does not.
const MOST_SOLVED_SHARE: f64 = 0.25;

fn open(name: &str) -> (Level, Vec<Puzzle>) {
    let level = Level::open(format!("levels/{name}.ron")).unwrap_or_else(|report| panic!("{report}"));
    (level, book::read(name).unwrap_or_else(|error| panic!("{error}")))
}

/// Makes the moves, of which none but the last may solve the puzzle. Returns where they end, and what they moved.
fn play(board: &mut Board, moves: &[Move], what: &str) -> (Arrangement, Vec<Option<OpticKind>>) {
    let mut arrangement = board.start.clone();
    let mut kinds = Vec::new();
    for &made in moves {
        assert!(!board.is_solved_by(&arrangement), "{what} is solved before {made:?}");
        let after = board.after(&arrangement, made).unwrap_or_else(|| panic!("{what}: {made:?} cannot be made"));
        arrangement = after.0;
        kinds.push(after.1);
    }
    (arrangement, kinds)
}

/// What is done to which optics, and the colours and bends of the beams, wherever they lie and whichever way round.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Idea {
    moves: Vec<(&'static str, Option<OpticKind>)>,
    stretches: Vec<BeamColor>,
}

fn verb(made: &Move) -> &'static str {
    match made {
        Move::Turn(..) => "turn",
        Move::Carry(..) => "carry",
        Move::Push(..) => "push",
        Move::Pull(..) => "pull",
    }
}

fn try_puzzle(sandbox: &mut Sandbox, puzzle: &Puzzle, what: &str) -> Idea {
    let bars = puzzle.bars.as_ref().unwrap_or(&puzzle.name);
    let mut board = Board::new(sandbox, puzzle);
    assert!(!board.is_on(bars), "{what}: `{bars}` is powered before it is begun");
    let beams_at_start = board.beams();

    let found = board.explore();
    let shortest = found.shortest.unwrap_or_else(|| panic!("{what}: none of {} solves it", found.arrangements));
    let moves = format!("{shortest:?}").replace("Site", "");
    println!(
        "{what}: {} of {} arrangements solve it, in {} moves: {moves}",
        found.solved,
        found.arrangements,
        shortest.len()
    );
    assert_eq!(found.hopeless, 0, "{what} can be left unsolvable");
    assert!(shortest.len() >= 2, "{what} is solved by one move");
    assert!(found.solved as f64 <= MOST_SOLVED_SHARE * found.arrangements as f64, "{what} is solved by fiddling");

    let (tried, _) = play(&mut board, &puzzle.first_try, what);
    assert!(!board.is_solved_by(&tried), "{what} is solved at the first try");
    assert_ne!(board.beams(), beams_at_start, "{what}: a first try steers a beam");

    assert_eq!(puzzle.solution.len(), shortest.len(), "{what}: the stated solution is not a shortest one");
    let (solved, kinds) = play(&mut board, &puzzle.solution, what);
    assert!(board.is_solved_by(&solved), "{what} is not solved by its solution");

    let (first, last) = puzzle.within;
    let mut beams = board.beams();
    beams.retain(|it| it.from.truncate().clamp(first.as_dvec2(), last.as_dvec2() + 1.0) == it.from.truncate());
    for it in &beams {
        println!("    {:?} from {:.1} along {:.0}", it.color, it.from, bearing((it.to - it.from).truncate()));
    }
    let mut idea = Idea {
        moves: puzzle.solution.iter().map(verb).zip(kinds).collect(),
        stretches: beams.iter().map(|stretch| stretch.color).collect(),
    };
    idea.moves.sort();
    idea.stretches.sort();
    idea
}

#[test]
fn the_first_try_fails_no_move_spoils_a_puzzle_and_no_two_are_solved_alike() {
    let mut ideas = BTreeMap::new();
    for name in chosen_levels() {
        let (level, puzzles) = open(&name);
        assert!(puzzles.len() >= 3, "{name} teaches an idea, twists it, and joins it to another");
        let mut sandbox = Sandbox::new(&level);
        for puzzle in &puzzles {
            let what = format!("{name}, `{}`", puzzle.name);
            if let Some(twin) = ideas.insert(try_puzzle(&mut sandbox, puzzle, &what), what.clone()) {
                panic!("{what} is solved as {twin} is");
            }
        }
    }
}

#[test]
fn no_pane_can_be_brought_in_from_another_puzzle() {
    for name in chosen_levels() {
        let (level, puzzles) = open(&name);
        let mut sandbox = Sandbox::new(&level);
        for puzzle in &puzzles {
            let board = Board::new(&mut sandbox, puzzle);
            let carried = board.pieces.iter().filter(|piece| piece.handling() == Some(Handling::Carry));
            let (first, last) = puzzle.within;
            for socket in carried.flat_map(|piece| &piece.range) {
                assert_eq!(socket.cell().clamp(first, last), socket.cell(), "{name}: a socket of `{}`", puzzle.name);
            }
        }
    }
}

/// `check` gives the player perfect jumps, and every other name. Shots wake only crystals.
#[test]
fn no_shot_or_jump_gets_past_a_puzzle() {
    for name in chosen_levels() {
        let (level, puzzles) = open(&name);
        assert!(!level.file.things.iter().any(|thing| matches!(thing, Thing::Crystal(_))), "{name} has a crystal");
        assert_eq!(
            Compiled::new(level.origin.clone(), &level.text).report.to_string(),
            "",
            "as it is, it can be finished"
        );
        for puzzle in &puzzles {
            let bars = puzzle.bars.as_ref().unwrap_or(&puzzle.name);
            let mut file = (*level.file).clone();
            for part in file.legend.values_mut().filter_map(TileSpec::name_mut).flatten().filter(|it| *it == bars) {
                *part = "never powered".into();
            }
            file.logic.entry(bars.clone()).or_insert(crate::level::logic::Gate::External);
            let report = Compiled::new(Origin::BuiltIn(name.clone()), &write::level(&file)).report.to_string();
            assert!(
                report.contains("exit cannot be reached"),
                "{name}: the exit is reached without `{bars}`\n{report}"
            );
        }
    }
}
