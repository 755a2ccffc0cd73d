"""A whole request through the direct reader, against stock Open CASCADE, gmsh and a bare echo."""

import multiprocessing
import os
import socket
import statistics
import subprocess
import sys
from pathlib import Path

from file_sets import files_of
from timing import best_time, exchange, http_request, stock_time

from service import Service, retrieve_request

REPEATS = 15
SLOW_REPEATS = 3
GMSH = """import gmsh, sys, time
gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
start = time.perf_counter()
gmsh.model.occ.importShapes(sys.argv[1])
print("\\n", time.perf_counter() - start)
"""


def gmsh_time(path: Path) -> float:
    result = subprocess.run([sys.executable, "-c", GMSH, path], capture_output=True)
    return float(result.stdout.split()[-1]) if result.returncode == 0 else float("nan")


def serve_echo(listener: socket.socket, size: int) -> None:
    room = bytearray(size)
    for _ in range(REPEATS):
        with listener.accept()[0] as connection:
            connection.recv_into(room, size, socket.MSG_WAITALL)
            connection.sendall(room)


def echo_time(request: bytes) -> float:
    """To another process, which reads all of it and sends it back."""
    room = bytearray(len(request))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = multiprocessing.Process(target=serve_echo, args=(listener, len(request)),
                                         daemon=True)
        server.start()

        def echo() -> None:
            with socket.create_connection(listener.getsockname()) as connection:
                connection.sendall(request)
                connection.recv_into(room, len(room), socket.MSG_WAITALL)

        seconds = best_time(echo, REPEATS)
        server.join()
        return seconds


def main() -> None:
    print(f"{'file':34} {'MB':>4} {'request ms':>10} {'MB/s':>5} {'echo ms':>8} {'stock ms':>9} "
          f"{'gmsh ms':>8} {'stock/request':>13}")
    ratios, over_echo, over_gmsh = [], [], []
    with Service() as service:
        for path in files_of(os.environ.get("WSC_BENCH_SET", "direct")):
            data = path.read_bytes()
            request = http_request(retrieve_request(data, path.name))
            ours = best_time(lambda: exchange(service, request), REPEATS)
            echo, stock, gmsh = echo_time(request), stock_time(path, SLOW_REPEATS), gmsh_time(path)
            ratios.append(stock / ours)
            over_echo.append(ours / echo)
            over_gmsh += [gmsh / ours] if gmsh > 0 else []
            print(f"{path.name:34} {len(data) / 1e6:4.1f} {ours * 1e3:10.2f} "
                  f"{len(data) / ours / 1e6:5.0f} {echo * 1e3:8.2f} {stock * 1e3:9.0f} "
                  f"{gmsh * 1e3:8.0f} {stock / ours:13.1f}", flush=True)
    mean = statistics.geometric_mean
    print(f"stock / request: geometric mean {mean(ratios):.1f}, least {min(ratios):.1f}")
    print(f"gmsh / request: {mean(over_gmsh):.1f}; request / echo: {mean(over_echo):.1f}")


if __name__ == "__main__":
    main()
