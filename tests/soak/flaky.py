# A follower that crashes, hangs and chatters at seeded points, at most twice at each.
import json
import os
import signal
import sys
import time
import zlib

folder, seed = sys.argv[1:]


def note(name, text):
    with open(f"{folder}/{name}", "a") as file:
        file.write(f"{text}\n")


def is_first(name):
    try:
        os.mkdir(f"{folder}/fault-{name}")
        return True
    except FileExistsError:
        return False


note("pids", os.getpid())
for line in sys.stdin:
    x = json.loads(line)["x"]
    point = zlib.crc32(f"{seed} {x}".encode())
    note("calls", point)
    time.sleep(0.03)
    fault = point % 50
    if fault < 4 and (is_first(point) or is_first(f"{point}-again")):
        note("faults", "hang" if fault == 0 else "crash")
        if fault == 0:
            time.sleep(600)
        if fault == 1:
            os.kill(os.getpid(), signal.SIGKILL)
        if fault == 2:
            print("[0.", end="", flush=True)
        os._exit(3)
    if fault > 40:
        print("converged in", fault, "steps")
    print(json.dumps([x[0] * x[1], x[0] - x[1]]), flush=True)
