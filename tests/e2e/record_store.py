"""Usage: record_store.py WSCD FOLDER

Has a released wscd fill a store of each engine. FOLDER/ENGINE gets the store's dump, the partners
file, and that wscd's answers about the store, which test_released_store.py expects ever after.
"""

import gzip
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from lxml import etree

from databases import Database, PostgreSQL
from documents import find_all, text
from feature_text import Machined
from service import DATA, WSC, Service, envelope, wait_until
from step_text import box_file
from storing import ask, state, store, submit, tags

PASSWORD = "only for the tests"
BOX = box_file().data()
FAR_FUTURE = "2999-01-01T00:00:00Z"


def fill(service):
    """Returns the requests whose answers are kept."""
    plate = Machined().block()
    plate.hole(diameter=8)
    block = store(service, (DATA / "l-block.stp").read_bytes(), "Träger 部品.stp")
    store(service, plate.data(), "plate.stp")
    store(service, (DATA / "every-construct.stp").read_bytes(), "toleranced.stp")
    store(service, BOX.replace(b"DATA;", b"DATA;" + b" " * 3_000_000), "several-chunks.stp")
    properties = "<Include>Properties</Include>"
    submit(service, block, options=properties, Key="waiting-on-model", NotBefore=FAR_FUTURE)
    submit(service, BOX, options=properties, Key="waiting-on-file", NotBefore=FAR_FUTURE)
    cancelled = submit(service, BOX, Key="cancelled", NotBefore=FAR_FUTURE)
    ask(service, "CancelJob", JobId=cancelled)
    submit(service, BOX, Key="retrieved")
    submit(service, block, "DiagnosePartRequest", Key="diagnosed")
    submit(service, block, "HealPartRequest", Key="healed")
    submit(service, BOX[:900], Key="failed")
    jobs = [text(job, "JobId") for job in find_all(ask(service, "ListJobs"), "Job")]
    wait_until(lambda: [state(service, job) for job in jobs[3:]] == ["done"] * 3 + ["failed"])
    searches = ["", tags(PartNumber="wsc-001"), tags(Name="L-*"), "<Tolerance/>",
                f"<Feature>{tags(Kind='round_hole', Value=8)}</Feature>"]
    assert all(find_all(ask(service, "SearchModels", each), "Match") for each in searches)
    requests = [("ListModels", ""), ("ListJobs", ""),
                *(("SearchModels", each) for each in searches),
                *(("CollectJob", tags(JobId=job)) for job in jobs[3:])]
    return [f'<{name}Request xmlns="{WSC}">{inner}</{name}Request>' for name, inner in requests]


def dump(database):
    if database.server:
        script = database.server.run("pg_dump", "--no-owner", "--inserts", database.address)
        # Lines that start with a backslash are for one version of psql.
        return "".join(line for line in script.splitlines(True) if not line.startswith("\\"))
    with closing(sqlite3.connect(database.folder / "store.sqlite")) as connection:
        return "\n".join(connection.iterdump())


def record(wscd, database, folder):
    for partner in ("first", "second"):
        subprocess.run([wscd, "partner", "add", partner, "--password-stdin", "--data",
                        database.folder], input=PASSWORD, text=True, check=True)
    exchanges = etree.Element("Exchanges")
    with Service(*database.flags, "--job-expiry=10000d", program=wscd) as running:
        store(running.as_partner("second", PASSWORD), BOX, "of-the-second.stp")
        first = running.as_partner("first", PASSWORD)
        for request in fill(first):
            etree.SubElement(exchanges, "Exchange").extend(
                [etree.fromstring(request), first.post(envelope(request)).content()])
    folder.mkdir(parents=True)
    shutil.copyfile(database.folder / "partners", folder / "partners")
    (folder / "store.sql.gz").write_bytes(gzip.compress(dump(database).encode()))
    (folder / "exchanges.xml.gz").write_bytes(gzip.compress(etree.tostring(exchanges)))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with PostgreSQL() as postgresql:
        for engine, server in (("sqlite", None), ("postgresql", postgresql)):
            with tempfile.TemporaryDirectory() as data:
                record(Path(sys.argv[1]).resolve(), Database(Path(data), server),
                       Path(sys.argv[2]) / engine)
