"""TLS, credentials, foreign web pages, and what wscd refuses to start with."""

import os
import signal
import ssl
import subprocess

import pytest
import zeep
from zeep.wsse.username import UsernameToken

from certificates import Authority
from service import (BIN, DATA, Fault, Service, add_partner, basic, envelope, head, read_reply,
                     retrieve_request, run_wscd, wait_until)

WSSE = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("tls"))


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    data = tmp_path_factory.mktemp("guarded")
    password = add_partner(data, "acme")
    with Service("--data", data, "--head-timeout=1s") as running:
        running.data, running.password = data, password
        yield running


@pytest.fixture(scope="module")
def secure(authority, guarded):
    with Service("--data", guarded.data, "--tls-certificate", authority.issue("server"),
                 "--response-buffer=1K", "--job-workers=1", trust=authority.trust()) as running:
        yield running.as_partner("acme", guarded.password)


def with_token(content, name, password_element):
    token = (f'<s:Header><x:Security s:mustUnderstand="1" xmlns:x="{WSSE}"><x:UsernameToken>'
             f"<x:Username>{name}</x:Username>{password_element}</x:UsernameToken></x:Security>"
             "</s:Header>")
    return envelope(content).replace("<s:Body>", token + "<s:Body>")


def wsc(url, *options, **variables):
    return subprocess.run([BIN / "wsc", "retrieve", DATA / "l-block.stp", "--url", url, *options],
                          env={**os.environ, **variables}, capture_output=True, text=True)


def test_only_the_right_password_admits(guarded, block):
    for _ in range(2):  # the second time, it is remembered
        assert guarded.as_partner("acme", guarded.password).retrieve(block) is not None
        for caller in (guarded, guarded.as_partner("acme", guarded.password[:-1]),
                       guarded.as_partner("acme", guarded.password + "\0"),
                       guarded.as_partner("other", guarded.password), guarded.as_partner("", "")):
            reply = caller.post(envelope(retrieve_request(block)))
            assert (reply.status, Fault(reply.content()).code) == (401, "unauthenticated")
            assert reply.headers["WWW-Authenticate"].startswith("Basic realm=")
    stored = guarded.data / "partners"
    assert guarded.password not in stored.read_text() + guarded.log()
    assert stored.stat().st_mode & 0o77 == 0


@pytest.mark.parametrize("extra", ["", "Expect: 100-continue\r\n"])
def test_wrong_credentials_are_refused_before_the_body(guarded, extra):
    with guarded.dial() as connection:
        connection.sendall(head(10**9, f"Authorization: {basic('acme', 'guess')}\r\n{extra}"))
        assert connection.recv(12) == b"HTTP/1.1 401"


@pytest.mark.parametrize("start", [b"", envelope("").encode()[:-22], b" " * (2 << 20)],
                         ids=["nothing", "to the Body", "padding"])
def test_an_unknown_caller_is_read_no_further_than_to_the_body(guarded, start):
    with guarded.dial() as connection:
        connection.sendall(head(10**9) + start)
        assert read_reply(connection).status == 401


def test_a_caller_with_a_token_learns_that_its_request_is_too_large(guarded):
    with guarded.dial() as connection:
        connection.sendall(head(3 << 30))
        assert Fault(read_reply(connection).content()).code == "limit_exceeded"


def test_a_username_token(guarded, block):
    def client(password, **options):
        return zeep.Client(guarded.url + "?wsdl", wsse=UsernameToken("acme", password, **options))
    assert client(guarded.password).service.RetrievePartData("a", block).Name == "L-block"
    with pytest.raises(zeep.exceptions.Fault, match="password is wrong"):
        client("guess").service.RetrievePartData("a", block)
    with pytest.raises(zeep.exceptions.Fault, match="PasswordText"):
        client(guarded.password, use_digest=True).service.RetrievePartData("a", block)
    for element in ("", f"<x:Password/>{guarded.password}"):
        assert guarded.post(with_token(retrieve_request(block), "acme", element)).status == 401


