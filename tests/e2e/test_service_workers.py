"""Workers that die, hang, grow or misbehave cost one request at most."""

import http.client
import os
import shutil
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from lxml import etree

from service import (BIN, SOAP11, SOAP12, WSC, Fault, Service, envelope, retrieve_request,
                     wait_until)

# Stands in for wsc-worker. A worker saves a small job beside the program and then does as the
# test says.
IMPOSTOR = f"""#!{sys.executable}
import ctypes, os, platform, socket, struct, sys, time
READY, TAKEN, DATA, DONE, FAULT = range(0x57534301, 0x57534306)
libc, CLONE = ctypes.PyDLL(None), dict(x86_64=56, aarch64=220)[platform.machine()]
line = socket.socket(fileno=3)
line.sendall(bytes(4))
while True:
    (given,) = socket.recv_fds(line, 1, 1)[1]
    child = libc.syscall(CLONE, 0x8000 | 17, 0, 0, 0, 0)
    if child == 0:
        break
    os.close(given)
    line.sendall(struct.pack("i", child))
os.dup2(given, 3)
os.close(given)
def send(kind, data=b""):
    line.sendall(struct.pack("II", kind, len(data)) + data)
send(READY)
job = line.recv(1 << 16)
send(TAKEN)
with open(sys.argv[0] + ".job", "wb") as file:
    file.write(job)
"""


@pytest.fixture(scope="module")
def single():
    with Service("--workers=1") as running:
        yield running


@pytest.fixture
def impostor(tmp_path):
    def start(action, *flags):
        (tmp_path / "wsc-worker").write_text(IMPOSTOR + action)
        (tmp_path / "wsc-worker").chmod(0o755)
        return Service("--workers=1", *flags, program=shutil.copy(BIN / "wscd", tmp_path))
    return start


def is_gone(pid):
    try:
        return ") Z" in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def ready_worker(service, block):
    service.retrieve(block)
    (worker,) = service.workers()
    return worker


def send_to_a_stopped_worker(service, block):
    worker = ready_worker(service, block)
    os.kill(worker, signal.SIGSTOP)
    connection = service.connect()
    connection.request("POST", "/wsc", envelope(retrieve_request(block)))
    return worker, connection


def test_a_worker_serves_many_requests_and_faults(single, block):
    worker = ready_worker(single, block)
    with pytest.raises(Fault, match="unknown_format"):
        single.retrieve(b"no model")
    assert ready_worker(single, block) == worker


@pytest.mark.parametrize("crash", [signal.SIGKILL, signal.SIGSEGV, signal.SIGFPE])
def test_a_worker_that_died_idle_costs_no_request(single, block, crash):
    worker = ready_worker(single, block)
    os.kill(worker, crash)
    wait_until(lambda: is_gone(worker))
    assert ready_worker(single, block) != worker


def test_a_worker_that_died_while_starting_costs_no_request(single, block):
    worker = ready_worker(single, block)
    os.kill(worker, signal.SIGKILL)
    wait_until(lambda: single.workers() not in ([], [worker]))
    (successor,) = single.workers()
    os.kill(successor, signal.SIGKILL)
    assert ready_worker(single, block) not in (worker, successor)


def test_a_job_that_a_worker_never_took_goes_to_the_next(single, block):
    worker, connection = send_to_a_stopped_worker(single, block)
    time.sleep(0.1)
    os.kill(worker, signal.SIGKILL)
    assert connection.getresponse().status == 200
    connection.close()


def test_a_caller_that_hangs_up_frees_its_worker(single, block):
    worker, connection = send_to_a_stopped_worker(single, block)
    connection.close()
    wait_until(lambda: is_gone(worker))
    assert ready_worker(single, block) != worker


def test_a_caller_that_only_finished_sending_gets_its_answer(single, block):
    worker, connection = send_to_a_stopped_worker(single, block)
    connection.sock.shutdown(socket.SHUT_WR)
    connection.sock.recv(1, socket.MSG_PEEK)  # the service has looked whether we are there
    os.kill(worker, signal.SIGCONT)
    response = connection.getresponse()
    assert response.status == 200 and b"</Part>" in response.read()
    connection.close()


def test_a_lost_fork_server_is_replaced(single, block):
    worker = ready_worker(single, block)
    for child in single.workers("wsc-nursery") + [worker]:
        os.kill(child, signal.SIGKILL)
    assert ready_worker(single, block) != worker


