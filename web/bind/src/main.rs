//! Makes the game's WebAssembly ready for a page: `rayhold-bind GAME.wasm FOLDER`.
//!
//! It writes the JavaScript that joins the two, as the `wasm-bindgen` command does, which would have to be installed at
//! exactly the right version. Then it gzips the program, some percent smaller than `gzip` can.

use std::{error::Error, fs, path::Path};

use libdeflater::{CompressionLvl, Compressor};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, program, folder] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: rayhold-bind GAME.wasm FOLDER".into());
    };
    Bindgen::new().input_path(program).web(true)?.remove_name_section(true).generate(folder)?;
    let bound = Path::new(folder).join("rayhold_bg.wasm");
    fs::write(bound.with_file_name("rayhold.wasm.gz"), gzip(&fs::read(&bound)?)?)?;
    Ok(fs::remove_file(bound)?)
}

fn gzip(bytes: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut compressor = Compressor::new(CompressionLvl::best());
    let mut zipped = vec![0; compressor.gzip_compress_bound(bytes.len())];
    let length = compressor.gzip_compress(bytes, &mut zipped)?;
    zipped.truncate(length);
    Ok(zipped)
}