def test_partners_come_and_go_without_a_restart(tmp_path, block):
    with Service("--data", tmp_path) as running:
        message = with_token(retrieve_request(block), "b", "<x:Password>p&lt;ä: wörd</x:Password>")
        assert running.post(message).status == 200 and "open to this machine" in running.announced
        first = running.as_partner("a", add_partner(tmp_path, "a"))
        assert running.post(message).status == 401
        run_wscd("partner", "add", "b", "--password-stdin", "--data", tmp_path, stdin="p<ä: wörd\n")
        assert running.post(message).status == 200
        assert running.as_partner("b", "p<ä: wörd").request("GET", "/metrics").status == 200
        assert run_wscd("partner", "list", "--data", tmp_path).stdout == "a\nb\n"
        run_wscd("partner", "revoke", "b", "--data", tmp_path)
        assert running.post(message).status == 401 and first.post(message).status == 200
        password = run_wscd("partner", "reset", "a", "--data", tmp_path).stdout.strip()
        assert first.post(message).status == 401
        assert running.as_partner("a", password).post(message).status == 200
        (tmp_path / "partners").unlink()
        assert running.post(message).status == 401


@pytest.mark.parametrize("arguments, status, words", [
    (["add", "acme"], 1, "already"), (["revoke", "nobody"], 1, "is not in"),
    (["add", "a:b"], 2, "name"), (["add", "new", "--password-stdin"], 2, "8 to"),
    (["x"], 2, "say")])
def test_the_partner_command_refuses(guarded, arguments, status, words):
    before = (guarded.data / "partners").read_text()
    done = run_wscd("partner", *arguments, "--data", guarded.data)
    assert (done.returncode, words in done.stderr) == (status, True)
    assert (guarded.data / "partners").read_text() == before


def test_which_routes_need_credentials(guarded):
    assert [guarded.request("GET", path).status
            for path in ("/healthz", "/wsc?wsdl", "/xsd/part.xsd", "/metrics")] == [200] * 3 + [401]


@pytest.mark.parametrize("headers, status", [
    ({"Host": "rebound.example"}, 403), ({"Host": "127.0.0.1.example"}, 403),
    ({"Origin": "http://other.example"}, 403), ({"Origin": "null"}, 403),
    ({"Host": "localhost:1", "Origin": "http://localhost:2"}, 403),
    ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200), ({"Host": "[::1]"}, 200)])
def test_a_foreign_page_is_refused(service, block, headers, status):
    body = envelope(retrieve_request(block)).encode()
    assert service.request("POST", "/wsc", body, headers).status == status
    assert service.request("GET", "/metrics", None, headers).status == status


def test_it_will_not_serve_strangers_unprotected(authority, guarded):
    for flags, lacks in (([], ["TLS", "credentials"]), (["--data", guarded.data], ["TLS"]),
                         (["--tls-certificate", authority.issue("server")], ["credentials"]),
                         (["--proxy-provides=tls"], ["credentials"])):
        done = run_wscd("--listen", "0.0.0.0:0", *flags)
        assert done.returncode == 1
        assert [word for word in ("TLS", "credentials") if word + " (" in done.stderr] == lacks


def test_behind_a_proxy_the_contract_has_its_address():
    with Service("--proxy-provides=tls+credentials") as running:
        reply = running.request("GET", "/wsc?wsdl", headers={"Host": "cad.example"})
        assert b'location="https://cad.example/wsc"' in reply.body


def test_a_bad_key_stops_the_start(authority):
    done = run_wscd("--listen", "127.0.0.1:0", "--tls-certificate", authority.issue("server"),
                    "--tls-key", authority.issue("another"))
    assert done.returncode == 1 and "tls_key" in done.stderr


