"""What the benchmarks share: a client that costs next to nothing, and the oracle's clock."""

import json
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))

from service import BIN, Service, envelope  # noqa: E402


def http_request(content: str) -> bytes:
    body = envelope(content).encode()
    return (b"POST /wsc HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: text/xml\r\n"
            b"Content-Length: %d\r\n\r\n" % len(body)) + body


def exchange(service: Service, request: bytes, room: bytearray = bytearray(1 << 20)) -> int:
    """Connects, sends, and reads to the last byte without keeping any. Returns the size."""
    with socket.create_connection((service.host, service.port)) as connection:
        connection.sendall(request)
        total = size = connection.recv_into(room)
        while b"\r\n\r\n" not in room[:min(total, 1024)]:
            size = connection.recv_into(memoryview(room)[total:])
            total += size
        head = bytes(room[:room.index(b"\r\n\r\n") + 4])
        if not head.startswith(b"HTTP/1.1 200"):
            raise RuntimeError(room[:total].decode(errors="replace"))
        length = head.lower().partition(b"content-length:")[2].partition(b"\r")[0]
        tail = bytes(room[total - 7:total])
        while total < len(head) + int(length) if length else tail != b"\r\n0\r\n\r\n":
            size = connection.recv_into(room)
            if size == 0:
                raise RuntimeError("The response was cut short.")
            total += size
            tail = (tail + room[max(0, size - 7):size])[-7:]
        return total - len(head)


def best_time(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def request_time(service: Service, content: str, repeats: int) -> float:
    request = http_request(content)
    return best_time(lambda: exchange(service, request), repeats)


def stock_time(path: Path, repeats: int) -> float:
    """Stock Open CASCADE's ReadFile and TransferRoots, in a process that has already started."""
    result = subprocess.run([BIN / "stock-import", "--time", str(repeats), path],
                            capture_output=True, check=True)
    return float(json.loads(result.stdout.splitlines()[-1])["read_seconds"])
