#!/usr/bin/env python3
"""Prints a running recorder's latest readings, or with --follow every scan as it comes.

    python3 latest.py [--follow] [http://127.0.0.1:8008]

Set TC08_FEED_TOKEN if the feed needs a token. Only the standard library is used.
"""

import argparse
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.request
from typing import Any, Iterator

Scan = dict[str, Any]

# A site's web proxy cannot reach the recorder, and should not see the token.
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def get(url: str, last_id: str = "") -> http.client.HTTPResponse:
    request = urllib.request.Request(url)
    if token := os.environ.get("TC08_FEED_TOKEN"):
        request.add_header("Authorization", f"Bearer {token}")
    if last_id:
        request.add_header("Last-Event-ID", last_id)
    return opener.open(request, timeout=30)


def latest(address: str) -> Scan:
    with get(f"{address}/api/latest") as response:
        return json.load(response)


def follow(address: str) -> Iterator[Scan]:
    """Yields every scan. After a break it goes on from the last one, so none is missed."""
    last_id = ""
    while True:
        try:
            with get(f"{address}/api/events", last_id) as response:
                event: dict[str, str] = {}
                for line in response:
                    if line != b"\n":
                        field, _, value = line.decode(errors="replace").rstrip("\n").partition(": ")
                        event[field] = value
                        continue
                    last_id = event.get("id", last_id)
                    if "event" in event:
                        print(event["event"], event["data"], file=sys.stderr)
                    elif "data" in event:
                        yield json.loads(event["data"])
                    event = {}
        except (OSError, http.client.HTTPException):
            if not last_id:
                raise
        time.sleep(1)


def show(scan: Scan) -> None:
    mark = " (simulated)" if scan["simulated"] else ""
    for channel in scan["channels"]:
        reading = channel["state"] if channel["value"] is None else f"{channel['value']:.2f} {channel['unit']}"
        print(f"{scan['time'] or '-'} {channel['name']}: {reading}{mark}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints a running recorder's readings.")
    parser.add_argument("address", nargs="?", default="http://127.0.0.1:8008")
    parser.add_argument("--follow", action="store_true", help="print every scan until Ctrl+C")
    arguments = parser.parse_args()
    address = arguments.address.rstrip("/")
    try:
        for scan in follow(address) if arguments.follow else [latest(address)]:
            show(scan)
    except urllib.error.HTTPError as error:
        sys.exit(f"The recorder refused: {error.read().decode().strip()}")
    except OSError as error:
        sys.exit(f"No answer from {address} ({error}). Turn on the feed in Preferences, or with --serve.")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
