"""What the Python peers share. Each is run as: PEER TASK SETTINGS_JSON INPUT_FILE ANSWER_FILE."""

import json
import sys
import time
from types import SimpleNamespace

import numpy as np


def read_points(path, settings):
    return np.fromfile(path).reshape(-1, settings.dimensions)


def serve(tasks, read=read_points):
    """For each count on standard input, makes that many calls and prints the milliseconds a call.

    `tasks` maps a name to two functions. The first is timed. The second turns its result into
    arrays that must match those of the job's `answer`, byte for byte.
    """
    if len(sys.argv) == 1:
        return
    task, settings_json, input_path, answer_path = sys.argv[1:]
    call, answer = tasks[task]
    settings = SimpleNamespace(**{"box": None, **json.loads(settings_json)})
    data = read(input_path, settings)

    for line in sys.stdin:
        calls = int(line)
        start = time.perf_counter()
        for _ in range(calls):
            result = call(data, settings)
        print((time.perf_counter() - start) * 1000 / calls, flush=True)

    with open(answer_path, "wb") as file:
        for array in answer(result, settings):
            array.tofile(file)
