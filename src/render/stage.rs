//! A frame's sprites, with what goes with them: halos, contact shadows, and their doubles beyond portals.

use std::sync::LazyLock;

use glam::{DVec2, DVec3, Vec3};

use super::{Quality, Scene, View, buckets::Buckets};
use crate::world::{
    Layer, Portal, Side, World, bearing, cell_of, cells_between, heading,
    look::{Billboard, Ribbon},
    offset_in_cell,
    texture::Texture,
};

/// A sprite that is this far above the floor casts no contact shadow.
const HIGHEST_SHADOW: f64 = 1.2;
/// The share of the light that a contact shadow takes at its middle.
const SHADOW_DEPTH: f64 = 0.62;
/// A sprite sinks into water by at most this share of its height.
const MOST_SUNK: f64 = 0.25;
/// A beam's bright core is this much narrower than its glow.
const CORE: f64 = 0.36;
/// The glows of an upright beam are this many cells apart, unless that would make too many.
const UPRIGHT_STEP: f64 = 0.08;
const MOST_UPRIGHT_STEPS: f64 = 64.0;

/// White, and fading from its middle to its rim. Halos and beams are drawn with it.
pub static GLOW: LazyLock<Texture> = LazyLock::new(|| {
    const SIDE: u32 = 256;
    Texture::new(SIDE, SIDE, |x, y| {
        let from_middle = (DVec2::new(x.into(), y.into()) + 0.5) / f64::from(SIDE / 2) - 1.0;
        let cover = (1.0 - from_middle.length_squared()).max(0.0).powi(2);
        [255, 255, 255, (cover * 255.0) as u8]
    })
});

/// A flat picture that turns to face the viewer.
#[derive(Clone, Copy)]
pub struct Figure {
    pub look: Look,
    pub at: DVec2,
    /// The height of its bottom edge.
    pub base: f64,
    pub width: f64,
    pub height: f64,
    /// Degrees clockwise from east.
    pub facing: f64,
    pub is_viewer: bool,
    /// It is the part of a sprite that pokes out of this portal's exit.
    pub portal: Option<u16>,
}

#[derive(Clone, Copy)]
pub enum Look {
    /// An index into the scene's sprites.
    Sprite(u32),
    Glow(Glow),
}

/// Light in the air, which takes none itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glow {
    pub color: [u8; 3],
    pub opacity: u8,
}

impl Glow {
    fn new(color: Vec3, opacity: f64) -> Self {
        Self { color: (color * 255.0).to_array().map(|channel| channel as u8), opacity: (opacity * 255.0) as u8 }
    }
}

/// One of the two strokes that a beam is drawn with.
#[derive(Clone, Copy)]
pub struct Stroke {
    pub ends: [DVec3; 2],
    pub radius: f64,
    pub glow: Glow,
}

/// The dark patch under a sprite.
#[derive(Clone, Copy)]
pub struct ContactShadow {
    /// On the floor.
    pub at: DVec3,
    pub radius: f64,
    /// The share of the light that it takes at its middle.
    pub depth: f64,
    pub is_viewer: bool,
}

#[derive(Default)]
pub struct Stage {
    /// Of two that are equally far, the later one is in front.
    pub figures: Vec<Figure>,
    pub figure_buckets: Buckets,
    pub strokes: Vec<Stroke>,
    shadows: Vec<ContactShadow>,
    shadow_buckets: Buckets,
    /// Nothing, walls included, reaches above this height.
    pub highest: f64,
}

impl Stage {
    pub fn set(&mut self, world: &World, scene: &Scene, view: View, quality: Quality) {
        self.figures.clear();
        self.strokes.clear();
        self.shadows.clear();
        let is_dressed = world.atmosphere.is_lit && view == View::Textured && quality > Quality::Low;
        let has_water = world.art.polishes().any(|polish| polish.depth > 0.0);
        for (index, sprite) in (0..).zip(&scene.sprites) {
            let mut figure = Figure::of(index, sprite);
            if (is_dressed || has_water)
                && let Some(layer) = world.layer_at(sprite.at.extend(sprite.base))
            {
                let floor = layer.floor().at(offset_in_cell(sprite.at));
                figure.base -= sinking(world, layer, sprite.base - floor).min(figure.height * MOST_SUNK);
                self.shadows.extend(ContactShadow::of(sprite, &figure, floor).filter(|_| is_dressed));
            }
            if is_dressed {
                self.figures.extend(figure.halo(sprite));
            }
            self.figures.push(figure);
            if !world.portals.is_empty() {
                self.add_doubles(world, figure);
            }
        }
        for beam in scene.beams.iter().filter(|_| view == View::Textured) {
            self.add_beam(beam);
        }

        let tops = self.figures.iter().map(|figure| figure.base + figure.height);
        let beam_tops = self.strokes.iter().map(|stroke| stroke.ends[0].z.max(stroke.ends[1].z) + stroke.radius);
        self.highest = tops.chain(beam_tops).fold(world.highest, f64::max);
        let map = world.grid.size();
        self.figure_buckets.fill(map, self.figures.iter().map(|figure| (figure.at, figure.width / 2.0)));
        self.shadow_buckets.fill(map, self.shadows.iter().map(|shadow| (shadow.at.truncate(), shadow.radius)));
    }

