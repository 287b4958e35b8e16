"""Usage: with_server.py COMMAND

Runs the shell command while a server listens on the loopback interface, with
the server's address in $server.
"""

import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        status, body = 200, self.path
        if self.path == "/accept":
            body = f'{{"accept": "{self.headers["Accept"]}"}}'
        elif self.path == "/long":
            body = "x" * 100000
        elif self.path[1:].isdigit():
            status, body = int(self.path[1:]), "status"
        self.send_response(status)
        self.send_header("Location", "/moved")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    def handle_error(self, *_):
        """A client may leave before the end."""


with Server(("127.0.0.1", 0), Handler) as server:
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address = f"http://127.0.0.1:{server.server_port}"
    sys.exit(subprocess.run(
        ["bash", "-c", sys.argv[1]], check=False,
        env=os.environ | {"server": address, "no_proxy": "*"}).returncode)
