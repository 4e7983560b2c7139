//! One thread's share of a frame: it casts a band, then its reflections, and paints them.

use std::{ops::Range, time::Duration};

use web_time::Instant;

use super::{
    InstructionSet,
    camera::with_finder,
    cast::{Beam, Caster},
    frame::Block,
    light::Bakery,
    paint::{Context, Job, Mirrored, Scratch},
    span::{Band, Rows},
    sprites::VisibleSprites,
};

/// How long a frame's two stages took, averaged over the threads. Reflections count as painting.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timing {
    pub cast: Duration,
    pub paint: Duration,
}

/// One thread's buffers, and the time that it has spent on this frame.
#[derive(Default)]
pub struct Worker {
    band: Band,
    /// Some columns to one side of it, whose reflections ripple into it.
    apron: Band,
    reflected: Band,
    /// The reflections' pixels.
    mirrored: Vec<Block>,
    pending: Vec<Beam>,
    covered: Vec<Rows>,
    visible_sprites: VisibleSprites,
    scratch: Scratch,
    pub timing: Timing,
}

impl Worker {
    pub fn bakery(&mut self) -> &mut Bakery {
        self.scratch.bakery()
    }

    /// `blocks` holds the columns from `first` on. `upside_down` is the context of reflections, if floors have any.
    pub fn draw(
        &mut self,
        context: &Context,
        upside_down: Option<&Context>,
        set: InstructionSet,
        first: u32,
        blocks: &mut [Block],
    ) {
        let started = Instant::now();
        let columns = first..first + (blocks.len() / context.rows.len()) as u32;
        cast(context, &mut self.band, &mut self.pending, columns.clone());
        let cast = Instant::now();

        let mut apron = 0;
        if let Some(upside_down) = upside_down.filter(|_| !self.band.reflections.is_empty()) {
            let ripples = self.band.reflections.iter().any(|reflection| reflection.polish.ripples > 0.0);
            apron = if ripples { context.apron } else { 0 };
            self.paint_reflections(context, upside_down, set, columns, apron);
        }
        let Self { band, visible_sprites, scratch, .. } = self;
        visible_sprites.find(band, context);
        let stride = upside_down.map_or(0, |upside_down| upside_down.rows.len());
        let mirrored = Mirrored { blocks: &self.mirrored, stride, apron: apron as usize };
        set.run(Job { context, band, visible_sprites, scratch, mirrored, first, blocks });
        self.timing.cast += cast - started;
        self.timing.paint += cast.elapsed();
    }

    fn paint_reflections(
        &mut self,
        context: &Context,
        upside_down: &Context,
        set: InstructionSet,
        columns: Range<u32>,
        apron: u32,
    ) {
        let shrink = context.shrink;
        let stride = upside_down.rows.len();
        let length = (columns.len().div_ceil(shrink as usize) + 2 * apron as usize) * stride;
        self.mirrored.resize(self.mirrored.len().max(length), Block::default());
        if apron > 0 {
            self.clear_for_ripples(stride, length, apron, shrink);
        }

        let left = columns.start - apron.min(columns.start / shrink) * shrink..columns.start;
        let past = columns.start + (columns.end - columns.start).next_multiple_of(shrink);
        let right = past..(past + apron * shrink).min(context.projection.size.x);
        let Self { reflected: band, pending, covered, visible_sprites, scratch, .. } = self;
        band.clear();
        for part in [left.clone(), columns.clone(), right].into_iter().filter(|part| !part.is_empty()) {
            let mut seen = &self.band;
            if part != columns {
                cast(context, &mut self.apron, pending, part);
                seen = &self.apron;
            }
            let mut caster = caster(upside_down, band, pending);
            match context.world.is_flat() {
                true => caster.cast_reflections::<false>(seen, shrink, covered),
                false => caster.cast_reflections::<true>(seen, shrink, covered),
            }
        }
        visible_sprites.find(band, upside_down);
        let start = (apron as usize - left.len() / shrink as usize) * stride;
        let blocks = &mut self.mirrored[start..][..band.width() * stride];
        let (mirrored, first) = (Mirrored::default(), left.start / shrink);
        set.run(Job { context: upside_down, band, visible_sprites, scratch, mirrored, first, blocks });
    }

    /// A ripple may reach for a pixel that no reflection is painted in, and must be able to tell.
    fn clear_for_ripples(&mut self, stride: usize, length: usize, apron: u32, shrink: u32) {
        let all = self.band.reflections.iter().map(|reflection| reflection.rows()).reduce(Rows::union);
        let Some(Rows { top, bottom }) = all else { return };
        let reached = Rows { top: (top / shrink).saturating_sub(apron), bottom: bottom.div_ceil(shrink) + apron };
        let reached = reached.blocks();
        for column in self.mirrored[..length].chunks_mut(stride) {
            column[stride.saturating_sub(reached.end)..stride - reached.start].fill(Block::default());
        }
    }
}

fn caster<'a>(context: &'a Context, band: &'a mut Band, pending: &'a mut Vec<Beam>) -> Caster<'a> {
    let Context { world, projection, stage, reflects, .. } = *context;
    debug_assert!(pending.is_empty(), "every beam of the last band was followed");
    Caster { world, projection, highest: stage.highest, has_sprites: stage.has_figures(), reflects, band, pending }
}

#[inline(never)]
fn cast(context: &Context, band: &mut Band, pending: &mut Vec<Beam>, columns: Range<u32>) {
    band.clear();
    let mut caster = caster(context, band, pending);
    if context.world.is_flat() {
        with_finder!(context.projection.lens, |finder| caster.cast::<false>(finder, columns));
    } else {
        cast_stacks(&mut caster, columns);
    }
}

/// Apart, so that the code for flat levels stays small and together.
#[inline(never)]
fn cast_stacks(caster: &mut Caster, columns: Range<u32>) {
    with_finder!(caster.projection.lens, |finder| caster.cast::<true>(finder, columns));
}
