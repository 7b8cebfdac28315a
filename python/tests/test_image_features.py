"""A pretrained network's features. Most tests need the `images` extra, and one the hub."""

import signal
import struct
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import peikonal
from peikonal._images import command, features

needs_the_extra = pytest.mark.skipif(
    not all(map(find_spec, features.EXTRA)), reason="needs the extra: pip install './python[images]'"
)
SIDE = 32


def drawings(count, side=SIDE):
    """Discs and stripes by turns, in random colours, places and sizes."""
    random = np.random.default_rng(0)
    y, x = np.mgrid[:side, :side] / side
    pictures = []
    for number in range(count):
        across, down, size = random.uniform([0.4, 0.4, 0.2], [0.6, 0.6, 0.35])
        is_ink = np.sin((x + across * y) / size * 9) > 0 if number % 2 else np.hypot(x - across, y - down) < size
        pictures.append(np.where(is_ink[..., None], random.integers(0, 90, 3), random.integers(160, 256, 3)))
    return np.array(pictures, np.uint8)


def save_folder(pictures):
    from PIL import Image

    for number, picture in enumerate(pictures):
        path = Path("photos", ["discs", "stripes"][number % 2], f"{number:03}.png")
        path.parent.mkdir(parents=True, exist_ok=True)
        Image.fromarray(picture).save(path)


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    """The folder of a small untrained model."""
    import torch
    import transformers

    folder = tmp_path_factory.mktemp("model")
    torch.manual_seed(0)
    sizes = dict(hidden_size=24, num_hidden_layers=1, num_attention_heads=2, image_size=SIDE, patch_size=8)
    transformers.Dinov2Model(transformers.Dinov2Config(**sizes, initializer_range=0.5)).save_pretrained(folder)
    (folder / "preprocessor_config.json").write_text(f'{{"size": {SIDE}, "image_mean": 0.5, "image_std": 0.25}}')
    return folder


@pytest.fixture
def computed(monkeypatch):
    """How many pictures went through the network in each batch. An entry of None interrupts the next but one."""
    from peikonal._images.network import Network

    batches, run = [], Network.features

    def counting(network, pixels):
        if batches[:1] == [None] and len(batches) == 2:
            raise KeyboardInterrupt
        batches.append(len(pixels))
        return run(network, pixels)

    monkeypatch.setattr(Network, "features", counting)
    return batches


@needs_the_extra
def test_the_real_model_tells_shapes_apart_and_the_app_takes_its_file(program):
    import huggingface_hub

    try:
        huggingface_hub.hf_hub_download(features.USUAL_MODEL, "config.json")
    except OSError as error:
        pytest.skip(f"the hub cannot be reached: {error}")
    save_folder(drawings(12, 96))
    subprocess.run([program.with_name("peikonal-features"), "photos"], check=True, capture_output=True)
    rows = np.load("photos-features.npz")["features"]
    assert rows.shape == (12, 384)
    alike = rows @ rows.T
    assert min(alike[:6, :6].min(), alike[6:, 6:].min()) > max(alike[:6, 6:].max(), 0)

    line = "classify photos --features-from photos-features.npz --per-class 1 --knn 3 --json"
    report = subprocess.run([program, *line.split()], check=True, capture_output=True, text=True).stdout
    assert '"accuracy":100.0' in report and "for 12 of the 12 points" in report


@needs_the_extra
def test_rows_are_the_models_own_output_from_a_folder_or_any_array(tiny):
    import torch
    import transformers

    pictures = drawings(6)
    inputs = torch.tensor((pictures / 255 - 0.5) / 0.25, dtype=torch.float32).permute(0, 3, 1, 2)
    expected = transformers.AutoModel.from_pretrained(tiny)(inputs).pooler_output.detach().numpy()
    expected /= np.linalg.norm(expected, axis=1, keepdims=True)
    np.save("pictures.npy", pictures)
    for given in (pictures, pictures / 255, pictures.transpose(0, 3, 1, 2), "pictures.npy"):
        found = peikonal.image_features(given, model=tiny, progress=False)
        # Products may be taken in 16 bits.
        assert np.linalg.norm(np.asarray(found) - expected, axis=1).max() < 0.1
        assert list((found.values @ expected.T).argmax(axis=1)) == list(range(6))

    save_folder(pictures)
    from_files = peikonal.image_features("photos", model=tiny, progress=False)
    assert from_files.files == list(peikonal.read("photos").fields["file"])
    np.testing.assert_allclose(from_files.values, found.values[[0, 2, 4, 1, 3, 5]], atol=0.01)


