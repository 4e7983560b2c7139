//! Rebuilds the binary when anything that it embeds is changed, added or removed.

fn main() {
    println!("cargo::rerun-if-changed=assets");
    println!("cargo::rerun-if-changed=levels");
}
