//! The paint kernels under a memory checker.

use std::process::Command;

use crate::stderr;

/// Valgrind hides AVX-512. Those kernels are the same generic code, over the same checked loads.
#[test]
#[ignore = "needs Valgrind: run scripts/test"]
fn the_kernels_touch_only_their_own_memory_at_odd_sizes() {
    let sets = if cfg!(target_arch = "x86_64") { &["portable", "sse4", "avx2"][..] } else { &["portable"] };
    for (set, size) in sets.iter().flat_map(|set| ["1x1", "33x17", "1931x53"].map(|size| (set, size))) {
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--error-exitcode=9", "--undef-value-errors=no", env!("CARGO_BIN_EXE_rayhold")]);
        let output = valgrind
            .args(["bench", "starter", "--frames", "6", "--pitch", "-9", "--size", size, "--instructions", set])
            .output()
            .unwrap();
        assert!(output.status.success(), "{set} at {size}: {}", stderr(&output));
    }
}
