"""How right recognition is on MFCAD, and its time against stock Open CASCADE's import."""

import tempfile
from collections import Counter
from pathlib import Path

from file_sets import files_of
from timing import request_time, stock_time

from recognizing import accuracy, confusion, plate
from service import CORPUS, Service, retrieve_request

REPEATS = 5


def print_confusion(title: str, pairs: Counter[tuple[str, str]]) -> None:
    kinds = sorted({kind for pair in pairs for kind in pair})
    print(f"{title}: {accuracy(pairs):.2%} of {pairs.total()} faces. Rows are the labels.")
    print(" " * 10 + "".join(f"{kind:>10}" for kind in kinds))
    for label in kinds:
        print(f"{label:10}" + "".join(f"{pairs[label, found]:10}" for found in kinds))


def recognition_time(service: Service, path: Path) -> float:
    """The whole request, with the reading of the file."""
    request = retrieve_request(path.read_bytes(), path.name,
                               "<Include>RecognizedFeatures</Include>")
    return request_time(service, request, REPEATS)


def compare(service: Service, path: Path) -> float:
    stock, ours = stock_time(path, REPEATS), recognition_time(service, path)
    print(f"{path.name:36} {stock:8.3f} {ours:12.3f} {ours / stock:6.2f}", flush=True)
    return ours


def main() -> None:
    files = files_of("recognition")
    with Service() as service, tempfile.TemporaryDirectory() as folder:
        print_confusion("MFCAD", confusion(service, CORPUS / "mfcad", False))
        print_confusion("MFCAD, each part rotated", confusion(service, CORPUS / "mfcad", True))
        print(f"{'file':36} {'stock s':>8} {'recognise s':>12} {'ratio':>6}")
        for path in files:
            compare(service, path)
        times = []
        for rows, columns in ((10, 10), (25, 40)):
            path = Path(folder) / f"plate-of-{rows * columns}-holes.stp"
            path.write_bytes(plate(rows, columns))
            times.append(compare(service, path))
        print(f"Ten times the holes take {times[1] / times[0]:.1f} times as long.")


if __name__ == "__main__":
    main()