@pytest.mark.filterwarnings("ignore:ssl.TLSVersion")
def test_tls_begins_at_1_2(secure, authority):
    def shake_hands(version):
        context = authority.trust()
        context.set_ciphers("ALL:@SECLEVEL=0")
        context.minimum_version = context.maximum_version = version
        with context.wrap_socket(secure.dial(), server_hostname="localhost") as connection:
            return connection.version()
    assert shake_hands(ssl.TLSVersion.TLSv1_2) == "TLSv1.2"
    assert shake_hands(ssl.TLSVersion.TLSv1_3) == "TLSv1.3"
    with pytest.raises(ssl.SSLError, match="PROTOCOL_VERSION"):
        shake_hands(ssl.TLSVersion.TLSv1_1)


def test_tls_carries_the_same_answer_and_refuses_plain_http(secure, service, block):
    message = envelope(retrieve_request(block + b" " * 5_000_000))
    assert secure.post(message).body == service.post(message).body
    assert f'location="{secure.url}"'.encode() in secure.request("GET", "/wsc?wsdl").body
    with secure.dial() as connection:
        connection.sendall(b"GET /healthz HTTP/1.1\r\n\r\n")
        assert b"https://" in read_reply(connection).body


def test_a_caller_that_hangs_up_on_tls_frees_its_worker(secure, block):
    wait_until(lambda: len(secure.workers()) == secure.metric("wsc_workers") + 1)
    secure.freeze_workers()
    connection = secure.connect()
    connection.request("POST", "/wsc", envelope(retrieve_request(block)), secure.headers)
    wait_until(lambda: secure.metric("wsc_workers_busy") == 1)
    connection.close()
    wait_until(lambda: secure.metric("wsc_workers_busy") == 0)
    secure.freeze_workers(signal.SIGCONT)


def test_the_client_verifies_the_server_and_logs_in(secure, guarded, authority, tmp_path):
    login = {"WSC_USER": "acme", "WSC_PASSWORD": guarded.password}
    (tmp_path / "password").write_text(guarded.password + "\r\n")
    assert "L-block" in wsc(secure.url, "--ca", authority.file, "--compress", **login).stdout
    assert "L-block" in wsc(secure.url.replace("127.0.0.1", "localhost"), "--user=acme",
                            "--password-file", tmp_path / "password",
                            WSC_CA=str(authority.file)).stdout
    untrusted = wsc(secure.url, **login)
    assert untrusted.returncode == 6 and "not trusted" in untrusted.stderr
    assert wsc(secure.url, "--ca", authority.file).returncode == 7
    with Service("--tls-certificate", authority.issue("elsewhere", "DNS:cad.example")) as misnamed:
        assert "not trusted" in wsc(misnamed.url, "--ca", authority.file).stderr
        assert "RetrievePartData" not in misnamed.log()


def test_client_certificates(authority, tmp_path):
    with Service("--tls-certificate", authority.issue("server"), "--tls-client-ca",
                 authority.file) as running:
        def call(*options):
            return wsc(running.url, "--ca", authority.file, *options)
        assert call("--certificate", authority.issue("client")).returncode == 0
        for refused in (call(), call("--certificate", Authority(tmp_path, "x").issue("client"))):
            assert refused.returncode == 6 and "--certificate" in refused.stderr
        wait_until(lambda: running.log().count("operation=handshake") == 2)
        assert "certificate_missing" in running.log() and "certificate_not_trusted" in running.log()


def test_a_reload_takes_a_new_certificate(authority, tmp_path):
    other = Authority(tmp_path, "other")
    (tmp_path / "live.pem").write_text(authority.issue("server").read_text())
    with Service("--tls-certificate", tmp_path / "live.pem", trust=other.trust()) as running:
        with pytest.raises(ssl.SSLCertVerificationError):
            running.request("GET", "/healthz")
        for content, words in ((other.issue("server").read_text(), "wscd: reloaded"),
                               ("damaged", "not reloaded")):
            (tmp_path / "live.pem").write_text(content)
            running.process.send_signal(signal.SIGHUP)
            wait_until(lambda: words in running.log())
            assert running.request("GET", "/healthz").status == 200
