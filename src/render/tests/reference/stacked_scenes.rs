//! Random scenes with storeys and slopes, kept to those that the format gives one picture.

use fastrand::Rng;
use glam::{DVec2, IVec2};

use super::{
    super::harness::{Studio, chart},
    plane::Plane,
    scenes::{LEGEND, Legend, PROGRESS, Recipe, Stack, pose, with_any_view},
    solids::{Sides, Solid, Solids, cells},
};
use crate::{
    level::{
        Face, LevelFile, PortalEnd, Storey,
        tiles::{Mirror, TileSpec},
    },
    testing::{Plan, between, one_of, put, scatter},
};

/// These add to [`LEGEND`]. Each `%` becomes a slope that rises or falls by up to 2, and each `&` a thickness.
/// No floor reaches its ceiling, and no two ceilings are equally high, so that a wall has one to take.
const MORE_TILES: [(char, &str); 19] = [
    ('k', "Open(SURFACES, underside: ?, floor_height: 0, thickness: 1, ceiling_height: 1.3)"),
    ('r', "Open(SURFACES, underside: ?, floor_height: 0, slope: %, ceiling_height: 2.2)"),
    ('s', "Open(SURFACES, floor_height: ~, slope: %, thickness: &, ceiling_height: 3.6)"),
    ('z', "Open(SURFACES, floor_height: 0, slope: (towards: East, rise: 0.5), ceiling_height: 1.4)"),
    ('Z', "Open(SURFACES, floor_height: 0, slope: (towards: West, rise: 0.5), ceiling_height: 1.4)"),
    ('u', "Open(SURFACES, floor_height: 0.1, slope: %, thickness: &, ceiling_height: 2.3, ceiling: ?)"),
    ('v', "Open(SURFACES, underside: ?, floor_height: 0, ceiling_height: 2.15, ceiling_slope: %, ceiling: ?)"),
    ('y', "Open(SURFACES, floor_height: -0.3, slope: %, ceiling_height: 3.75, ceiling_slope: %, ceiling: ?)"),
    ('l', "Open(SURFACES, underside: ?, floor_height: 0, lift: (to: ~), thickness: 0.05, ceiling_height: 1.8)"),
    ('L', "Open(SURFACES, floor_height: ~, lift: (to: 0), thickness: 0.05, ceiling_height: 1.9, ceiling: ?)"),
    ('E', "Door(texture: ?, along: NorthSouth, on: 'r')"),
    ('e', "Thin(texture: ?, along: EastWest, on: 's')"),
    ('G', "Grate(texture: ?, along: Slash, on: 'u')"),
    ('i', "Pillar(texture: ?, radius: 0.3, on: 'v')"),
    ('I', "Pillar(texture: ?, radius: 0.25, height: 3.3, on: 'r')"),
    ('j', "Mirror(frame: CLEAR, along: Backslash, on: 'z')"),
    ('P', "Pushwall(texture: ?, on: '.')"),
    ('p', "Pushwall(texture: ?, on: '_')"),
    ('Q', "Pushwall(texture: ?, on: 'u')"),
];

/// A level of charts, seen from open air on any of its storeys.
pub fn stacked_studio(rng: &mut Rng, recipe: Recipe, stack: Stack) -> Studio {
    let more = MORE_TILES.map(|(key, tile)| (key, fill(rng, tile)));
    let legend = Legend::new(rng, LEGEND.map(|(key, tile)| (key, tile.to_string())).into_iter().chain(more));
    let (within, facing) = pose(rng);

    // The maps are worked on as a bare file, since they need not compile until they are done.
    let mut file = LevelFile::clone(&legend.write(Plan::new(&["@"])).level().file);
    let (storey, at) = loop {
        scatter_maps(rng, &mut file, recipe.tiles, stack);
        untangle(&mut file);
        if let Some(start) = pick_start(rng, &file, within) {
            break start;
        }
    };

    let mut plan = Plan::new(&file.map).start(at.x, at.y, facing).start_on(storey);
    for storey in &file.storeys {
        plan = plan.storey(storey.base, &storey.map);
    }
    if recipe.has_portals {
        plan = plan.with(&portals(rng, &file));
    }
    let mut studio = legend.studio(plan);
    let solids = Solids::new(&file, 0.0);
    for _ in 0..rng.usize(..=recipe.most_sprites) {
        let at = DVec2::new(rng.f64(), rng.f64()) * file.size().as_dvec2();
        let base = solids.floor_at(rng.u8(..=top_storey(&file)), at) + between(rng, -0.3, 0.6);
        studio.add_sprite(chart(2), at.x, at.y, between(rng, 0.2, 1.8)).base = base;
    }
    let mut studio = with_any_view(rng, studio, recipe);
    // With round numbers all over, a ray can lie in the very plane of a slope, and has no one right answer.
    studio.camera.lens.eye_height *= 0.9937;
    studio
}

