"""A whole request through the kernel reader, against a bare read by stock Open CASCADE."""

from file_sets import files_of
from timing import request_time, stock_time

from service import Service, retrieve_request

REPEATS = 4


def main() -> None:
    print(f"{'file':38} {'MB':>5} {'stock ms':>9} {'request ms':>11} {'ratio':>6}")
    ratios = []
    with Service() as service:
        for path in files_of("kernel"):
            data = path.read_bytes()
            request = retrieve_request(data, path.name, "<Reader>kernel</Reader>")
            # In turns, so that a slow spell of the machine falls on both.
            turns = [(stock_time(path, 1), request_time(service, request, 1))
                     for _ in range(REPEATS)]
            stock, ours = (min(times) for times in zip(*turns))
            ratios.append(ours / stock)
            print(f"{path.name:38} {len(data) / 1e6:5.1f} {stock * 1e3:9.0f} {ours * 1e3:11.0f} "
                  f"{ours / stock:6.2f}", flush=True)
    print(f"request / stock: {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
