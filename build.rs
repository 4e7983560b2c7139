//! Rebuilds the crate when anything that it embeds changes, and tells it how much it is being optimised.

fn main() {
    println!("cargo::rerun-if-changed=assets");
    println!("cargo::rerun-if-changed=levels");
    println!("cargo::rustc-env=RAYHOLD_OPT_LEVEL={}", std::env::var("OPT_LEVEL").unwrap_or_default());
}