/// Fills the blanks that only [`MORE_TILES`] has.
fn fill(rng: &mut Rng, tile: &str) -> String {
    let thickness = between(rng, 0.02, 0.7);
    let mut tile = tile.replace("SURFACES", "floor: ?, side: ?, above: ?").replace('&', &thickness.to_string());
    while tile.contains('%') {
        let towards = one_of(rng, &Face::ALL);
        let gentle = between(rng, -0.6, 0.6);
        let steep = between(rng, -2.0, 2.0);
        let rise = one_of(rng, &[gentle, gentle, steep, steep, 0.5, 1.0]);
        tile = tile.replacen('%', &format!("(towards: {towards:?}, rise: {rise})"), 1);
    }
    tile
}

fn top_storey(file: &LevelFile) -> u8 {
    file.storeys.len() as u8
}

fn scatter_maps(rng: &mut Rng, file: &mut LevelFile, ground: &str, stack: Stack) {
    let size = (rng.usize(2..13), rng.usize(2..13));
    file.map = scatter(rng, size, ground);
    file.storeys.clear();
    let mut base = 0.0;
    for _ in 0..rng.u8(stack.fewest..=stack.most) {
        // At 1 a floor coincides with the usual ceiling below it, and at 1.2 its underside does.
        let any = between(rng, 0.7, 2.8);
        base += one_of(rng, &[1.0, 1.2, any, any]);
        file.storeys.push(Storey { base, map: scatter(rng, size, stack.tiles) });
    }
}

/// Blanks tiles until no cell is tangled. A blank changes the walls and roofs around it, so this takes several rounds.
fn untangle(file: &mut LevelFile) {
    loop {
        let moments = PROGRESS.map(|progress| Solids::new(file, progress));
        let culprit = |cell| Some((moments.iter().find_map(|solids| tangle(solids, cell))?, cell));
        let culprits: Vec<(u8, IVec2)> = cells(file.size()).filter_map(culprit).collect();
        if culprits.is_empty() {
            return;
        }
        for (storey, cell) in culprits {
            assert!(storey > 0, "the ground at {cell} is tangled by itself");
            put(&mut file.storeys[usize::from(storey) - 1].map, (cell.x as usize, cell.y as usize), ' ');
        }
    }
}

/// The storey to blank in a cell where floors or ceilings cut through each other, or where something ends below its
/// own foot.
fn tangle(solids: &Solids, cell: IVec2) -> Option<u8> {
    let column = solids.column(cell);
    // A tile that is at odds with itself has usually been shaped by its cover.
    let cover_or_own = |storey: u8| storey + u8::from(solids.site(storey, cell).overhead().tile().is_some());
    for (index, upper) in column.solids.iter().enumerate() {
        if upper.bottom.rises_over(upper.top) {
            return Some(cover_or_own(upper.storey));
        }
        let cuts = |lower: &&Solid| lower.top.cuts(upper.top) || lower.bottom.cuts(upper.bottom);
        if let Some(lower) = column.solids[..index].iter().find(cuts) {
            return Some(if lower.storey == upper.storey { cover_or_own(upper.storey) } else { upper.storey });
        }
    }
    // A layer of air holds one thing that stands, so a pushwall must keep clear of any other.
    for wall in column.solids.iter().filter(|solid| matches!(solid.sides, Sides::Pushwall(_))) {
        let walls = column.solids.iter().filter(|solid| matches!(solid.sides, Sides::Pushwall(_)));
        let others = walls.map(|it| (it.storey, it.bottom, it.top.middle));
        let mut others = others.chain(column.standing.iter().map(|it| (it.storey, it.floor, it.fixture.top)));
        let overlaps = |&(storey, floor, top): &(u8, Plane, f64)| {
            storey != wall.storey && floor.lowest() < wall.top.middle && wall.bottom.lowest() < top
        };
        if let Some((storey, ..)) = others.find(overlaps) {
            return Some(storey.max(wall.storey));
        }
    }
    column.standing.windows(2).find(|pair| pair[0].floor.rises_over(pair[1].floor)).map(|pair| pair[1].storey)
}

