//! The map as the search finds it, and how much of it the search has been to.

use std::{borrow::Cow, collections::HashMap};

use glam::{DVec2, IVec2};

use crate::world::{
    Layer, World, cell_of,
    parts::{Part, PartKind},
    spot::Spot,
};

/// For each spot, whether it has been stood on, and whether shot into.
pub struct Seen {
    /// Two for each cell, since most spots are on the ground.
    ground: Vec<[bool; 2]>,
    others: HashMap<Spot, [bool; 2]>,
}

impl Seen {
    pub fn new(world: &World) -> Self {
        Self { ground: vec![[false; 2]; 2 * world.grid.size().element_product() as usize], others: HashMap::new() }
    }

    /// `None` off the map.
    pub fn get_mut(&mut self, world: &World, spot: Spot) -> Option<&mut [bool; 2]> {
        let index = 2 * world.grid.index(spot.cell)? + usize::from(spot.is_behind);
        Some(if spot.deck == 0 { &mut self.ground[index] } else { self.others.entry(spot).or_default() })
    }

    pub fn has_stood(&self, world: &World, spot: Spot) -> bool {
        let on_ground = world.grid.index(spot.cell).map(|index| &self.ground[2 * index]);
        if spot.deck == 0 { on_ground } else { self.others.get(&spot) }.is_some_and(|seen| seen[0])
    }
}

/// A cell's layers, with each lift at its top, and as they are once a pushwall has gone.
pub fn layers(world: &World, cell: IVec2) -> Cow<'_, [Layer]> {
    if let Some((_, Part { kind: PartKind::Pushwall { covered, .. }, .. })) = world.part_on(0, cell)
        && world.is_flat()
    {
        return Cow::Borrowed(covered.first().map_or(&[], |&(_, ground)| &world.stacks.get(ground).layers));
    }
    world.layers_with(cell, |part| f64::from(matches!(part.kind, PartKind::Lift { from, to } if to > from)))
}

/// Those of a cell's layers that may have air between two heights. A lift's floor may be lower than it says.
pub fn layers_between(layers: &[Layer], low: f64, high: f64) -> impl Iterator<Item = &Layer> {
    let first = layers.partition_point(|layer| layer.ceiling().highest() <= low);
    layers[first..].iter().take_while(move |layer| layer.floor().lowest() < high || layer.part.is_some())
}

/// The spot of something that stands on a storey, at `point` or beside it.
pub fn spot_at(world: &World, point: DVec2, feet: f64) -> Option<Spot> {
    let layers = layers(world, cell_of(point));
    let now = world.layer_at(point.extend(feet));
    let layer = layers.iter().find(|layer| now.is_some_and(|now| now.deck == layer.deck)).or(layers.first())?;
    Some(Spot::new(layer, point))
}
