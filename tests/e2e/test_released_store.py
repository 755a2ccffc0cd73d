"""A store that release 0.1.0 wrote opens whole, on each engine. record_store.py made the data."""

import gzip
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest
from lxml import etree

from documents import find, find_all, kind, number, text
from record_store import BOX, PASSWORD
from service import DATA, Service, envelope
from storing import ask, collect, request, store, submit, used

BOX_VOLUME, BLOCK_VOLUME = 10 * 20 * 30, (60 * 15 + 20 * 25) * 30


@pytest.fixture
def recording(database):
    """The recording's folder, once its store is in the database."""
    folder = DATA / "release-0.1.0" / ("postgresql" if database.server else "sqlite")
    script = gzip.decompress((folder / "store.sql.gz").read_bytes())
    if database.server:
        subprocess.run([database.server.programs / "psql", "-q", "-v", "ON_ERROR_STOP=1",
                        database.address], input=script, check=True)
    else:
        with closing(sqlite3.connect(database.folder / "store.sqlite")) as connection:
            connection.executescript(script.decode())
    assert database.sql("SELECT version FROM store_format") == ["1"]
    shutil.copy(folder / "partners", database.folder)
    return folder


@pytest.fixture
def partner(database, recording):
    with Service(*database.flags) as running:
        yield running.as_partner("first", PASSWORD)


def values(element):
    return [(each.tag, each.text, dict(each.attrib)) for each in element.iter()]


def job_id(partner, key):
    return text(ask(partner, "GetJob", Key=key), "Job/JobId")


def models(partner):
    return {text(model, "FileName"): text(model, "ModelId")
            for model in find_all(ask(partner, "ListModels"), "Model")}


def test_lists_searches_and_results_are_as_the_release_gave_them(partner, recording):
    exchanges = etree.fromstring(gzip.decompress((recording / "exchanges.xml.gz").read_bytes()))
    assert {kind(answer) for _, answer in exchanges} == {
        "ListModelsResponse", "ListJobsResponse", "SearchModelsResponse", "CollectJobResponse",
        "Fault"}
    for asked, answer in exchanges:
        reply = partner.post(envelope(etree.tostring(asked, encoding="unicode")))
        assert values(reply.content()) == values(answer)


def test_each_partner_has_its_own_models_with_their_contents(partner):
    second = partner.as_partner("second", PASSWORD)
    assert list(models(second)) == ["of-the-second.stp"] and used(second) == len(BOX)
    for owner, name, volume in ((partner, "Träger 部品.stp", BLOCK_VOLUME),
                                (partner, "several-chunks.stp", BOX_VOLUME),
                                (second, "of-the-second.stp", BOX_VOLUME)):
        part = owner.call(request("PartBinaryContents", models(owner)[name],
                                  "<Include>Properties</Include>"))
        assert number(part, "Properties/Volume") == pytest.approx(volume)
    plate = partner.call(request("PartBinaryContents", models(partner)["plate.stp"]))
    assert number(find(plate, ".//Feature"), "Diameter") == 8


def test_waiting_jobs_run_when_their_time_comes(database, recording):
    database.sql("UPDATE jobs SET due = 0 WHERE state = 'queued'")
    with Service(*database.flags) as running:
        partner = running.as_partner("first", PASSWORD)
        for key, volume in (("waiting-on-model", BLOCK_VOLUME), ("waiting-on-file", BOX_VOLUME)):
            part = collect(partner, job_id(partner, key))
            assert number(part, "Properties/Volume") == pytest.approx(volume)


def test_keys_still_hold_and_everything_can_be_deleted(partner):
    assert submit(partner, BOX, Key="retrieved") == job_id(partner, "retrieved")
    store(partner, BOX, "new.stp")
    for job in find_all(ask(partner, "ListJobs"), "Job"):
        if text(job, "State") == "queued":
            ask(partner, "CancelJob", JobId=text(job, "JobId"))
        ask(partner, "DeleteJob", JobId=text(job, "JobId"))
    for model in models(partner).values():
        ask(partner, "DeleteModel", ModelId=model)
    assert used(partner) == 0 and not find_all(ask(partner, "SearchModels"), "Match")
