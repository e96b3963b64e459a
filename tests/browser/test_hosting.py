"""The hosting page's own configuration, with a real nginx on a loopback port."""

import http.client
import os
import re
import shlex
import shutil
import ssl
import subprocess
from base64 import b64encode
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.browser.driving import Server, Tab, free_port, wait_for

PAGE = (Path(__file__).parents[2] / "docs" / "hosting.md").read_text(encoding="utf-8")
# Chromium takes every name under localhost to be this computer.
NAME = "dock.localhost"
USERS = ("day shift", "night shift")
TICKET = "0123456789abcdef" * 2


def block(language):
    return re.search(f"```{language}\n(.*?)```", PAGE, re.DOTALL)[1].replace("dock.example.com", NAME)


def status(port, host):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", "/", headers={"Host": host})
    return connection.getresponse().status


@pytest.fixture
def hosted(browser, tmp_path):
    """The address of nginx, in front of a server that has the service unit's flags."""
    nginx = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    if not (nginx and shutil.which("openssl")):
        (pytest.fail if os.environ.get("CROSSDOCK_REQUIRE_BROWSER") else pytest.skip)(
            "This needs nginx and openssl."
        )
    command = shlex.split(re.search("ExecStart=(.*)", block("ini").replace("\\\n", ""))[1])
    server = Server(tmp_path, flags=command[command.index("--allow-host") :])
    port = free_port()

    def openssl(arguments):
        return subprocess.run(
            ["openssl", *arguments.split()], cwd=tmp_path, check=True, capture_output=True
        ).stdout

    openssl(f"req -x509 -newkey rsa:2048 -nodes -subj /CN={NAME} -keyout key.pem -out certificate.pem")
    (tmp_path / "users").write_text(
        "".join(f"{user}:{openssl('passwd -6 secret').decode()}" for user in USERS)
    )
    (tmp_path / "first.ticket").write_text(f'"{USERS[0]}" {TICKET};', encoding="utf-8")
    (tmp_path / "first.holder").write_text(f'{TICKET} "{USERS[0]}";', encoding="utf-8")
    site = block("nginx").replace("/etc/crossdock", str(tmp_path))
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}").replace(":8501", f":{server.port}")
    folders = (
        f"{kind}_temp_path {tmp_path}/{kind};"
        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (tmp_path / "nginx.conf").write_text(
        f"{'user root;' * (os.getuid() == 0)} daemon off; pid {tmp_path}/nginx.pid; events {{}}\n"
        f"http {{ access_log off; {' '.join(folders)}\n{site} }}"
    )
    earlier = set(browser.contexts)
    proxy = subprocess.Popen([nginx, "-c", tmp_path / "nginx.conf", "-e", tmp_path / "nginx.log"])
    try:
        wait_for(lambda: (tmp_path / "nginx.pid").exists() or proxy.poll() is not None, "nginx to start")
        assert proxy.poll() is None, (tmp_path / "nginx.log").read_text()
        yield f"https://{NAME}:{port}"
    finally:
        for context in set(browser.contexts) - earlier:
            context.close()
        proxy.terminate()
        proxy.wait()
        server.kill()
    assert "Traceback" not in server.news()


def logged_in(browser, url, user, **options):
    login = {"username": user, "password": "secret"}
    return Tab(browser, url, http_credentials=login, ignore_https_errors=True, **options)


def test_log_in_through_nginx_upload_5_mb_and_solve(browser, hosted, tmp_path):
    stranger = browser.new_context(
        http_credentials={"username": USERS[0], "password": "wrong"}, ignore_https_errors=True
    )
    assert stranger.new_page().goto(hosted).status == 401

    lines = [f"{side},{side[0]}1,Rice,1,{'remark ' * 150}\n" for side in ("inbound", "outbound")] * 2500
    (path := tmp_path / "large.csv").write_text("direction,truck,product,quantity,remarks\n" + "".join(lines))
    assert path.stat().st_size > 5 * 2**20
    tab = logged_in(browser, hosted, USERS[0])
    tab.load(path)
    tab.press("Plan this day")
    tab.sees("Proved best: objective 1,")

    elsewhere = logged_in(browser, hosted, USERS[0])
    elsewhere.sees("Proved best: objective 1,")
    elsewhere.page.close()
    other = logged_in(browser, tab.page.url, USERS[1], extra_http_headers={"X-Remote-User": USERS[0]})
    other.sees("That address holds no work of yours")
    tab.go("Scenarios")
    tab.press("Save as new")
    tab.sees(f"by {USERS[0]})")


def test_a_websocket_without_a_login_opens_on_the_ticket_that_a_login_gave(hosted):
    """As Safari asks for it."""
    address = urlsplit(hosted)

    def ask(path, **headers):
        unchecked = ssl.create_default_context()
        unchecked.check_hostname, unchecked.verify_mode = False, ssl.CERT_NONE
        with closing(http.client.HTTPSConnection("127.0.0.1", address.port, context=unchecked)) as connection:
            connection.request("GET", path, headers={"Host": address.netloc, **headers})
            response = connection.getresponse()
            return response.status, response.getheader("Set-Cookie", "")

    def login(password):
        return f"Basic {b64encode(f'{USERS[0]}:{password}'.encode()).decode()}"

    upgrade = {"Upgrade": "websocket", "Connection": "Upgrade", "Origin": f"https://{address.netloc}"}
    upgrade |= {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": b64encode(bytes(16)).decode()}
    cookie = f"crossdock_ticket={TICKET}"
    assert f"{cookie};" in ask("/", Authorization=login("secret"))[1]
    assert ask("/", Authorization=login("wrong")) == (401, "")
    assert ask("/_stcore/stream", **upgrade, Cookie=cookie)[0] == 101
    assert ask("/", Cookie=cookie)[0] == 401
    for wrong in ("", "crossdock_ticket=", "crossdock_ticket=old"):
        assert ask("/_stcore/stream", **upgrade, Cookie=wrong)[0] == 401


def test_only_local_names_are_answered_and_no_header_is_trusted_by_default(browser, server):
    names = (f"localhost:{server.port}", "127.0.0.1", "[::1]", NAME)
    assert [status(server.port, name) for name in names] == [200, 200, 200, 400]
    first, second = (Tab(browser, server.url, extra_http_headers={"X-Remote-User": USERS[0]}) for _ in "ab")
    first.sees("Proved best")
    first.fill("Inbound doors", 4)
    first.sees("The plan is out of date")
    second.page.reload()
    second.proves("43 truck-hours")