def test_the_time_limit():
    with Service("--workers=1", "--time-limit=300ms") as running:
        (worker,) = running.workers()
        os.kill(worker, signal.SIGSTOP)
        with pytest.raises(Fault, match="time_limit.*0.3 s"):
            running.retrieve(bytes(5_000_000))
        wait_until(lambda: running.workers() not in ([], [worker]))


def test_the_memory_limit(block):
    with Service("--workers=1", "--memory-limit=1M") as running:
        (worker,) = running.workers()
        reply = running.post(envelope(retrieve_request(block), SOAP12))
        assert (reply.status, Fault(reply.content()).code) == (500, "memory_limit")
        assert b":Receiver<" in reply.body
        wait_until(lambda: is_gone(worker))


def test_a_worker_that_stays_large_is_retired(block):
    with Service("--workers=1", "--idle-memory=1M") as running:
        (worker,) = running.workers()
        running.retrieve(block)
        wait_until(lambda: running.workers() not in ([], [worker]))


def test_no_worker_outlives_a_killed_service():
    with Service() as running:
        workers = running.workers() + running.workers("wsc-nursery")
        os.kill(workers[0], signal.SIGSTOP)
        running.process.kill()
        wait_until(lambda: all(map(is_gone, workers)))


@pytest.mark.parametrize("action, expected", [
    ("os.kill(os.getpid(), 11)", "worker_crashed.*signal 11"),
    ("send(DATA, b'<Part>'); os._exit(3)", "worker_crashed.*exit status 3"),
    ("os._exit(12)", "memory_limit"),
    ("hoard = b'x' * (200 << 20); time.sleep(60)", "memory_limit.*100 MiB"),
    ("line.close(); time.sleep(60)", "worker_crashed"),
    ("line.sendall(b'stray print'); time.sleep(60)", "worker_crashed.*garbled"),
    ("send(FAULT, b'short'); time.sleep(60)", "worker_crashed.*garbled"),
])
def test_a_failing_worker_costs_a_typed_fault_and_is_replaced(impostor, action, expected):
    with impostor(action, "--memory-limit=100M") as running:
        for _ in range(2):
            with pytest.raises(Fault, match=expected):
                running.retrieve(b"a")


@pytest.mark.parametrize("encoding", ["identity", "gzip"])
def test_a_failure_while_streaming_never_looks_whole(impostor, encoding):
    with impostor("send(DATA, b'<a>' * 1000)", "--response-buffer=1K") as running:
        running.headers = {"Accept-Encoding": encoding}
        with pytest.raises(http.client.IncompleteRead):
            running.retrieve(b"a")


def test_requests_that_outlast_a_drain_get_a_fault(impostor, tmp_path):
    with impostor("time.sleep(60)", "--drain-time=100ms") as running, ThreadPoolExecutor() as pool:
        call = pool.submit(running.retrieve, b"a")
        wait_until((tmp_path / "wsc-worker.job").exists)
        running.process.terminate()
        assert "shutting down" in str(call.exception())


def test_the_service_says_when_no_worker_can_start(impostor, tmp_path):
    with impostor("") as running:
        (tmp_path / "wsc-worker").rename(tmp_path / "away")
        for child in running.workers():
            os.kill(child, signal.SIGKILL)
        wait_until(lambda: running.request("GET", "/healthz").status == 503)
        with pytest.raises(Fault, match="unavailable.*no worker"):
            running.retrieve(b"a")
        (tmp_path / "away").rename(tmp_path / "wsc-worker")
        wait_until(lambda: running.request("GET", "/healthz").status == 200)


@pytest.mark.parametrize("codec", ["utf-8", "utf-16"])
@pytest.mark.parametrize("rest", ["/>", "><w:Name>Träger &amp;\r\n<!-- c --></w:Name></w:Part>"])
def test_the_worker_gets_the_part_as_a_document(impostor, tmp_path, codec, rest):
    message = envelope(f'<BuildPartRequest xmlns="{WSC}" xmlns:w="{WSC}" xmlns:a="urn:a&amp;" '
                       f'xmlns:own="urn:outer"><w:Part xmlns:own="urn:inner"{rest}'
                       "</BuildPartRequest>")
    message = message.replace("<s:Body>", '<s:Header xmlns:h="urn:h"/><s:Body xmlns:a="urn:old">')
    with impostor("send(DATA, b'<a/>'); send(DONE)") as running:
        assert running.post(message.encode(codec)).status == 200
    job = (tmp_path / "wsc-worker.job").read_bytes()
    document = job[job.index(b"<w:Part"):]
    assert document.endswith(rest.encode())
    assert etree.fromstring(document).nsmap == {
        None: WSC, "w": WSC, "s": SOAP11, "a": "urn:a&", "own": "urn:inner"}
