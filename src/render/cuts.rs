//! Where a sprite is cut off. Its picture is wider than its body, and so can poke through a thin wall or a door.

use glam::DVec2;

use super::stage::Figure;
use crate::world::{Finish, Shape, World, cell_of, cells_between, centre_of, walk::Ray};

/// A part of a figure that does not show.
#[derive(Clone, Copy)]
pub struct Cut {
    /// From the figure's middle, to the viewer's right.
    pub from: f64,
    pub to: f64,
    pub bottom: f64,
    pub top: f64,
}

impl Cut {
    const ALL: Self =
        Self { from: f64::NEG_INFINITY, to: f64::INFINITY, bottom: f64::NEG_INFINITY, top: f64::INFINITY };

    /// All that lies further from the middle than `across`, on that side.
    fn beyond(across: f64) -> Self {
        if across < 0.0 { Self { to: across, ..Self::ALL } } else { Self { from: across, ..Self::ALL } }
    }
}

/// Adds the cuts of a figure whose picture runs to the `right`, a unit vector.
pub fn find(world: &World, figure: &Figure, right: DVec2, cuts: &mut Vec<Cut>) {
    let ray = Ray { origin: figure.at, direction: right };
    if let Some(index) = figure.portal {
        // A double stands inside the wall, and shows only from where it passes out between the portal's posts.
        let portal = &world.portals[usize::from(index)];
        let (sill, top) = world.opening(portal.entry);
        cuts.extend([Cut { top: sill + portal.rise, ..Cut::ALL }, Cut { bottom: top + portal.rise, ..Cut::ALL }]);
        let [one, other] = portal.exit_posts();
        let across = (one - ray.origin).perp_dot(other - one) / right.perp_dot(other - one);
        let is_between = (ray.at(across) - one).dot(ray.at(across) - other) <= 0.0;
        cuts.push(match is_between {
            true if across < 0.0 => Cut { from: across, ..Cut::ALL },
            true => Cut { to: across, ..Cut::ALL },
            false => Cut::ALL,
        });
    }
    let reach = figure.width / 2.0;
    let corner = (right * reach).abs();
    for cell in cells_between(cell_of(figure.at - corner), cell_of(figure.at + corner)) {
        for layer in world.layers(cell) {
            if let Some(fixture) = layer.fixture.filter(|fixture| fixture.finish != Finish::SeeThrough)
                && let Shape::Panel { .. } = fixture.shape
                && let Some(strike) = fixture.shape.strike(cell, ray, f64::NEG_INFINITY, None)
                // What stands right in a doorway belongs to both sides.
                && (1e-6..reach).contains(&strike.depth.abs())
            {
                let (bottom, ceiling) = layer.gap(ray.at(strike.depth) - centre_of(cell));
                cuts.push(Cut { bottom, top: layer.top_of(&fixture).min(ceiling), ..Cut::beyond(strike.depth) });
            }
        }
    }
}
