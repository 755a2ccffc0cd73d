"""The queue on each engine: its results, and what it does when things die."""

import base64
import contextlib
import datetime
import http.client
import os
import random
import resource
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from certificates import Authority
from databases import Database, free_port
from documents import find_all, text
from service import ROOT, Fault, Service, add_partner, envelope, wait_until
from soak import box
from step_text import Step
from storing import ask, collect, job, request, state, store, submit, used
from test_store import BOX, without_times
from test_transport import unpack

LATER = "2999-01-01T00:00:00Z"


def slow_file(count=150):
    step = Step()
    step.product("many", [step.box(at=(20 * i, 0, 0)) for i in range(count)])
    return step.data()


def running_worker(service):
    """That of a job has a lower priority than the service."""
    found, usual = [], os.getpriority(os.PRIO_PROCESS, service.process.pid)

    def look():
        with contextlib.suppress(ProcessLookupError):
            found.extend(each for each in service.workers()
                         if os.getpriority(os.PRIO_PROCESS, each) > usual)
        return found
    wait_until(look)
    return found[0]


def seconds_worked(process):
    user, system = Path(f"/proc/{process}/stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def held_job(service):
    """A job whose worker is stopped, and that worker."""
    name = submit(service, slow_file(), "HealPartRequest")
    worker = running_worker(service)
    os.kill(worker, signal.SIGSTOP)
    wait_until(lambda: state(service, name) == "running")
    return name, worker


@pytest.mark.parametrize("element, options", [
    ("PartBinaryContents", "<Reader>kernel</Reader><Include>Mesh</Include>"
                           "<MeshDeflection>0.1234567890123</MeshDeflection>"),
    ("DiagnosePartRequest", '<Check>tiny_edge</Check><Threshold check="tiny_edge" '
                            'value="10.000000000000002"/><ColouredCopy>STEP</ColouredCopy>'),
    ("HealPartRequest", "<RepairSolids>false</RepairSolids><Format>AP242</Format>")])
def test_a_job_gives_what_the_direct_call_does(node, element, options):
    direct = without_times(node.call(request(element, BOX, options)))
    for model in (BOX, store(node, BOX)):
        name = submit(node, model, element, options)
        assert without_times(collect(node, name)) == direct == without_times(collect(node, name))
        assert (text(job(node, name), "Progress"), text(job(node, name), "Attempts")) == ("100",
                                                                                          "1")


def test_a_large_result_can_be_attached(node):
    name = submit(node, slow_file(), "HealPartRequest", "<Format>IGES</Format>")
    healed = collect(node, name)
    body = envelope(f'<CollectJobRequest xmlns="urn:wsc:cad:1"><JobId>{name}</JobId>'
                    "</CollectJobRequest>").encode()
    _, file = unpack(node.request("POST", "/wsc", body, {"Accept": "application/xop+xml"}))
    assert len(file) == int(text(healed, "HealReport/After/FileSize")) > 1 << 20
    assert file == base64.b64decode(text(healed, "Contents"), validate=True)


def test_a_failed_job_gives_the_fault_of_the_direct_call(node):
    with pytest.raises(Fault) as direct:
        node.retrieve(BOX[:900])
    name = submit(node, BOX[:900])
    with pytest.raises(Fault) as collected:
        collect(node, name)
    assert vars(collected.value) == vars(direct.value)
    assert text(job(node, name), "FaultDetail/Code") == "truncated_file" and used(node) == 0
    with pytest.raises(Fault, match="Reader cannot be"):
        submit(node, BOX, options="<Reader>x</Reader>")
    with pytest.raises(Fault, match="holds one of"):
        ask(node, "SubmitJob")


def test_a_key_names_one_job(node):
    with ThreadPoolExecutor(6) as pool:
        (name,) = set(pool.map(lambda _: submit(node, BOX, Key="k"), range(6)))
    collect(node, name)
    assert submit(node, BOX, Key="k") == name == text(ask(node, "GetJob", Key="k"), "Job/JobId")
    for data, options in ((BOX + b" ", ""), (BOX, "<Reader>kernel</Reader>")):
        with pytest.raises(Fault, match="another file or other options"):
            submit(node, data, options=options, Key="k")
    ask(node, "DeleteJob", JobId=name)
    assert used(node) == 0 and submit(node, BOX, Key="k") != name


def test_a_job_waits_for_its_time(node):
    soon = datetime.datetime.now(datetime.timezone(datetime.timedelta(hours=9))).replace(
        microsecond=0) + datetime.timedelta(seconds=2)
    late, timed = submit(node, BOX, NotBefore=LATER), submit(node, BOX, NotBefore=soon.isoformat())
    collect(node, timed)
    assert datetime.datetime.fromisoformat(text(job(node, timed), "Finished")) >= soon
    with pytest.raises(Fault, match="not_ready.*queued"):
        ask(node, "CollectJob", JobId=late)
    assert [text(each, "JobId") for each in ask(node, "ListJobs", State="queued")] == [late]


def test_a_running_job_leaves_calls_alone_and_can_be_cancelled(node):
    name, worker = held_job(node)
    assert state(node, name) == "running" and text(node.retrieve(BOX), "Name") == "box"
    assert text(ask(node, "CancelJob", JobId=name), "Job/State") == "cancelled"
    wait_until(lambda: worker not in node.workers())
    assert used(node) == 0 and text(collect(node, submit(node, BOX)), "Name") == "box"
    with pytest.raises(Fault, match="cancelled.*no result"):
        collect(node, name)


def test_progress_is_reported(node):
    name, seen = submit(node, slow_file(600), "HealPartRequest"), set()
    wait_until(lambda: seen.add(int(text(job(node, name), "Progress"))) or 100 in seen)
    assert seen - {0, 100}


def test_one_partners_batch_does_not_hold_up_anothers_file(node, database):
    vault, single = (node.as_partner(name, add_partner(database.folder, name)) for name in "vs")
    held, _ = held_job(vault)
    names = [submit(vault, BOX) for _ in range(10)]
    submit(single, BOX)
    ask(vault, "CancelJob", JobId=held)
    collect(vault, names[-1])
    assert ["partner=s" in line for line in node.log().splitlines()
            if "peer=queue" in line and "outcome=ok" in line].index(True) < 2


def test_a_file_that_keeps_killing_workers_fails(node):
    name = submit(node, slow_file(600), "HealPartRequest")
    for attempt in "123":
        wait_until(lambda: text(job(node, name), "Attempts") == attempt)
        worker = running_worker(node)
        # One that dies before it has taken the job is only replaced.
        busy = seconds_worked(worker) + 0.1
        wait_until(lambda: seconds_worked(worker) > busy)
        os.kill(worker, signal.SIGSEGV)
    with pytest.raises(Fault, match="worker_crashed"):
        collect(node, name)


def test_a_node_that_stops_gives_its_job_back(database):
    with Service(*database.flags, "--job-lease=1h") as first:
        name, _ = held_job(first)
        first.process.terminate()
        assert first.process.wait(60) == 0
    with Service(*database.flags) as second:
        assert text(collect(second, name), "HealReport/After/SolidCount") == "150"


def test_a_node_that_has_lost_its_lease_changes_nothing(database):
    with Service(*database.flags, "--job-lease=2s") as first:
        name, worker = held_job(first)
        with Service(*database.flags) as second:
            wait_until(
                lambda: not database.sql("UPDATE jobs SET due = 0 WHERE attempts = 1 RETURNING 1"))
            with contextlib.suppress(ProcessLookupError):  # a heartbeat may have found the loss
                os.kill(worker, signal.SIGCONT)
            collect(first, name)
            wait_until(lambda: (first.log() + second.log()).count("peer=queue") == 2)
            assert database.sql("SELECT sum(length(bytes)) FROM chunks") == [str(used(first))]


class Caller:
    """Submits numbered jobs and models until each is acknowledged, whatever happens meanwhile."""

    def __init__(self):
        self.jobs, self.models = {}, {}

    def send(self, service, number):
        with contextlib.suppress(OSError, http.client.HTTPException, Fault, SyntaxError, TypeError):
            self.models[store(service, box(number))] = number
            self.jobs[number] = submit(service, box(number), "HealPartRequest", Key=number)
        return number in self.jobs

    def check(self, service, database):
        for number, name in self.jobs.items():
            assert float(text(collect(service, name), "HealReport/After/Volume")) == pytest.approx(
                6 * (number + 1))
        for model, number in self.models.items():
            assert text(service.call(request("PartBinaryContents", model)),
                        "Name") == f"box-{number}-"
        wait_until(lambda: database.sql("SELECT count(*) FROM jobs WHERE state <> 'done'") == ["0"])
        assert len(database.sql("SELECT id FROM jobs")) == len(self.jobs) > 0
        # A job that was finished twice would be charged twice.
        assert database.sql("SELECT sum(length(bytes)) FROM chunks") == [str(used(service))]


def test_nothing_acknowledged_is_lost_to_sigkill(database):
    caller, chance, number = Caller(), random.Random(1), 0
    for _ in range(8):
        with Service(*database.flags, "--job-lease=500ms") as running:
            threading.Timer(chance.uniform(0.05, 0.5), running.process.kill).start()
            while caller.send(running, number):
                number += 1
    with Service(*database.flags) as running:
        assert caller.send(running, number)
        caller.check(running, database)


def test_nothing_is_lost_to_a_database_restart(postgresql, tmp_path):
    database, caller = Database(tmp_path, postgresql), Caller()
    with Service(*database.flags, "--job-lease=1s") as running:
        for first in (0, 20):
            for number in range(first, first + 20):
                wait_until(lambda: caller.send(running, number))
            postgresql.stop()
            try:
                with pytest.raises(Fault, match="unavailable"):
                    store(running, BOX)
                assert text(running.retrieve(BOX), "Name") == "box"
            finally:
                postgresql.start()
        caller.check(running, database)


@contextlib.contextmanager
def full_disk(service, database):
    if database.server:
        database.sql("CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS "
                     "'BEGIN RAISE disk_full; END'; CREATE TRIGGER full_disk BEFORE INSERT ON "
                     "chunks FOR EACH ROW WHEN (NEW.number > 0) EXECUTE FUNCTION refuse()")
        yield
        database.sql("DROP TRIGGER full_disk ON chunks")
    else:
        limits = resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE)
        size = (database.folder / "store.sqlite-wal").stat().st_size
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (size + 500_000, limits[1]))
        yield
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, limits)


