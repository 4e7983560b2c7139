// The build for 64-bit ARM Linux, under QEMU.

import { join } from "node:path";

import { runner, testAgreement } from "./common.js";

const program = join(process.env.CARGO_TARGET_DIR, "aarch64-unknown-linux-gnu/debug/rayhold");
testAgreement(runner("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", program), /^neon$/);
