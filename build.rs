//! Rebuilds the crate when anything that it embeds changes, and tells it what it is being built for.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=assets");
    println!("cargo::rerun-if-changed=levels");

    let target = |part: &str| var(format!("CARGO_CFG_TARGET_{part}")).unwrap_or_default();
    let has_feature = |name: &str| target("FEATURE").split(',').any(|feature| feature == name);
    let has_quads = match target("ARCH").as_str() {
        "x86_64" => true,
        "aarch64" => has_feature("neon") && target("ENDIAN") == "little",
        "wasm32" => has_feature("simd128"),
        _ => false,
    };
    // `has_quads`: there are kernels for its 128-bit registers. `browser`: it has a page, and no operating system.
    let is_browser = target("ARCH") == "wasm32" && target("OS") == "unknown";
    let is_optimised = var("OPT_LEVEL").is_ok_and(|level| level != "0");
    for (name, is_so) in [("has_quads", has_quads), ("browser", is_browser), ("optimised", is_optimised)] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_so {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