    /// A sprite that reaches into a portal comes out of its other end.
    fn add_doubles(&mut self, world: &World, figure: Figure) {
        let reach = figure.width / 2.0;
        for cell in cells_between(cell_of(figure.at - reach), cell_of(figure.at + reach)) {
            for side in world.stack(cell).tiles.iter().flat_map(|id| world.tiles[id.index()].sides) {
                let Side::Portal(index) = side else { continue };
                let portal = &world.portals[usize::from(index)];
                if !portal.is_beyond(portal.carry(figure.at)) {
                    self.figures.push(figure.carried(portal, index));
                }
            }
        }
    }

    fn add_beam(&mut self, beam: &Ribbon) {
        let Ribbon { ends, color, width, opacity } = *beam;
        let glow = Stroke { ends, radius: width / 2.0, glow: Glow::new(color, opacity * 0.6) };
        let core = Stroke { radius: glow.radius * CORE, glow: Glow::new(color.lerp(Vec3::ONE, 0.75), opacity), ends };
        let run = ends[1] - ends[0];
        if run.truncate().length() < glow.radius && run.z.abs() > width {
            self.add_upright(glow);
            self.add_upright(core);
        } else {
            self.strokes.extend([glow, core]);
        }
    }

    /// A stroke that runs straight up has no width on the map for a ray to cross. It is drawn as a pile of glows.
    fn add_upright(&mut self, stroke: Stroke) {
        let [from, to] = stroke.ends;
        let rise = (to.z - from.z).abs();
        let steps = (rise / UPRIGHT_STEP).ceil().min(MOST_UPRIGHT_STEPS);
        let height = 3.0 * rise / steps;
        for step in 1..steps as u32 {
            let middle = from.lerp(to, f64::from(step) / steps);
            self.figures.push(Figure {
                look: Look::Glow(stroke.glow),
                at: middle.truncate(),
                base: middle.z - height / 2.0,
                width: 2.0 * stroke.radius,
                height,
                facing: 0.0,
                is_viewer: false,
                portal: None,
            });
        }
    }

    /// Whether there is anything to draw but the viewer's body, which shows only after a bounce.
    pub fn has_figures(&self) -> bool {
        self.figures.iter().any(|figure| !figure.is_viewer) || !self.strokes.is_empty()
    }

    /// The contact shadows on a segment of the map, and a few more.
    #[inline(always)]
    pub fn shadows_near(&self, from: DVec2, to: DVec2) -> impl Iterator<Item = &ContactShadow> {
        self.shadow_buckets.near(from, to, 0.0).map(|index| &self.shadows[index])
    }
}

/// How far something sinks into the floor of a layer, given how high above that floor its feet are.
fn sinking(world: &World, layer: &Layer, clearance: f64) -> f64 {
    let depth = world.art.polish(layer.slot.floor_surface).map_or(0.0, |polish| polish.depth);
    (depth - clearance).clamp(0.0, depth)
}

impl Figure {
    fn of(index: u32, sprite: &Billboard) -> Self {
        let Billboard { at, base, facing, is_viewer, scale, .. } = *sprite;
        let (width, height) = sprite.sheet.extent();
        let [width, height] = [width * scale, height * scale];
        Self { look: Look::Sprite(index), at, base, width, height, facing, is_viewer, portal: None }
    }

    fn halo(&self, sprite: &Billboard) -> Option<Self> {
        let halo = sprite.sheet.halo().filter(|_| sprite.opacity > 0.0)?;
        let side = 2.0 * halo.radius * self.height;
        let base = self.base + halo.height * self.height - side / 2.0;
        let look = Look::Glow(Glow::new(halo.color, halo.opacity * sprite.opacity));
        Some(Self { look, base, width: side, height: side, ..*self })
    }

    fn carried(&self, portal: &Portal, index: u16) -> Self {
        let facing = bearing(portal.turn(heading(self.facing)));
        Self { at: portal.carry(self.at), base: self.base + portal.rise, facing, portal: Some(index), ..*self }
    }
}

impl ContactShadow {
    /// `None` for a spark or a flame, which is all light, and for what hangs high up.
    fn of(sprite: &Billboard, figure: &Figure, floor: f64) -> Option<Self> {
        let is_all_light = sprite.sheet.glow() >= 1.0 && sprite.sheet.spec.radius.is_none();
        let nearness = 1.0 - (sprite.base - floor).max(0.0) / HIGHEST_SHADOW;
        (nearness > 0.0 && !is_all_light).then(|| Self {
            at: sprite.at.extend(floor),
            radius: (0.55 * figure.width + 0.06).min(1.5),
            depth: SHADOW_DEPTH * nearness * nearness * sprite.opacity,
            is_viewer: sprite.is_viewer,
        })
    }
}
