//! Trigonometry that gives the same bits on every machine.
//!
//! The standard library calls the system's own functions, whose last bit differs between Linux, Windows, macOS and
//! browsers. Over a recorded run, that grows into a missed door. These round correctly, so there is one right answer.

use glam::DVec2;
pub use pxfm::{f_atan as atan, f_atan2f as atan2_f32, f_sincos as sin_cos, f_tan as tan};

/// The unit vector at an angle in radians.
pub fn from_angle(radians: f64) -> DVec2 {
    let (sin, cos) = sin_cos(radians);
    DVec2::new(cos, sin)
}

/// The angle of a direction, from -π to π.
pub fn to_angle(direction: DVec2) -> f64 {
    pxfm::f_atan2(direction.y, direction.x)
}

/// The turn from one direction to another, from -π to π.
pub fn angle_between(from: DVec2, to: DVec2) -> f64 {
    let cos = from.dot(to) / (from.length_squared() * to.length_squared()).sqrt();
    pxfm::f_acos(cos.clamp(-1.0, 1.0)) * from.perp_dot(to).signum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_within_a_bit_of_the_system_everywhere() {
        for degrees in -7200..=7200 {
            let radians = (f64::from(degrees) / 10.0).to_radians();
            let direction = from_angle(radians);
            assert!(direction.abs_diff_eq(DVec2::from_angle(radians), f64::EPSILON), "{radians}");
            assert!((to_angle(direction) - direction.to_angle()).abs() <= 4.0 * f64::EPSILON, "{radians}");
            assert!((angle_between(DVec2::Y, direction) - DVec2::Y.angle_to(direction)).abs() <= 4.0 * f64::EPSILON);
        }
    }
}
