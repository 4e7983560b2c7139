//! Casts mirrors and portals. The rows that see one become a new beam, on a new leg of the ray.
//!
//! The new ray starts from the eye's image, so depth runs on unbroken and the rest of the caster
//! treats the new beam like any other.

use super::{Beam, Caster};
use crate::{
    level::{Face, limits::BOUNCES},
    render::span::{Content, Leg, Slice, Span, hash_combine},
    world::{Side, TileId, contact::Contact},
};

impl Caster<'_> {
    /// Sends a beam on from a mirror or portal that reaches the height `top`, and lays `frame` over
    /// what it will show.
    pub(super) fn bounce(&mut self, beam: Beam, contact: &Contact, frame: Slice, top: f64) {
        debug_assert!(contact.side != Side::Solid, "only mirrors and portals send a beam on");
        if beam.rows.is_empty() {
            return;
        }
        let leg = self.band.legs[beam.leg as usize];
        debug_assert!(leg.bounces <= BOUNCES, "a beam past the limit is not followed");
        let Some((course, rise)) = self.world.onward(leg.ray, contact) else { return };

        // The frame's picture is stretched once over the whole opening.
        let v_scale = (top - beam.slot.floor).max(0.01).recip();
        let content = Content::Slice(Slice { top, v_scale, ..frame });
        self.band.translucent.push(Span { rows: beam.rows, leg: beam.leg, content });

        let facing = match contact.side {
            Side::Portal(index) => self.world.portals[usize::from(index)].turn(leg.facing),
            _ => leg.facing.reflect(contact.normal),
        };
        let bounces = leg.bounces + 1;
        let next_leg = self.band.add_leg(Leg {
            ray: course.ray,
            facing,
            elevation: leg.elevation + rise,
            bounces,
            // Plus one, so that face 0 does not give route 0, which is the direct view.
            route: hash_combine(leg.route, u64::from(frame.face_id) + 1),
        });
        if bounces > BOUNCES {
            // The picture has faded to black by now, so the cheapest content will do.
            self.push(beam.rows, next_leg, Content::Sky);
            return;
        }

        // A beam starts just clear of a thin mirror, so as not to strike it again. Doing that at a
        // block would skip the end of a diagonal wall that touches it.
        let is_thin = contact.front == contact.cell;
        self.pending.push(Beam {
            leg: next_leg,
            rows: beam.rows,
            cell: course.cell,
            depth: if is_thin { course.depth } else { contact.depth },
            slot: beam.slot.raised(rise),
            entry: course.entry,
            // A mirror sends the beam back into the air that it came from; a portal, into new air.
            is_arriving: matches!(contact.side, Side::Portal(_)) || !is_thin && self.faces_portal(contact),
            layer: beam.layer,
        });
    }

    /// Among storeys a mirror can hang right in front of a portal, so that a beam comes to it from no air at all.
    fn faces_portal(&self, contact: &Contact) -> bool {
        let world = self.world;
        let face = Face::towards(-contact.normal);
        let is_portal = |id: &TileId| matches!(world.tiles[id.index()].sides[face as usize], Side::Portal(_));
        !world.is_flat() && world.stack(contact.front).tiles.iter().any(is_portal)
    }
}
