"""Recompresses PNG files without changing a pixel, which keeps the crate under the registry's 10 MiB."""

import oxipng


def pack(folder):
    for path in sorted(folder.glob("*.png")):
        oxipng.optimize(path, level=3, color_type_reduction=False, palette_reduction=False, bit_depth_reduction=False)
