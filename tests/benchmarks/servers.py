"""Puts one server, Kinelab or a bare echo, under `kinelab loadtest` on loopback."""

import contextlib
import ctypes
import json
import os
import socket
import subprocess
import tempfile
import time
import urllib.request
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RATE_HZ = 72
FRAMING_BYTES = 14
ROOM, CODE, TOKEN = "bench", "BENCH1", "benchmark-instructor-token"


@dataclass
class Server:
    process: subprocess.Popen
    load_flags: list  # They tell the load test where the server is, and how to speak to it.
    http_port: int = 0

    def release_benches(self):
        for text in ("reset_bench {}", "latch_bench { latched: false }"):
            instruct(self.http_port, text)

    def cpu_s(self):
        """The time of all its threads, to the nanosecond."""
        clock = ctypes.c_int()
        ctypes.CDLL(None).clock_getcpuclockid(self.process.pid, ctypes.byref(clock))
        return time.clock_gettime(clock.value)

    def memory_mb(self, field):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split(field + ":")[1].split()[0]) * 1024 / 1e6


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextlib.contextmanager
def running(command, ready_port, load_flags):
    command = [*command, "--bind", "127.0.0.1"]
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, stdout=log, stderr=log)
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", ready_port)) == 0:
                        break
                time.sleep(0.05)
            else:
                log.seek(0)
                raise RuntimeError(f"{command[0]} did not start: {log.read().decode()}")
            yield Server(process, load_flags)
        finally:
            process.terminate()
            process.wait()


def by_grpc(port):
    return ["--server", f"127.0.0.1:{port}"]


def by_browser(port, certificate):
    return ["--server", f"127.0.0.1:{port}", "--websocket", "--tls-trust", certificate]


def instruct(http_port, text):
    request = subprocess.check_output(
        ["protoc", "--encode=kinelab.v1.InstructRequest", "kinelab/v1/lab.proto"],
        input=f'room: "{ROOM}" {text}'.encode(),
        cwd=ROOT / "proto",
    )
    call = urllib.request.Request(
        f"http://127.0.0.1:{http_port}/kinelab.v1.LabService/Instruct",
        request,
        {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/x-protobuf"},
    )
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(call, timeout=10).close()


@contextlib.contextmanager
def kinelab(programs, browsers=False, experiment=None):
    """A server whose eight benches have `experiment`, or else all run: springs on the odd ones,
    and four balls on the even."""
    grpc_port, http_port, https_port = free_port(), free_port(), free_port()
    with tempfile.TemporaryDirectory() as data:
        command = [programs / "kinelab", "serve", "--room", f"{ROOM}:{CODE}", "--data-dir", data]
        command += ["--instructor-token", TOKEN, "--http-port", str(http_port)]
        command += ["--grpc-port", str(grpc_port), "--https-port", str(https_port)]
        command += ["--metrics-port", "0", "--max-people", "1000"]
        certificate = f"{data}/tls/certificate.pem"
        flags = by_browser(https_port, certificate) if browsers else by_grpc(grpc_port)
        with running(command, http_port, flags) as server:
            server.http_port = http_port
            chosen = [f'choose_experiment {{ experiment: "{experiment}" }}'] if experiment else None
            for bench in range(1, 9):
                for text in chosen or (START_SPRING if bench % 2 else START_BALLS):
                    instruct(http_port, f"bench_id: {bench} {text}")
            yield server


def set_parameters(**values):
    pairs = " ".join(f'values {{ key: "{key}" value: {value} }}' for key, value in values.items())
    return f"set_parameters {{ {pairs} }}"


PLAY = ["reset_bench {}", "pause_bench { paused: false }"]
START_SPRING = [set_parameters(speed_b=0.5), *PLAY]
START_BALLS = ['choose_experiment { experiment: "collisions" }', set_parameters(balls=4), *PLAY]


def size_flags(like):
    size = round(like["down_kbit_s_per_headset"] * 125 / RATE_HZ) - FRAMING_BYTES
    return ["--response-bytes", str(size)]


def echo(programs, like):
    """The gRPC baseline, with responses of the mean size in `like`, a result of `load`."""
    port = free_port()
    command = [programs / "echo_baseline", "--grpc-port", str(port), *size_flags(like)]
    return running(command, port, by_grpc(port))


@contextlib.contextmanager
def websocket_echo(programs, like):
    """The same for browsers, over TLS with the kind of key that Kinelab makes."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        certificate, key = f"{folder}/certificate.pem", f"{folder}/key.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-nodes", "-subj", "/CN=echo",
                        "-pkeyopt", "ec_paramgen_curve:P-256", "-out", certificate, "-keyout", key,
                        "-addext", "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True)
        command = [programs / "websocket_echo_baseline", "--https-port", str(port),
                   "--tls-certificate", certificate, "--tls-key", key, *size_flags(like)]
        with running(command, port, by_browser(port, certificate)) as server:
            yield server


def start_load(programs, server, headsets, seconds, flags=()):
    command = [programs / "kinelab", "loadtest", *server.load_flags]
    command += ["--room", ROOM, "--code", CODE, "--headsets", str(headsets), "--json"]
    return subprocess.Popen([*command, "--seconds", str(seconds), *flags], stdout=subprocess.PIPE)


def finish_load(process):
    """The load test's own figures. Frames that it was too slow to send count as not answered."""
    output, _ = process.communicate()
    if process.returncode != 0:
        raise RuntimeError("the load test failed")
    result = json.loads(output)
    result["server_is_limit"] = result.pop("limit") == "server"
    due = result["frames_sent"] + result["frames_skipped"]
    return {**result, "answered_percent": 100 * result["frames_answered"] / due}


def load(programs, server, headsets, seconds, flags=()):
    """Adds the CPU time a frame on both sides, with the joins and the lab, and the peak memory."""
    server_s, load_s = server.cpu_s(), sum(os.times()[2:4])
    result = finish_load(start_load(programs, server, headsets, seconds, flags))
    frames = result["frames_answered"]
    return {
        **result,
        "server_us": (server.cpu_s() - server_s) / frames * 1e6,
        "load_us": (sum(os.times()[2:4]) - load_s) / frames * 1e6,
        "peak_mb": server.memory_mb("VmHWM"),
    }
