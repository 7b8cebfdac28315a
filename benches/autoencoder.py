#!/usr/bin/env python3
"""Times an epoch of the autoencoder beside PyTorch's on the CPU, in one run.

    apt install python3-torch libopenblas0
    /usr/bin/python3 benches/autoencoder.py target/release/peikonal IMAGES

IMAGES is anything that peikonal opens as images, such as a folder of Fashion-MNIST. peikonal's time for an epoch is the
difference between a run of several and a run of one, which takes out reading and writing.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import torch
from torch import nn

EPOCHS = 4
HIDDEN = 400
LATENT = 20
BATCH = 128


def generate(program: str, *arguments: object) -> float:
    start = time.perf_counter()
    command = [program, "generate", *map(str, arguments)]
    subprocess.run(command, env={**os.environ, "PEIKONAL_CACHE": "none"}, capture_output=True, check=True)
    return time.perf_counter() - start


def pytorch_epoch(rows: torch.Tensor) -> float:
    """The least seconds that one of the epochs took."""
    width = rows.shape[1]
    encoder = nn.Sequential(nn.Linear(width, HIDDEN), nn.ReLU(), nn.Linear(HIDDEN, 2 * LATENT))
    decoder = nn.Sequential(nn.Linear(LATENT, HIDDEN), nn.ReLU(), nn.Linear(HIDDEN, width))
    adam = torch.optim.Adam([*encoder.parameters(), *decoder.parameters()], lr=1e-3)
    times = []
    for _ in range(EPOCHS):
        start = time.perf_counter()
        for batch in torch.randperm(len(rows)).split(BATCH):
            examples = rows[batch]
            means, logs = encoder(examples).chunk(2, dim=1)
            logits = decoder(means + torch.randn_like(means) * (0.5 * logs).exp())
            entropy = nn.functional.binary_cross_entropy_with_logits(logits, examples, reduction="sum")
            adam.zero_grad()
            (entropy + 0.5 * (means.square() + logs.exp() - logs - 1).sum()).backward()
            adam.step()
        times.append(time.perf_counter() - start)
    return min(times)


def main(program: str, source: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "rows.npy"
        one, more = (
            generate(program, source, "--features", "autoencoder", "--epochs", epochs, "-o", output)
            for epochs in (1, 1 + EPOCHS)
        )
        generate(program, source, "-o", output)
        records = np.load(output)
    pixels = np.column_stack([records[name].astype(np.float32) for name in records.dtype.names if name != "label"])
    print(f"| An epoch on {len(pixels):,} × {pixels.shape[1]} | Time |\n| --- | --- |")
    print(f"| peikonal | {(more - one) / EPOCHS:.2f} s |", flush=True)
    rows = torch.from_numpy(pixels / pixels.max())
    for threads in sorted({1, os.cpu_count() or 1}):
        torch.set_num_threads(threads)
        print(f"| PyTorch {torch.__version__}, set_num_threads({threads}) | {pytorch_epoch(rows):.2f} s |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
