"""Prints a .tc08 recording's raw readings as CSV, with Python's standard library alone.

Usage: python3 read_recording.py run.tc08
"""

import csv
import json
import math
import sqlite3
import struct
import sys
import zlib
from itertools import accumulate
from pathlib import Path
from typing import Iterator

APPLICATION_ID = 0x54433038
FORMAT_VERSION = 1


def floats(data: bytes, code: str = "d") -> list[float]:
    return [value for (value,) in struct.iter_unpack("<" + code, data)]


def verified(checksum: int, data: bytes, *keys: int) -> bytes:
    if zlib.crc32(struct.pack(f"<{len(keys)}d", *keys) + data) != checksum:
        sys.exit("The recording is damaged. Try tc08 recover.")
    return data


def scans(db: sqlite3.Connection, stream: int, channels: list[int]) -> Iterator[tuple[float, ...]]:
    """Yields (time, value, value, ...): first from the chunks, then from the tail."""
    chunks = db.execute(
        "SELECT id, first_scan, scans, first_time, last_time, checksum, steps"
        " FROM chunks WHERE stream = ? ORDER BY last_time",
        (stream,),
    )
    for chunk, first_scan, count, first, last, checksum, packed in chunks:
        verified(checksum, packed or b"", stream, first_scan, count, first, last)
        steps = floats(zlib.decompress(packed)) if packed else [(last - first) / max(1, count - 1)] * (count - 1)
        columns = []
        for channel in channels:
            query = "SELECT checksum, data FROM readings WHERE channel = ? AND chunk = ?"
            data = verified(*db.execute(query, (channel, chunk)).fetchone(), channel, chunk)
            columns.append(floats(data, "f" if len(data) == 4 * count else "d"))
        yield from zip(accumulate(steps, initial=first), *columns)

    query = "SELECT first_time, checksum, data FROM tail WHERE stream = ? ORDER BY first_time"
    for first, checksum, data in db.execute(query, (stream,)):
        yield from struct.iter_unpack(f"<{1 + len(channels)}d", verified(checksum, data, stream, first))


def main(path: str) -> None:
    db = sqlite3.connect(Path(path).resolve().as_uri() + "?mode=ro", uri=True)
    db.execute("BEGIN")  # One steady view, even of a recording that is being written.
    kind = [db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")]
    if kind != [APPLICATION_ID, FORMAT_VERSION]:
        sys.exit(f"{path} is not a version {FORMAT_VERSION} TC-08 recording.")

    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["time_ms", "channel", "unit", "value"])
    for stream, description in db.execute("SELECT id, json FROM streams ORDER BY id").fetchall():
        if json.loads(description).get("derived"):
            continue
        rows = db.execute("SELECT id, json FROM channels WHERE stream = ? ORDER BY id", (stream,)).fetchall()
        channels = [json.loads(text) for _, text in rows]
        for time, *values in scans(db, stream, [channel for channel, _ in rows]):
            for channel, value in zip(channels, values):
                cell = value if math.isfinite(value) else "" if math.isnan(value) else "over-range"
                out.writerow([int(time), channel["name"], channel["unit"], cell])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
