//! A raycaster in the style of the tutorials, to measure against: one thread, a row-major frame, floors by scanline
//! and walls by DDA, with 64 x 64 textures and no mipmaps, light or sprites.

use std::sync::LazyLock;

use glam::{DVec2, IVec2, Vec2};

use crate::scenes::Scene;

const SIDE: usize = 64;

type Texture = [u32; SIDE * SIDE];

/// Wall, floor and ceiling.
static TEXTURES: LazyLock<[Texture; 3]> = LazyLock::new(|| {
    [0x04_0000, 0x04_0404, 0x00_0400].map(|tint| std::array::from_fn(|at| ((at / SIDE) ^ (at % SIDE)) as u32 * tint))
});

pub fn draw(scene: &Scene, pixels: &mut [u32], (width, height): (usize, usize), degrees: f64) {
    let half_plane = 33_f64.to_radians().tan();
    let eye = DVec2::splat(scene.eye());
    let facing = DVec2::from_angle(degrees.to_radians());
    let plane = facing.perp() * half_plane;
    let focal_length = width as f64 / 2.0 / half_plane;
    let [wall, floor, ceiling] = &*TEXTURES;

    let (upper, lower) = pixels.split_at_mut(height / 2 * width);
    for (row, (above, below)) in upper.chunks_exact_mut(width).rev().zip(lower.chunks_exact_mut(width)).enumerate() {
        let depth = 0.5 * focal_length / (row as f64 + 0.5);
        // 16.16 fixed point, in texels.
        let fixed = |point: DVec2| (point * (SIDE << 16) as f64).as_i64vec2().as_uvec2();
        let mut at = fixed(eye + (facing - plane) * depth);
        let step = fixed(plane * 2.0 * depth / width as f64);
        for (above, below) in above.iter_mut().zip(below) {
            let texel = (at.y >> 16) as usize % SIDE * SIDE + (at.x >> 16) as usize % SIDE;
            *above = ceiling[texel];
            *below = floor[texel];
            at = at.wrapping_add(step);
        }
    }

    for x in 0..width {
        let ray = facing + plane * ((2 * x + 1) as f64 / width as f64 - 1.0);
        let (depth, axis) = cast(scene, eye, ray);
        let strip = &wall[((eye + ray * depth)[1 - axis] * SIDE as f64) as usize % SIDE * SIDE..][..SIDE];
        let slice = focal_length / depth;
        let top = ((height as f64 - slice) / 2.0).max(0.0) as usize;
        let step = (SIDE << 16) as f64 / slice;
        let mut v = ((top as f64 - (height as f64 - slice) / 2.0) * step) as usize;
        for row in pixels.chunks_exact_mut(width).take(height - top).skip(top) {
            let texel = strip[(v >> 16) % SIDE];
            row[x] = if axis == 1 { (texel & 0xfe_fefe) >> 1 } else { texel };
            v += step as usize;
        }
    }
}

/// The depth of the first wall, and the axis whose grid line it lies on.
fn cast(scene: &Scene, eye: DVec2, ray: DVec2) -> (f64, usize) {
    let (gap, step): (DVec2, IVec2) = (ray.recip().abs(), Vec2::signum(ray.as_vec2()).as_ivec2());
    // The eye is in the middle of its cell.
    let mut cell = eye.as_ivec2();
    let mut next = gap / 2.0;
    loop {
        let axis = usize::from(next.y < next.x);
        cell[axis] += step[axis];
        if scene.is_wall[cell.y as usize * scene.side + cell.x as usize] {
            return (next[axis], axis);
        }
        next[axis] += gap[axis];
    }
}
