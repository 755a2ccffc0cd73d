"""A whole Properties request against stock Open CASCADE's import and BRepGProp, and its growth."""

import json
import statistics
import subprocess
from pathlib import Path

from file_sets import files_of
from large_models import MB, generate, peak_memory
from timing import best_time, exchange, http_request, request_time

from service import BIN, Service, retrieve_request

OPTIONS = "<Include>Properties</Include>"
TURNS = 3


def stock_time(path: Path) -> float:
    result = subprocess.run([BIN / "stock-import", "--time-measures", "1", path],
                            capture_output=True, check=True)
    times = json.loads(result.stdout.splitlines()[-1])
    return float(times["read_seconds"] + times["measure_seconds"])


def compare_with_stock() -> None:
    print(f"{'file':38} {'MB':>5} {'stock ms':>9} {'request ms':>11} {'ratio':>6}")
    ratios = []
    with Service() as service:
        for path in files_of("wild"):
            data = path.read_bytes()
            request = retrieve_request(data, path.name, OPTIONS)
            # In turns, so that a slow spell of the machine falls on both.
            turns = [(stock_time(path), request_time(service, request, 3)) for _ in range(TURNS)]
            stock, ours = (min(times) for times in zip(*turns))
            ratios.append(stock / ours)
            print(f"{path.name[:38]:38} {len(data) / MB:5.1f} {stock * 1e3:9.0f} "
                  f"{ours * 1e3:11.1f} {stock / ours:6.1f}", flush=True)
    print(f"stock / request: geometric mean {statistics.geometric_mean(ratios):.1f}, "
          f"from {min(ratios):.1f} to {max(ratios):.1f}")


def show_growth() -> None:
    print(f"\n{'file MB':>7} {'s':>6} {'ms/MB':>6} {'memory MB':>10}")
    for size in 10 * MB, 100 * MB:
        data, _ = generate(size)
        request = http_request(retrieve_request(data, options_xml=OPTIONS))
        # No worker is retired, so that its peak can be read afterwards.
        with Service("--idle-memory", "8G") as service:
            exchange(service, request)
            memory = peak_memory(service)
            seconds = best_time(lambda: exchange(service, request), 3)
        print(f"{len(data) / MB:7.0f} {seconds:6.3f} {seconds / len(data) * MB * 1e3:6.2f} "
              f"{memory / MB:10.0f}", flush=True)


def main() -> None:
    compare_with_stock()
    show_growth()


if __name__ == "__main__":
    main()
