"""Verifies one row of a table of models, and prints the verdict, the CPU time and the nodes."""

import importlib
import sys
import time

import ksync


def main(folder: str, call: str, options: str, seconds: str) -> None:
    sys.path.append(folder)
    module = call.split(".")[0]
    model = eval(call, {module: importlib.import_module(module)})
    start = time.process_time()
    result = ksync.verify(model, float(seconds), **eval(f"dict({options})"))
    print(result.verdict.value, time.process_time() - start, result.nodes)


if __name__ == "__main__":
    main(*sys.argv[1:])
