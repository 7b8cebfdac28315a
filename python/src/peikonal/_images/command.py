"""The `peikonal-features` program."""

import argparse
import sys
import warnings
from pathlib import Path

from .features import USUAL_MODEL, image_features

INTERRUPTED = 130


def _arguments(words: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="peikonal-features",
        description="Writes a pretrained network's features of pictures, for peikonal to attach to them. "
        "After an interruption, the same command goes on where it was.",
    )
    parser.add_argument("pictures", type=Path, help="a folder of PNG and JPEG files, or a set of images such as .npz")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="[default: PICTURES-features.npz, here]")
    parser.add_argument(
        "--model", default=USUAL_MODEL, help="its name on the Hugging Face hub, or its folder [default: %(default)s]"
    )
    parser.add_argument("--size", type=int, metavar="PIXELS", help="the side that it sees [default: the model's own]")
    parser.add_argument("--device", help="such as cpu or cuda:1 [default: a GPU, if there is one]")
    parser.add_argument("--quiet", action="store_true", help="show no progress")
    return parser.parse_args(words)


def _print_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main(words: list[str] | None = None) -> int:
    given = _arguments(words)
    whole_path = given.pictures.resolve()
    output = given.output or Path(f"{whole_path.name if whole_path.is_dir() else whole_path.stem}-features.npz")
    warnings.showwarning = _print_warning
    options = dict(model=given.model, size=given.size, device=given.device, progress=not given.quiet)
    try:
        count, width = image_features(given.pictures, output, **options).values.shape
    except (ImportError, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. Run the same command to go on.", file=sys.stderr)
        return INTERRUPTED
    print(f"Wrote {output}: {count:,} rows of {width:,} features.")
    print("Attach it with --features-from, or in the window under More settings > Features.")
    return 0
