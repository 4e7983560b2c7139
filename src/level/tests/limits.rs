//! Each limit on a level's text: reaching it is fine, and passing it is refused by name.

use super::{check, lines, yard_with};
use crate::level::limits::*;

fn assert_limit(limit: usize, what: &str, level: impl Fn(usize) -> String) {
    assert_eq!(lines(&check(&level(limit))), [""; 0]);
    let refusal = lines(&check(&level(limit + 1)));
    let expected = format!("{what}, over the limit of {limit}");
    assert!(matches!(&refusal[..], [only] if only.ends_with(&expected)), "{refusal:?}");
}

#[test]
fn map_side() {
    assert_limit(MAP_SIDE, "columns", |count| yard_with(&[("#####", &"#".repeat(count))]));
    assert_limit(MAP_SIDE, "rows", |count| yard_with(&[("M\",", &format!("M\",{}", "\"#\",".repeat(count - 3)))]));
}

#[test]
fn legend_entries_surfaces_and_sprites() {
    assert_limit(LEGEND_ENTRIES, "legend entries", |count| {
        let entries: String = ('一'..).take(count - 3).map(|key| format!("'{key}': Wall(),")).collect();
        yard_with(&[("'M'", &format!("{entries}'M'"))])
    });
    for field in ["surfaces", "sprites"] {
        assert_limit(LEGEND_ENTRIES, field, |count| {
            let entries: String = (0..count).map(|index| format!("\"n{index}\": (image: \"a.png\"),")).collect();
            yard_with(&[("legend", &format!("{field}: {{{entries}}}, legend"))])
        });
    }
}

#[test]
fn things_and_lights() {
    let before_the_coins = |thing: &str, count| yard_with(&[("Pickup", &format!("{}Pickup", thing.repeat(count)))]);
    assert_limit(THINGS, "things", |count| before_the_coins("Secret(at: (1, 1)),", count - 1));
    assert_limit(LIGHTS, "lights", |count| before_the_coins("Light(at: (1, 1)),", count));
    assert_limit(LIGHTS, "lights", |count| before_the_coins("Prop(sprite: \"torch\", at: (1, 1)),", count));
}

#[test]
fn portals() {
    let portal = "(from: (cell: (0, 1), face: East), to: (cell: (1, 0), face: South)),".repeat(MOVING_PARTS / 2 + 1);
    let refusal = lines(&check(&yard_with(&[("things", &format!("portals: [{portal}], things"))])));
    assert_eq!(refusal, ["15:14 the level has 4097 portals, over the limit of 4096"]);
}

#[test]
fn nesting() {
    let refusal = lines(&check(&yard_with(&[("0.25", &"(".repeat(100_000))])));
    assert_eq!(refusal, ["7:79 brackets are nested deeper than the limit of 32"]);
}

#[test]
fn values() {
    let refusal = lines(&check(&format!("[{}]", "0,".repeat(VALUES + 1))));
    assert_eq!(refusal, ["1:4000002 the file passes the limit of 2000000 values"]);
}