/// A storey, and a point that lies `within` its cell, where an eye at any height is in open air.
fn pick_start(rng: &mut Rng, file: &LevelFile, within: DVec2) -> Option<(u8, DVec2)> {
    let moments = PROGRESS.map(|progress| Solids::new(file, progress));
    let storey = rng.u8(..=top_storey(file));
    let is_clear = |&cell: &IVec2| moments.iter().all(|solids| has_headroom(solids, storey, cell, within - 0.5));
    // An eye on a cell's edge must not lie in the very edge of a slope, or the tip of a panel, of the cell beside it.
    let is_plain = |cell: IVec2| {
        let column = moments[0].column(cell);
        column.standing.is_empty() && column.solids.iter().all(|solid| solid.top.gradient == DVec2::ZERO)
    };
    let back = IVec2::from(within.cmpeq(DVec2::ZERO));
    let touches_nothing = |&cell: &IVec2| {
        let touched = [back * IVec2::X, back * IVec2::Y, back];
        touched.into_iter().filter(|&step| step != IVec2::ZERO).all(|step| is_plain(cell - step))
    };
    let clear: Vec<IVec2> = cells(file.size()).filter(is_clear).filter(touches_nothing).collect();
    rng.choice(clear).map(|cell| (storey, cell.as_dvec2() + within))
}

/// Whether a storey has a bare floor in a cell, with nothing for 1 above it at `offset` from the middle.
fn has_headroom(solids: &Solids, storey: u8, cell: IVec2, offset: DVec2) -> bool {
    let site = solids.site(storey, cell);
    let (Some(TileSpec::Open(_)), Some(floor)) = (site.tile(), site.floor(solids.progress)) else { return false };
    let is_clear_of = |bottom: f64, top: f64| top < floor.at(offset) + 0.01 || bottom > floor.at(offset) + 0.99;
    let column = solids.column(cell);
    column.solids.iter().all(|solid| is_clear_of(solid.bottom.at(offset), solid.top.at(offset)))
        && column.standing.iter().all(|standing| is_clear_of(standing.floor.at(offset), standing.fixture.top))
}

/// The level's `portals` field, which links walls of any storeys.
fn portals(rng: &mut Rng, file: &LevelFile) -> String {
    let mut ends = Vec::new();
    for storey in 0..=top_storey(file) {
        for cell in cells(file.size()) {
            ends.extend(Face::ALL.map(|face| PortalEnd { cell, face, storey }));
        }
    }
    ends.retain(|&end| can_be_a_portal(file, end));
    rng.shuffle(&mut ends);

    // A ray that came out of one portal straight into another would never leave the wall.
    let mut apart: Vec<PortalEnd> = Vec::new();
    for end in ends.into_iter().take(2 * rng.usize(..8 + 2 * file.storeys.len())) {
        if !apart.iter().any(|other| other.cell == end.front() && other.front() == end.cell) {
            apart.push(end);
        }
    }
    let text = |PortalEnd { cell, face, storey }: PortalEnd| {
        format!("(cell: ({}, {}), face: {face:?}, storey: {storey})", cell.x, cell.y)
    };
    let links = apart.chunks_exact(2).map(|pair| format!("(from: {}, to: {})", text(pair[0]), text(pair[1])));
    format!("portals: [{}]", links.collect::<Vec<_>>().join(", "))
}

fn can_be_a_portal(file: &LevelFile, end: PortalEnd) -> bool {
    let front = |storey| file.tile_on(storey, end.front());
    // A block mirror on another storey would send a ray that comes out back into the wall.
    let is_mirror = |storey| matches!(front(storey), Some(TileSpec::Mirror(Mirror { along: None, .. })));
    matches!(file.tile_on(end.storey, end.cell), Some(TileSpec::Wall(_)))
        && front(end.storey).is_some_and(|tile| !tile.is_block())
        && !(0..=top_storey(file)).any(is_mirror)
}
