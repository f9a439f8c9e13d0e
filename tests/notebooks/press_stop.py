"""Runs cells on Deno's kernel, and presses stop in each once it has updated a display.

The arguments are Deno's path and the cells. It prints each cell's outputs as JSON.
"""
import json
import sys
from contextlib import suppress
from queue import Empty

from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpec

deno, *cells = sys.argv[1:]
manager = KernelManager()
manager._kernel_spec = KernelSpec(argv=[deno, "jupyter", "--kernel", "--conn", "{connection_file}"])
manager.start_kernel(stdout=sys.stderr)
client = manager.client()
client.start_channels()
outputs = []
try:
    client.wait_for_ready(timeout=60)
    for cell in cells:
        shown = []

        def hear(message):
            kind, content = message["msg_type"], message["content"]
            if kind == "update_display_data" and all(output["kind"] != kind for output in shown):
                manager.interrupt_kernel()
            if "data" in content or kind == "error":
                shown.append({"kind": kind, **content.get("data", content)})

        client.execute_interactive(cell, output_hook=hear, timeout=120)
        # The kernel may report a cell finished just before its last value is out.
        with suppress(Empty):
            while True:
                hear(client.get_iopub_msg(timeout=1))
        outputs.append(shown)
finally:
    manager.shutdown_kernel(now=True)
print(json.dumps(outputs))
