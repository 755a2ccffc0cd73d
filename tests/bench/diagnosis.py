"""A whole DiagnosePart request with every check, against a bare read by stock Open CASCADE."""

import base64

from file_sets import files_of
from timing import request_time, stock_time

from service import WSC, Service

REPEATS = 2


def main() -> None:
    print(f"{'file':14} {'stock s':>8} {'diagnose s':>11} {'ratio':>6}")
    with Service() as service:
        for path in files_of("diagnosis"):
            contents = base64.b64encode(path.read_bytes()).decode()
            stock = stock_time(path, REPEATS)
            ours = request_time(
                service, f'<DiagnosePartRequest xmlns="{WSC}"><FileName>{path.name}</FileName>'
                f"<Contents>{contents}</Contents></DiagnosePartRequest>", REPEATS)
            print(f"{path.name:14} {stock:8.2f} {ours:11.2f} {ours / stock:6.2f}", flush=True)


if __name__ == "__main__":
    main()
