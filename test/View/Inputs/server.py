"""A `biplanc run --view` for a test to ask things of."""

import http.client
import json
import re
import subprocess
import time


class Server:
    def __init__(self, *words, biplanc="biplanc"):
        self.process = subprocess.Popen([biplanc, "run", *words, "--view"],
                                        stderr=subprocess.PIPE, text=True)
        port, self.root = re.search(r"http://127.0.0.1:(\d+)(/\w+/)",
                                    self.process.stderr.readline()).groups()
        self.port = int(port)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()

    def ask(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        connection.request("GET" if body is None else "POST", path, body,
                           {name.replace("_", "-"): value
                            for name, value in headers.items()})
        return connection.getresponse()

    def await_bench(self, holds):
        while True:
            state = json.load(self.ask(self.root + "state"))
            if state and state["bench"] and holds(state["bench"]):
                return state["bench"]
            time.sleep(0.02)
