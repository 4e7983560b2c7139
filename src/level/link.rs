//! The fields of a link to the page, and a level's text made small enough to be one.

use std::io::{Read, Write};

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{disk, limits, text};

/// The field that holds a level's own text. Its number is the version of that encoding: zlib, then base64 for URLs.
pub const TEXT_FIELD: &str = "text1";
/// Among the page's files, the folder of what came with the page or its link. Nothing in it outlasts the visit.
pub const SITE_FOLDER: &str = ".site";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b',');

/// The names and values of `?a=1&b=2#c=3`, before and after the `#` alike.
pub fn fields(link: &str) -> Vec<(String, String)> {
    let decode = |part: &str| percent_decode_str(&part.replace('+', " ")).decode_utf8_lossy().into_owned();
    let pairs = link.split(['?', '&', '#']).filter(|pair| !pair.is_empty());
    pairs
        .map(|pair| pair.split_once('=').unwrap_or((pair, "")))
        .map(|(name, value)| (decode(name), decode(value)))
        .collect()
}

/// One field as a link has it.
pub fn field(name: &str, value: &str) -> String {
    if value.is_empty() { name.into() } else { format!("{name}={}", utf8_percent_encode(value, ESCAPED)) }
}

pub fn encode_text(level: &str) -> String {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    let squeezed = encoder.write_all(level.as_bytes()).and_then(|()| encoder.finish());
    URL_SAFE_NO_PAD.encode(squeezed.expect("a write to memory cannot fail"))
}

pub fn decode_text(field: &str) -> Result<String, String> {
    const DAMAGED: &str = "it is damaged or cut short";
    let squeezed = URL_SAFE_NO_PAD.decode(field).map_err(|_| DAMAGED)?;
    let mut bytes = Vec::new();
    ZlibDecoder::new(&squeezed[..]).take(limits::LINKED_BYTES + 1).read_to_end(&mut bytes).map_err(|_| DAMAGED)?;
    let bytes = disk::within(bytes, limits::LINKED_BYTES).map_err(|cause| cause.to_string())?;
    Ok(text::decode(&bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_value_comes_back_as_it_was_written() {
        let odd = "a b&c=d#e?f+g%é";
        let link = format!("?{}&{}#{}", field("at", "-1.5,2"), field("flag", ""), field("level", odd));
        assert!(link.starts_with("?at=-1.5,2&flag#"), "{link}");
        let expected = [("at", "-1.5,2"), ("flag", ""), ("level", odd)];
        assert_eq!(fields(&link), expected.map(|(name, value)| (name.into(), value.into())));
    }

    #[test]
    fn a_level_comes_back_whole_or_not_at_all() {
        let level = crate::level::library::level("lab").unwrap();
        let field = encode_text(level);
        assert_eq!(decode_text(&field).unwrap(), level);
        for length in (4..field.len() - 8).step_by(7) {
            assert!(decode_text(&field[..length]).unwrap_err().contains("cut short"));
        }
        assert!(decode_text(&encode_text(&" ".repeat(2 << 20))).unwrap_err().contains("limit of 1 MiB"));
    }
}
