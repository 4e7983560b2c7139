use std::io::Write;

use base64::{Engine, engine::general_purpose::STANDARD};
use flate2::{Compression, write};
use glam::DVec2;

use super::{attempt, refusal, source};
use crate::level::{import::Imported, things::Thing};

const XML: &str = "tiled/keep.tmx";
const RING: [u32; 9] = [1, 1, 1, 1, 0, 1, 1, 1, 1];

fn tmx(body: &str) -> String {
    format!(r#"<map tilewidth="2" tileheight="2"><tileset firstgid="1" source="art/stone.tsx"/>{body}</map>"#)
}

fn walls(attributes: &str, data: &str) -> String {
    tmx(&format!(r#"<layer name="walls" width="3" height="3"><data {attributes}>{data}</data></layer>"#))
}

fn from_csv(tiles: &str) -> Imported {
    attempt(XML, &walls(r#"encoding="csv""#, tiles)).unwrap()
}

fn packed(compression: &str, tiles: &[u32]) -> String {
    let (bytes, mut packed) = (tiles.iter().flat_map(|tile| tile.to_le_bytes()).collect::<Vec<_>>(), Vec::new());
    match compression {
        "zlib" => write::ZlibEncoder::new(&mut packed, Compression::fast()).write_all(&bytes).unwrap(),
        "gzip" => write::GzEncoder::new(&mut packed, Compression::fast()).write_all(&bytes).unwrap(),
        "zstd" => ruzstd::encoding::compress(&bytes[..], &mut packed, ruzstd::encoding::CompressionLevel::Fastest),
        _ => packed = bytes,
    }
    walls(&format!(r#"encoding="base64" compression="{compression}""#), &format!("\n {}\n", STANDARD.encode(packed)))
}

#[test]
fn xml_and_json_give_the_same_whole_level() {
    let [xml, json] = [XML, "tiled/keep.tmj"].map(|name| attempt(name, &source(name)).unwrap());
    let level = xml.level();
    assert_eq!((&level, &xml.images), (&json.level(), &json.images));
    xml.assert_warns(&[]);
    assert_eq!((&*level.name, &level.map[..]), ("Café keep", &["#####", "#.D.%", "#####"].map(String::from)[..]));
    assert_eq!((level.player.at, level.player.facing), (DVec2::new(1.5, 1.5), 90.0));
    assert!(matches!(&level.things[0], Thing::Exit(exit) if exit.at == DVec2::new(3.5, 1.5)));
    assert_eq!(level.things[1].at(), DVec2::new(3.75, 1.25));
    assert_eq!(
        xml.pixels(level.things[1].sprite(crate::level::kinds::Kinds::built_in()).unwrap()),
        [[9, 8, 7, 255]; 8]
    );
    assert_eq!(xml.pixels(level.legend[&'.'].main_surface()), [[0, 200, 0, 255]; 4]);
    assert_eq!(xml.pixels(level.legend[&'D'].main_surface())[..2], [[0; 4], [200, 200, 0, 255]]);
}

#[test]
fn every_encoding_gives_the_same_map() {
    let elements = RING.map(|tile| if tile == 0 { "<tile/>" } else { r#"<tile gid="1"/>"# }).concat();
    for text in ["", "zlib", "gzip", "zstd"].map(|it| packed(it, &RING)).into_iter().chain([walls("", &elements)]) {
        assert_eq!(attempt(XML, &text).unwrap().level().map, ["###", "#.#", "###"], "{text}");
    }
}

#[test]
fn a_flipped_tile_is_flipped_diagonally_first() {
    // The tile's one white pixel is at its top right.
    for (flags, white) in [(0b000, 1), (0b100, 0), (0b010, 3), (0b001, 2), (0b101, 3), (0b011, 0), (0b111, 1)] {
        let imported = from_csv(&format!("{},0,0,0,0,0,0,0,0", 1_u32 | flags << 29));
        let pixels = imported.pixels(imported.level().legend[&'#'].main_surface());
        assert_eq!(pixels.iter().position(|&pixel| pixel == [255; 4]), Some(white), "{flags:03b}");
    }
}

#[test]
fn an_infinite_map_is_trimmed_and_its_objects_move_with_it() {
    let text = tmx(r#"<layer name="walls"><data encoding="csv">
        <chunk x="-4" y="-2" width="4" height="2">0,0,0,0, 0,0,1,1</chunk>
        <chunk x="0" y="0" width="2" height="2">1,0, 0,0</chunk></data></layer>
        <objectgroup><object type="spawn" x="-1" y="1" rotation="-90"/></objectgroup>"#);
    let level = attempt(XML, &text).unwrap().level();
    assert_eq!(level.map, ["##.", "..#"]);
    assert_eq!((level.player.at, level.player.facing), (DVec2::new(1.5, 1.5), 270.0));
}

#[test]
fn a_map_painted_in_one_layer_finds_its_floor() {
    let imported = from_csv("1,1,1,1,2,1,1,1,1");
    imported.assert_warns(&["tile 2 is read as floor", "no start"]);
    assert_eq!(imported.level().map, ["###", "#.#", "###"]);
}

#[test]
fn what_is_dropped_is_named() {
    let extras = r#"<imagelayer name="Backdrop"/><layer name="Notes" visible="0"/><tileset firstgid="50" source="lost.tsx"/>
        <objectgroup name="More" opacity="0.5"><object name="enemy_spawn" x="3" y="3"/><object name="Far" x="99"/>"#;
    let text = source(XML).replace("Walls", "Layer 2").replace("</map>", &format!("{extras}</objectgroup></map>"));
    let expected =
        ["`Backdrop`", "`Notes`", "opacity of the layer `More`", "`lost.tsx`", "`Outer`", "`enemy_spawn`", "`Far`"];
    attempt(XML, &text).unwrap().assert_warns(&expected);
    from_csv("1,1,1,1,0,1,1,1,40").assert_warns(&["tile 39 lies outside it", "no start"]);
}

#[test]
fn a_damaged_map_is_refused_with_its_cause() {
    for (text, cause) in [
        (packed("", &RING[..8]), "it holds 8 tiles, but its size calls for 9"),
        (walls(r#"encoding="csv""#, "1,x"), "`x` is not a tile number"),
        (walls(r#"encoding="base64" compression="zlib""#, "AAAA"), "its zlib data is damaged"),
        (source(XML).replace("</group>", "</grup>"), "keep.tmx:27:2"),
        (source(XML).replace("width=\"5\"", "width=\"five\""), "`width` must be a number"),
        (source(XML).replace("orthogonal", "hexagonal"), "the map is hexagonal"),
        ("{\"tilewidth\": 2,\n \"layers\": 3}".into(), "keep.tmx:2:12"),
    ] {
        assert!(refusal(XML, &text).contains(cause), "{}", refusal(XML, &text));
    }
}

#[test]
fn limits_hold_before_anything_is_unpacked() {
    let layer = |side: u32| format!(r#"<layer width="{side}" height="{side}"><data encoding="csv">1</data></layer>"#);
    let bombs = ["zlib", "gzip", "zstd"].map(|it| (packed(it, &vec![0; 1 << 18]), "more than the 9 tiles"));
    for (text, cause) in bombs.into_iter().chain([
        (tmx(&layer(u32::MAX)), "4294967295 columns, over the limit of 2048"),
        (tmx(&layer(2048).repeat(9)), "cells in all its layers, over the limit"),
        (tmx(&["<group>".repeat(20_000), "</group>".repeat(20_000)].concat()), "deeper than the limit of 32"),
        (tmx(&"<tileset/>".repeat(300)), "tilesets, over the limit of 256"),
        (format!("<!DOCTYPE map [<!ENTITY a \"aaaa\">]>{}", tmx("&a;")), "entities are not read"),
        (format!("{{\"layers\": [{}", "{\"layers\": [".repeat(20_000)), "recursion limit"),
    ]) {
        assert!(refusal(XML, &text).contains(cause), "{}", refusal(XML, &text));
    }
}
