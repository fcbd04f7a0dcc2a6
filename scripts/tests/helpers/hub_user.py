"""What one user does with an installed kernel. It runs in a Python that has only Jupyter."""

import json
import sys
import time

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="weblog-lab", startup_timeout=300, stdout=sys.stderr)


def run(code, stop_at=None, keyboard=True):
    shown = []

    def collect(message):
        nonlocal stop_at
        content = message["content"]
        shown.extend([*content.get("traceback", []), content.get("data", {}).get("text/plain", "")])
        if stop_at and stop_at in shown[-1]:
            stop_at = None
            manager.interrupt_kernel()

    client.execute_interactive(code, output_hook=collect, timeout=300, allow_stdin=keyboard)
    return "\n".join(shown).strip()


try:
    started = time.time()
    seen = {
        "start": run("var spark = weblog.Lab.start();"),
        "table": run('spark.range(7).write().saveAsTable("t"); spark.table("t").inputFiles()[0]'),
        "scratch": run('System.getProperty("java.io.tmpdir")'),
        "stopped": run(
            'spark.range(Long.MAX_VALUE).selectExpr("max(hash(id))").first()', "Spark job"
        ),
        "requests": run("weblog.Lab.logsDf().count()").splitlines()[-1],
        "hint": run("int total = 1L;"),
        "watched": [
            run("weblog.kernel.Notebook.isInteractive()", keyboard=k) for k in (True, False)
        ],
        "cluster": run("weblog.Lab.startCluster().range(9).javaRDD().filter(n -> n < 7).count()"),
    }
    print(json.dumps({**seen, "from": started, "to": time.time()}))
finally:
    client.stop_channels()
    manager.shutdown_kernel()
