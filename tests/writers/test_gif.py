import io
import random

import httpx
import pytest
from PIL import Image, ImageSequence

from greedyscope.errors import InputError
from greedyscope.writers.gif import write_gif


def png(image, format="PNG"):
    file = io.BytesIO()
    image.save(file, format)
    return file.getvalue()


def test_flat_colours_come_back_exactly_even_from_one_pixel():
    rng, frames = random.Random(1), [Image.new("RGB", (40, 30), "white")]
    for colour in ("#0000b3", "#808080", "#d0d8fc", "#b3261e", "#111111"):
        frames.append(frames[-1].copy())
        frames[-1].paste(colour, (x := rng.randrange(40), y := rng.randrange(30), x + 1, y + 1))
    gif = Image.open(io.BytesIO(write_gif([png(frame) for frame in frames], [100] * 6)))
    back = [frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)]
    assert back == [frame.tobytes() for frame in frames]


def test_more_colours_than_a_gif_holds():
    noise = Image.frombytes("RGB", (150, 150), random.Random(2).randbytes(3 * 150**2))
    assert Image.open(io.BytesIO(write_gif([png(noise)], [100]))).size == noise.size


SMALL = png(Image.new("RGB", (8, 8)))


@pytest.mark.parametrize(
    ("frames", "words"),
    [
        ([SMALL, b""], "Frame 2 cannot be read"),
        ([SMALL, SMALL[:45]], "Frame 2 cannot be read"),
        ([SMALL, png(Image.new("RGB", (8, 8)), "JPEG")], "Frame 2 cannot be read"),
        ([SMALL, png(Image.new("RGB", (9, 8)))], "Frame 2 differs in size"),
        ([png(Image.new("1", (5000, 1)))] * 2, "too large"),
        ([SMALL], "once for each"),
    ],
)
def test_bad_frames_are_named(frames, words):
    with pytest.raises(InputError, match=words):
        write_gif(frames, [100, 100])


def test_the_route_bounds_what_it_takes(server):
    def post(frames, milliseconds):
        files = [("frames", ("frame.png", frame)) for frame in frames]
        data = {"milliseconds": milliseconds}
        return httpx.post(f"{server}/api/exports/gif", files=files, data=data, timeout=60)

    assert post([SMALL], [100]).content.startswith(b"GIF89a")
    assert post([SMALL], [0]).status_code == 422
    assert post([SMALL] * 201, [100] * 201).status_code == 422
    huge = png(Image.new("1", (4000, 4000)))
    assert "too large" in post([huge] * 8, [100] * 8).json()["detail"]