def test_nothing_is_lost_to_a_full_disk(node, database):
    model = store(node, slow_file(300))
    with full_disk(node, database):
        name = submit(node, model)
        wait_until(lambda: "The store has failed" in node.log())
        with pytest.raises(Fault, match="unavailable.*space"):
            store(node, BOX + b" " * 5_000_000)
        assert state(node, name) == "running"
    assert len(find_all(collect(node, name), ".//SolidModel")) == 300
    assert database.sql("SELECT sum(length(bytes)) FROM chunks") == [str(used(node))]


def test_two_nodes_behind_haproxy_finish_200_jobs_while_one_is_killed(postgresql, tmp_path):
    database, caller, authority = Database(tmp_path, postgresql), Caller(), Authority(tmp_path)
    password = add_partner(tmp_path, "acme")
    flags = [*database.flags, "--proxy-provides=tls", "--job-lease=1s", "--job-workers=1"]
    with Service(*flags) as first, Service(*flags) as second, ThreadPoolExecutor(4) as pool:
        front = first.as_partner("acme", password)
        front.port, front.trust = free_port(), authority.trust()
        with subprocess.Popen(["/usr/sbin/haproxy", "-q", "-db", "-f",
                               ROOT / "deploy/haproxy.cfg"], env={
                "WSC_BIND": f"127.0.0.1:{front.port}",
                "WSC_CERTIFICATE": str(authority.issue("proxy")),
                "WSC_FIRST_NODE": f"127.0.0.1:{first.port}",
                "WSC_SECOND_NODE": f"127.0.0.1:{second.port}"}) as haproxy:
            try:
                calls = [pool.submit(wait_until, lambda number=number: caller.send(front, number))
                         for number in range(200)]
                wait_until(lambda: first.log().count("peer=queue") > 10)
                assert "SubmitJob" in first.log() and "SubmitJob" in second.log()
                first.process.kill()
                assert [call.result() for call in calls] == [None] * 200
                caller.check(front, database)
            finally:
                haproxy.kill()
