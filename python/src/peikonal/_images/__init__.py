"""Features of pictures from a pretrained network. Only a call needs the `images` extra."""

from .features import ImageFeatures, image_features

__all__ = ["ImageFeatures", "image_features"]
