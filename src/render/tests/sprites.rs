//! Which picture of a sprite shows, and how it is laid over the rest.

use std::io::Cursor;

use image::{ImageFormat, RgbImage};

use super::harness::*;
use crate::{
    level::SpriteSpec,
    testing::{Plan, between, for_seeds},
    world::{Sheet, heading, texture::Texture},
};

/// Four frames by eight sides, each a single texel whose red is its frame and whose green is its
/// side.
fn numbered_sheet() -> Sheet {
    let mut png = Cursor::new(Vec::new());
    RgbImage::from_fn(4, 8, |x, y| [x as u8, y as u8, 255].into()).write_to(&mut png, ImageFormat::Png).unwrap();
    Sheet::decode(png.get_ref(), &SpriteSpec { frames: Some(4), sides: Some(8), ..SpriteSpec::default() }).unwrap()
}

#[test]
fn walking_clockwise_round_a_sprite_shows_its_eight_sides_from_the_front() {
    let mut studio = Studio::new(&Plan::new(&["......."; 7])).sized(40, 30);
    let sprite = studio.add_sprite(numbered_sheet(), 3.5, 3.5, 1.0);
    sprite.facing = 100.0;
    sprite.frame = 2;
    for (side, off_centre) in (0..8).flat_map(|side| [(side, -22.0), (side, 22.0)]) {
        let angle = 100.0 + f64::from(side) * 45.0 + off_centre;
        let at = 3.5 + heading(angle) * 3.0;
        studio.camera = studio.camera.at(at.x, at.y).facing(angle + 190.0);
        assert_eq!(studio.color_at(3.5, 3.5, 0.5), [2, side, 255]);
    }
}

#[test]
fn a_mirror_shows_the_side_of_a_sprite_that_faces_it() {
    let mut studio = Studio::new(&Plan::new(&["...M"; 3]).start(0.0, 1.0, 0.0));
    studio.add_sprite(numbered_sheet(), 2.0, 1.6, 0.2);
    assert_eq!([2.0, 4.0].map(|x| studio.color_at(x, 1.6, 0.1)), [[0, 4, 255], [0, 0, 255]]);
}

#[test]
fn translucent_sprites_blend_from_far_to_near_in_any_order() {
    for places in [[4.0, 5.0], [5.0, 4.0]] {
        let mut studio = Studio::new(&facing_a_wall(6.0));
        for x in places {
            studio.add_sprite(plain(if x == 4.0 { RED } else { [0, 0, 255] }), x, 20.5, 1.0).opacity = 0.5;
        }
        assert_color(studio.color_at(4.0, 20.5, 0.5), [177.5, 50.0, 113.75], 2.0);
    }
}

#[test]
fn glass_tints_a_sprite_behind_it_and_not_one_before_it() {
    for (x, expected) in [(2.3, [255.0, 0.0, 0.0]), (2.7, [127.5, 0.0, 127.5])] {
        let mut studio = Studio::new(&Plan::new(&["@.g#"]));
        studio.add_sprite(plain(RED), x, 0.5, 1.0);
        assert_color(studio.color_at(x, 0.5, 0.5), expected, 1.0);
    }
}

#[test]
fn a_sprites_clear_texels_show_what_is_behind() {
    let mut studio = Studio::new(&facing_a_wall(2.0));
    let ring = Texture::new(5, 5, |x, y| [255, 0, 0, if x.abs_diff(2).max(y.abs_diff(2)) == 1 { 255 } else { 0 }]);
    studio.add_sprite(Sheet::single(ring), 7.9, 20.5, 1.0);
    assert_eq!([0.1, 0.3, 0.5, 0.7, 0.9].map(|z| studio.color_at(7.9, 20.5, z)), [WALL, RED, WALL, RED, WALL]);
}

#[test]
fn a_sprite_does_not_poke_through_a_thin_wall_a_door_or_a_mirror() {
    for screen in ['|', 'D', 'm'] {
        let plan = Plan::new(&["###.###", &format!("___{screen}___"), "###.###"]).tile('.', "Wall()");
        let plan = plan.tile('m', r##"Mirror(frame: "#00000000", along: NorthSouth)"##);
        let mut studio = Studio::new(&plan.start(3.0, 1.05, 60.0));
        studio.add_sprite(plain(RED), 3.6, 1.7, 0.9);
        assert!(columns_of(&studio.draw(), RED).is_empty(), "through `{screen}`");
    }
}

#[test]
fn a_sprite_in_a_portal_looks_as_it_does_in_a_doorway() {
    let doorway = Plan::new(&["########", "#___####", "#______#", "#___####", "########"]);
    // The passage runs south from the portal's far end, a quarter turn from where it would be.
    let turned = ["########", "#___####", "#___####", "#___####", "######_#", "######_#", "######_#", "########"];
    let portal = Plan::new(&turned).portals(&[[(4, 2, "West"), (6, 3, "South")]]);
    let mut seen = 0;
    for_seeds(60, |rng| {
        let [x, y] = [between(rng, 3.7, 4.3), between(rng, 2.4, 2.6)];
        let eye = [between(rng, 1.5, 3.3), between(rng, 1.1, 3.9)];
        let facing = f64::atan2(y - eye[1], x - eye[0]).to_degrees() + between(rng, -20.0, 20.0);
        let red_pixels = |plan: &Plan, (x, y): (f64, f64)| {
            let mut studio = Studio::new(&plan.clone().start(eye[0], eye[1], facing));
            studio.add_sprite(plain(RED), x, y, 0.75);
            pixels(&studio.draw()).into_iter().map(|pixel| pixel == RED).collect::<Vec<_>>()
        };
        let expected = red_pixels(&doorway, (x, y));
        assert!(expected == red_pixels(&portal, if x < 4.0 { (x, y) } else { (9.0 - y, x) }));
        seen += expected.iter().filter(|&&is_red| is_red).count();
    });
    assert!(seen > 100_000);
}
