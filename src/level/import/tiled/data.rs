//! A layer's tiles, out of whichever encoding they are in.

use std::io::Read;

use base64::{Engine, engine::general_purpose::STANDARD_NO_PAD};
use flate2::read::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::model::{Data, Layer};

/// Exactly `count` tile numbers. No more than that is ever unpacked, however much the data holds.
pub fn decode(layer: &Layer, data: &Data, count: usize) -> Result<Vec<u32>, String> {
    let tiles = match (data, layer.encoding.as_str()) {
        (Data::Numbers(tiles), _) => tiles.clone(),
        (Data::Encoded(text), "csv") => {
            let words = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
            let tile = |word: &str| word.parse().map_err(|_| format!("`{word:.40}` is not a tile number"));
            words.take(count + 1).map(tile).collect::<Result<_, _>>()?
        }
        (Data::Encoded(text), "base64") => {
            let text: String = text.split_whitespace().collect();
            let packed = STANDARD_NO_PAD.decode(text.trim_end_matches('='));
            let packed = packed.map_err(|error| format!("its base64 is damaged ({error})"))?;
            let bytes = unpack(packed, &layer.compression, 4 * (count + 1))?;
            bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
        }
        (_, encoding) => return Err(format!("its encoding `{encoding:.40}` is not csv or base64")),
    };
    match tiles.len() {
        found if found < count => Err(format!("it holds {found} tiles, but its size calls for {count}")),
        found if found > count => Err(format!("it holds more than the {count} tiles that its size calls for")),
        _ => Ok(tiles),
    }
}

/// Stops at about `most` bytes.
fn unpack(packed: Vec<u8>, compression: &str, most: usize) -> Result<Vec<u8>, String> {
    let read = |stream: &mut dyn Read| {
        let mut bytes = Vec::new();
        stream.take(most as u64).read_to_end(&mut bytes).map(|_| bytes).map_err(|error| error.to_string())
    };
    let unpacked = match compression {
        "" => Ok(packed),
        "zlib" => read(&mut ZlibDecoder::new(&packed[..])),
        "gzip" => read(&mut GzDecoder::new(&packed[..])),
        "zstd" => unpack_zstd(&packed, most).map_err(|error| error.to_string()),
        _ => return Err(format!("its compression `{compression:.40}` is not zlib, gzip or zstd")),
    };
    unpacked.map_err(|cause| format!("its {compression} data is damaged ({cause})"))
}

/// The streaming decoder would fill a whole window first, and the data says how large that is.
fn unpack_zstd(mut packed: &[u8], most: usize) -> Result<Vec<u8>, ruzstd::decoding::errors::FrameDecoderError> {
    let mut decoder = FrameDecoder::new();
    decoder.init(&mut packed)?;
    let is_finished = decoder.decode_blocks(&mut packed, BlockDecodingStrategy::UptoBytes(most))?;
    Ok(if is_finished { decoder.collect().unwrap_or_default() } else { vec![0; most] })
}
