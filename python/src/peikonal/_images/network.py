"""A pretrained vision model, from the hub or a folder."""

import hashlib
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np
import torch
import transformers
from numpy.typing import NDArray

from .._messages import warn

# Part of the key of kept rows. Raise it whenever a change alters the features.
VERSION = 1
# What most models were trained with.
IMAGENET = {"image_mean": [0.485, 0.456, 0.406], "image_std": [0.229, 0.224, 0.225], "size": 224}
CPU_BATCH, GPU_BATCH = 16, 64


class Network:
    def __init__(self, name: str, size: int | None, device: str | None, progress: bool) -> None:
        self._name = name
        self.device = _device(device)
        self.batch = CPU_BATCH if self.device.type == "cpu" else GPU_BATCH
        with _quiet(progress):
            self._model, self._has_pooler = _load(os.path.expanduser(name))
            settings = IMAGENET | _preprocessing(os.path.expanduser(name))
        self.size = int(size or _side(settings))
        self._mean, self._deviation = (np.array(settings[key], np.float32) for key in ("image_mean", "image_std"))
        self.key = self._key()
        self._model.to(self.device)
        can_resize = "interpolate_pos_encoding" in inspect.signature(self._model.forward).parameters
        self._options = {"interpolate_pos_encoding": True} if can_resize else {}

    def _key(self) -> str:
        """By the weights, since a name or a folder may come to hold others."""
        settings = (VERSION, self.size, self._mean.tolist(), self._deviation.tolist())
        digest = hashlib.blake2b(repr(settings).encode(), digest_size=16)
        for name, weights in self._model.state_dict().items():
            if self._has_pooler or "pooler" not in name:
                digest.update(weights.numpy().tobytes())
        return digest.hexdigest()

    def features(self, pixels: NDArray[np.uint8]) -> NDArray[np.float32]:
        """A row of length 1 for each picture of an array of shape (n, size, size, 3)."""
        inputs = torch.from_numpy((pixels / np.float32(255) - self._mean) / self._deviation).permute(0, 3, 1, 2)
        try:
            with torch.inference_mode(), _quickest_precision(self.device):
                outputs = self._model(pixel_values=inputs.to(self.device), **self._options)
        except (RuntimeError, ValueError) as error:
            raise ValueError(
                f"{self._name} cannot run at {self.size} pixels on {self.device} ({_first_line(error)}); "
                "try another size or device"
            ) from None
        rows: NDArray[np.float32] = torch.nn.functional.normalize(self._pooled(outputs).float()).cpu().numpy()
        if not np.isfinite(rows).all():
            raise ValueError(f"{self._name} gives numbers that are not finite on {self.device}; try another model")
        return rows

    def _pooled(self, outputs: Any) -> Any:
        if self._has_pooler and getattr(outputs, "pooler_output", None) is not None:
            return outputs.pooler_output.flatten(1)
        states = outputs.last_hidden_state
        # A transformer's first token sums up the picture, and a convolutional network has a map.
        return states[:, 0] if states.ndim == 3 else states.mean((2, 3))


def _load(name: str) -> tuple[Any, bool]:
    """The model, and whether its last, pooling layer was trained."""
    try:
        # Code that comes with a model is never run.
        load = partial(transformers.AutoModel.from_pretrained, trust_remote_code=False, output_loading_info=True)
        model, report = _from_disk_if_there(load, name)
    except Exception as error:  # noqa: BLE001 (the hub, its HTTP client and each format of weights have their own)
        if isinstance(error, ImportError):
            advice = "install that package, or choose another model"
        elif os.path.exists(name):
            advice = "name a folder with a model's config.json and model.safetensors"
        else:
            advice = (
                "check the name and the network. To work offline, run `hf download NAME --local-dir FOLDER` "
                "on another machine, and give that folder as the model"
            )
        raise OSError(f"the model {name} cannot be loaded ({_first_line(error)}); {advice}") from None
    untrained = list(report["missing_keys"])
    # A model of both pictures and text, such as CLIP, holds one for pictures.
    model = getattr(model, "vision_model", model)
    if "pixel_values" not in inspect.signature(model.forward).parameters:
        raise ValueError(f"the model {name} does not take pictures; choose one that does, or name none")
    if lacking := [key for key in untrained if "pooler" not in key]:
        raise ValueError(f"the model {name} has no weights for {lacking[0]}; download it again")
    return model.float().eval(), not untrained


def _from_disk_if_there(load: Callable[..., Any], name: str) -> Any:
    """Without a network, asking the hub first would take half a minute to fail."""
    try:
        return load(name, local_files_only=True)
    except OSError:
        return load(name)


def _preprocessing(name: str) -> dict[str, Any]:
    load = transformers.ImageProcessingMixin.get_image_processor_dict
    try:
        settings: dict[str, Any] = _from_disk_if_there(load, name)[0]
    except OSError:
        warn([f"{name} has no preprocessor_config.json, so pictures are prepared as for ImageNet"], "reading")
        return {}
    if settings.get("do_normalize") is False:
        settings |= {"image_mean": 0, "image_std": 1}
    return {key: value for key, value in settings.items() if value is not None}


def _side(settings: dict[str, Any]) -> int:
    is_cropped = settings.get("do_center_crop", True) and "crop_size" in settings
    size = settings["crop_size" if is_cropped else "size"]
    return int(min(side for side in size.values() if side) if isinstance(size, dict) else np.min(size))


def _device(name: str | None) -> torch.device:
    if name is None:
        name = "cuda" if torch.cuda.is_available() else "mps" if torch.backends.mps.is_available() else "cpu"
    try:
        return torch.zeros(1, device=name).device
    except (RuntimeError, AssertionError, ImportError) as error:
        raise ValueError(f"the device {name} cannot be used ({_first_line(error)}); try cpu") from None


@contextmanager
def _quickest_precision(device: torch.device) -> Iterator[None]:
    """Products in 16 bits are several times faster where the processor has them, and far slower where it has not."""
    if device.type == "cuda":
        has_them = torch.cuda.get_device_capability(device) >= (8, 0)
    else:
        has_them = device.type == "cpu" and getattr(torch.cpu, "_is_avx512_bf16_supported", lambda: False)()
    with torch.autocast(device.type if has_them else "cpu", torch.bfloat16, enabled=has_them):
        yield


@contextmanager
def _quiet(shows_bars: bool) -> Iterator[None]:
    """The library reports each layer of a classifier that is left unused, as ours are meant to be."""
    logging: Any = transformers.logging
    verbosity, had_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    if not shows_bars:
        logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if had_bars:
            logging.enable_progress_bar()


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0].partition(". ")[0].rstrip(".")