@needs_the_extra
def test_pictures_are_upright_on_white_and_of_any_depth(tiny):
    from PIL import Image

    grey = np.where(drawings(2)[1, ..., 0] < 128, 0, 255).astype(np.uint8)
    Path("photos").mkdir()
    Image.fromarray(grey).save("photos/plain.png")
    Image.fromarray(grey.astype(np.uint16) * 257).save("photos/deep.PNG")
    Image.fromarray(np.dstack([0 * grey, 255 - grey])).save("photos/clear.png")
    stored = [grey[:, ::-1], np.rot90(grey, 2), grey[::-1], grey.T, np.rot90(grey), np.rot90(grey, 2).T, np.rot90(grey, 3)]
    for orientation, pixels in enumerate(stored, 2):
        # The second tag is a resolution that is wrongly stored as text.
        tags = struct.pack("<H HHII HHI4s I", 2, 0x0112, 3, 1, orientation, 0x011A, 2, 3, b"72", 0)
        Image.fromarray(pixels).save(f"photos/turned{orientation}.png", exif=b"Exif\0\0II*\0\x08\0\0\0" + tags)
    rows = peikonal.image_features("photos", model=tiny, progress=False).values
    np.testing.assert_allclose(rows, rows[[0] * 10], atol=0.01)


@needs_the_extra
@pytest.mark.parametrize("cache", ["none", "cache"])
def test_it_goes_on_after_an_interruption(tiny, computed, monkeypatch, capsys, cache):
    save_folder(drawings(40))
    expected = peikonal.image_features("photos", model=tiny, device="cpu", progress=False).values
    monkeypatch.setenv("PEIKONAL_CACHE", cache)
    words = ["photos", "--model", str(tiny), "--device", "cpu", "-o", "out.npz"]
    computed[:] = [None]
    assert command.main(words) == 128 + signal.SIGINT
    assert "same command" in capsys.readouterr().err and not Path("out.npz").exists()

    computed.clear()
    assert command.main(words) == 0
    assert sum(computed) == 40 - 16 and "40/40" in capsys.readouterr().err
    np.testing.assert_array_equal(np.load("out.npz")["features"], expected)
    assert {path.name for path in Path().iterdir()} <= {"photos", "out.npz", "cache"}


@needs_the_extra
def test_kept_rows_serve_only_the_same_picture_and_size(tiny, computed, monkeypatch):
    monkeypatch.setenv("PEIKONAL_CACHE", "cache")
    pictures = drawings(5)
    for given, size in ((pictures[:4], None), (pictures[::-1], None), (pictures, 40)):
        peikonal.image_features(given, model=tiny, size=size, progress=False)
    assert computed == [4, 1, 5]


@needs_the_extra
def test_unreadable_pictures_are_named_and_the_rest_still_fit(tiny):
    save_folder(drawings(30))
    Path("photos/discs/000.png").write_text("not a picture")
    cut_short = Path("photos/stripes/001.png")
    cut_short.write_bytes(cut_short.read_bytes()[:70])
    with pytest.warns(peikonal.PeikonalWarning, match="2 of 30 pictures cannot be read.*discs/000.png"):
        found = peikonal.image_features("photos", model=tiny, progress=False)
    assert list(found.skipped) == ["discs/000.png", "stripes/001.png"] and len(found.values) == 28
    with pytest.warns(peikonal.PeikonalWarning) as said:
        peikonal.figure("photos", "g.svg", features=found, tab="depth", by="label", galleries=True)
    assert any("for 28 of the 28 points" in str(warning.message) for warning in said)


@needs_the_extra
def test_a_model_that_cannot_be_had_says_what_to_do(tmp_path, monkeypatch):
    np.save("pictures.npy", drawings(3))
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    monkeypatch.setenv("HF_HOME", str(tmp_path / "empty"))
    monkeypatch.delenv("HF_HUB_CACHE", raising=False)
    call = "import sys; from peikonal._images.command import main; sys.exit(main(['pictures.npy']))"
    done = subprocess.run([sys.executable, "-c", call], capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "To work offline" in done.stderr and "Traceback" not in done.stderr
    with pytest.raises(OSError, match="name a folder with a model's config.json"):
        peikonal.image_features("pictures.npy", model=tmp_path)


def test_without_the_extra_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setattr(features, "find_spec", lambda name: None)
    assert command.main(["."]) == 1
    assert 'pip install "peikonal[images]"' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("output", "complaint"), [("out.csv", "must end in .npz"), ("no/out.npz", "cannot be written"), ("in.npz", "is the input")]
)
def test_a_bad_output_is_refused_before_any_work(output, complaint):
    with pytest.raises((ValueError, OSError), match=complaint):
        peikonal.image_features("in.npz", output)


def test_any_rows_can_be_drawn_with_an_array_of_pictures():
    rows = np.random.default_rng(0).normal(size=(40, 12))
    with pytest.warns(peikonal.PeikonalWarning, match="12 features were matched to the rows in order"):
        drawn = peikonal.figure(drawings(40), "g.svg", features=rows, tab="depth", by=np.arange(40) % 2, galleries=True)
    assert "<image" in drawn.path.read_text()
    with pytest.raises(ValueError, match="as the points themselves"):
        peikonal.depth(drawings(40), features=rows)
