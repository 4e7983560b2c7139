"""A small signed-distance modeller and renderer, shared by the sprites and the HUD.

Models are in world units with y up. A model faces +z, so its own right is -x.
Arrays of points have the shape (3, n).
"""
