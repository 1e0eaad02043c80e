import re
from html import unescape

import pytest

OWN = {"Origin": "http://localhost"}


def test_every_address_needs_the_token(app, root):
    stranger = app.test_client()
    paths = {
        (re.sub("<[^>]+>", "x", rule.rule), m) for rule in app.url_map.iter_rules() for m in rule.methods
    }
    assert {("/", "GET"), ("/close", "POST"), ("/static/x", "GET")} <= paths
    for path, method in {*paths, ("/nowhere", "GET")}:
        answer = stranger.open(path, method=method, headers=OWN)
        assert answer.status_code == 403, path
        assert str(root) not in answer.text
    assert not app.closing.is_set()


@pytest.mark.parametrize("token", ["", "secre", "secret ", "sécret"])
def test_a_wrong_token_is_refused(app, token):
    answer = app.test_client().get("/", query_string={"token": token})
    assert answer.status_code == 403
    assert "Set-Cookie" not in answer.headers


def test_the_link_leaves_a_cookie_that_scripts_and_other_sites_cannot_use(app):
    browser = app.test_client()
    cookie = browser.get("/?token=secret").headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie
    assert browser.get("/").status_code == 200


@pytest.mark.parametrize("host", ["other.invalid", "localhost.invalid", "localhost:81", "127.0.0.1:81"])
def test_another_host_name_is_refused_even_with_the_token(app, host):
    answer = app.test_client().get("/?token=secret", headers={"Host": host})
    assert answer.status_code == 403
    assert "Set-Cookie" not in answer.headers


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Origin": "null"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://localhost:81"},
        OWN | {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_change_must_come_from_its_own_page(app, headers):
    browser = app.test_client()
    browser.get("/?token=secret")
    assert browser.post("/close", headers=headers).status_code == 403
    assert not app.closing.is_set()
    assert browser.post("/close", headers=OWN).status_code == 200
    assert app.closing.is_set()


def test_a_page_on_another_port_cannot_read_with_the_cookie(client):
    assert client.get("/", headers={"Sec-Fetch-Site": "same-site"}).status_code == 403


@pytest.mark.parametrize("path", ["/", "/nowhere", "/ace/ace.js", "/pages/style.css"])
def test_the_policy_allows_only_its_own_script_files(client, path):
    with client.get(path) as answer:
        assert answer.status_code == (404 if path == "/nowhere" else 200)
        assert answer.headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")


@pytest.mark.parametrize("path", ["/ace/../../../widgets.py", "/static/../app.py", "/pages/..%2fpage.py"])
def test_static_files_come_from_their_own_folders(client, path):
    assert client.get(path).status_code == 404


def test_a_users_page_is_downloaded_and_never_shown(client, root):
    (root / "memo.html").write_text("<script>1</script>")
    with client.get("/download?name=memo.html") as answer:
        assert answer.text == "<script>1</script>"
        assert answer.headers["Content-Disposition"] == "attachment; filename=memo.html"
        assert answer.mimetype == "application/octet-stream"


def test_a_download_stays_inside_the_folder(client, root):
    (root.parent / "private.csv").write_text("not for the workbench")
    answer = client.get("/download?name=../private.csv")
    assert answer.status_code == 400
    assert "is not a name inside the workbench's folder" in unescape(answer.text)


def test_a_problem_shows_users_text_as_text(client):
    answer = client.get("/download", query_string={"name": "<b>x"})
    assert "<code>&lt;b&gt;x</code>" in answer.text and "<b>" not in answer.text
