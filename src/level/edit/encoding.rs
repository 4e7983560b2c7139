//! Writes a text back in the encoding and with the line endings that its file had.

use crate::level::text;

type Encoder = fn(&str) -> Vec<u8>;

const ENCODERS: [Encoder; 4] = [
    |text| text.into(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| encoding_rs::WINDOWS_1252.encode(text).0.into(),
];

/// Finds the way of writing that gives `original` back from its own text, and writes `new` that way.
pub fn encode_like(original: &[u8], new: &str) -> Vec<u8> {
    let old = text::decode(original);
    let forms = ENCODERS.iter().flat_map(|encoder| ["", "\u{feff}"].map(|mark| (encoder, mark)));
    let forms = forms.flat_map(|(encoder, mark)| ["\n", "\r\n", "\r"].map(|ending| (encoder, mark, ending)));
    let write = |(encoder, mark, ending): (&Encoder, &str, &str), text: &str| {
        encoder(&format!("{mark}{}", text.replace('\n', ending)))
    };
    // The longest match, so that a file with mixed endings keeps those that it starts with.
    let agreement =
        |form: &_| write(*form, &old).iter().zip(original).take_while(|(ours, theirs)| ours == theirs).count();
    let best = forms.rev().max_by_key(agreement).map(|form| write(form, new));
    // Windows-1252 cannot hold every character.
    best.filter(|bytes| text::decode(bytes) == new).unwrap_or_else(|| new.into())
}
