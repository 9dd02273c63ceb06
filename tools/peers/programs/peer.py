"""Times numpy.searchsorted. peer.go describes what goes in and out."""

import sys
import time

import numpy as np


def receive(dtype: np.dtype) -> np.ndarray:
    count = int.from_bytes(sys.stdin.buffer.read(8), sys.byteorder)
    return np.frombuffer(sys.stdin.buffer.read(count * dtype.itemsize), dtype).copy()


def main() -> None:
    dtype = np.dtype(sys.argv[1])
    sorted_keys = receive(dtype)
    while len(keys := receive(dtype)):
        start = time.perf_counter_ns()
        answers = np.searchsorted(sorted_keys, keys)
        took = time.perf_counter_ns() - start
        sys.stdout.buffer.write(np.concatenate([[took, len(answers)], answers]).astype(np.uint64).tobytes())
        sys.stdout.buffer.flush()


main()
