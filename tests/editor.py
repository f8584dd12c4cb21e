#!/usr/bin/env python3
"""Opens an unstable loop in a real language server (csharp-ls), expects TYP302, mends the gain, and expects the error to clear."""
import json
import os
import pathlib
import queue
import subprocess
import tempfile
import threading
import time

ROOT = pathlib.Path(__file__).resolve().parent.parent
PATIENCE = 180


class Server:
    """Just enough of the Language Server Protocol."""

    def __init__(self, program, folder):
        self.process = subprocess.Popen([program], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.messages, self.last_id = queue.Queue(), 0
        threading.Thread(target=self.read, daemon=True).start()

    def read(self):
        while line := self.process.stdout.readline():
            if line.lower().startswith(b"content-length"):
                while self.process.stdout.readline().strip():
                    pass
                self.messages.put(json.loads(self.process.stdout.read(int(line.split(b":")[1]))))

    def send(self, **message):
        body = json.dumps(dict(jsonrpc="2.0", **message)).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def ask(self, method, **params):
        self.last_id += 1
        self.send(id=self.last_id, method=method, params=params)
        while True:
            message = self.messages.get(timeout=PATIENCE)
            if "method" not in message:
                return message.get("result")
            if "id" in message:
                self.send(id=message["id"], result=[dict(analyzersEnabled=True)] if message["method"] == "workspace/configuration" else None)

    def errors_once(self, document, ready):
        deadline = time.monotonic() + PATIENCE
        while True:
            errors = [item for item in (self.ask("textDocument/diagnostic", textDocument=document) or {}).get("items", []) if item["severity"] == 1]
            if ready(errors):
                return errors
            assert time.monotonic() < deadline, f"The server still reports {errors}"
            time.sleep(1)


def main(folder):
    mended = (ROOT / "samples/Quickstart/Program.cs").read_text()
    text = mended.replace("proportional: 3)", "proportional: 30)")
    app = folder / "app"
    subprocess.run(["dotnet", "tool", "install", "csharp-ls", "--version", "0.28.0", "--tool-path", folder / "tools"], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["dotnet", "new", "console", "-o", app], check=True, stdout=subprocess.DEVNULL)
    project = app / "app.csproj"
    project.write_text(project.read_text().replace("</Project>", f'<Import Project="{ROOT}/Typed.props" /></Project>'))
    subprocess.run(["dotnet", "build", app], check=True, stdout=subprocess.DEVNULL)
    (app / "Program.cs").write_text(text)
    document = dict(uri=(app / "Program.cs").as_uri())

    server = Server(folder / "tools" / "csharp-ls", app)
    try:
        capabilities = dict(workspace=dict(configuration=True), textDocument=dict(diagnostic={}))
        server.ask("initialize", processId=os.getpid(), rootUri=app.as_uri(), workspaceFolders=[dict(uri=app.as_uri(), name="app")], capabilities=capabilities)
        server.send(method="initialized", params={})
        server.send(method="textDocument/didOpen", params=dict(textDocument=dict(document, languageId="csharp", version=1, text=text)))
        error = server.errors_once(document, lambda errors: {item["code"] for item in errors} == {"TYP302"})[0]
        start, end = error["range"]["start"], error["range"]["end"]
        assert "StepMetrics" in text.splitlines()[start["line"]][start["character"]:end["character"]], error
        print(f"editor: on opening, line {start['line'] + 1} has TYP302: {error['message']}")

        server.send(method="textDocument/didChange", params=dict(textDocument=dict(document, version=2), contentChanges=[dict(text=mended)]))
        server.errors_once(document, lambda errors: not errors)
        print("editor: the edit clears it")
    finally:
        server.process.kill()


with tempfile.TemporaryDirectory() as name:
    main(pathlib.Path(name))
