"""Links, rooms, and what a visitor cannot do."""

import json
import re
import socket
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from peda.scenarios.stored import link_query, parse_link
from tests.browser import harness
from tests.browser.test_first_screen import headline
from tests.browser.test_workshop import changes

pytestmark = pytest.mark.browser

SAMPLES = Path(__file__).parents[1] / "samples"
LINK = (SAMPLES / "link-format-1.txt").read_text().strip()


def test_a_copied_link_shows_the_same_to_a_new_visitor(visit):
    tab = visit("?country=SEN", permissions=["clipboard-read", "clipboard-write"])
    tab.press("Children per woman", "ArrowLeft", 3)
    tab.press("Urban bias", times=10)
    tab.click("Percent")
    tab.speak("fr")
    tab.click("Partager")
    expect(tab.page.locator(".peda-code")).to_be_visible()
    tab.click("Copier")
    link = tab.page.evaluate("navigator.clipboard.readText()")
    binder = urlsplit(tab.labelled("Lien Binder").input_value())
    assert binder.path == "/v2/gh/example/peda/HEAD"
    assert parse_qs(binder.query)["urlpath"][0].endswith(link.partition("?")[2])

    other = visit(link)
    for part in (
        ".peda-headline h2",
        ".peda-levers",
        ".peda-hunger .peda-legend",
        ".peda-small-charts .peda-legend",
    ):
        expect(other.page.locator(part).first).to_have_text(tab.page.locator(part).first.text_content())
    expect(other.headline).to_contain_text("de plus qu’")
    other.click("Effacer")
    expect(other.headline).to_contain_text("contre")
    expect(tab.headline).to_contain_text("de plus qu’")


def test_the_first_link_format_still_opens(visit):
    tab = visit(f"?{LINK}")
    expect(tab.headline).to_contain_text("D’ici 2060")
    expect(tab.page.locator(".peda-pyramid h3")).to_have_text("Population en 2040")
    expect(tab.page.locator(".peda-chart h3", has_text="Naissances")).to_have_count(1)
    expect(tab.notice).to_contain_text("peda 0.1.0")  # the model has been corrected since
    tab.page.wait_for_timeout(1000)
    assert parse_link(tab.page.url.partition("?")[2]).items() >= parse_link(LINK).items()


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (LINK[:-15], "cut off or damaged"),
        (LINK.replace("=1.", "=2."), "newer peda"),
        (LINK + "A" * 200_000, "longer than the limit"),
        (link_query({"set": {"tfr": "-1"}}), "between 0.5 and 10"),
        (link_query({"country": str(SAMPLES / "scenario-format-1.toml"), "language": 3}), "no country"),
        (link_query({"base": "<img src=x onerror=alert(1)>"}), "no scenario “<img src=x"),
        (link_query({"country": "My province", "uploaded": True}), "do not travel in a link"),
    ],
    ids=["cut", "newer", "long", "value", "file", "markup", "uploaded"],
)
def test_a_bad_link_gives_a_message_and_a_working_page(visit, query, message):
    tab = visit(f"?{query}")
    expect(tab.notice).to_contain_text(message)
    tab.press("Fertiliser", times=20)
    expect(tab.headline).to_have_text(headline(fertiliser=2))


ASK_KERNEL = """async (code) => {
    const { kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
    const socket = new WebSocket(`ws://${location.host}/api/kernels/${kernelId}/channels?session_id=test`);
    await new Promise((resolve) => { socket.onopen = resolve; });
    const send = (msg_type, content) => socket.send(JSON.stringify({
        header: { msg_id: msg_type, msg_type, session: "test", username: "", version: "5.3" },
        parent_header: {}, metadata: {}, content, channel: "shell" }));
    send("execute_request", { code, silent: false });
    send("comm_info_request", {});
    const answered = [];
    await new Promise((resolve) => { socket.onmessage = ({ data }) => {
        if (typeof data === "string") answered.push(JSON.parse(data).header.msg_type);
        if (answered.includes("comm_info_reply")) resolve();
    }; });
    return answered;
}"""


def test_a_visitor_cannot_run_code_or_read_files(visit, server, tmp_path):
    tab = visit()
    marker = tmp_path / "ran"
    assert "execute_reply" not in tab.page.evaluate(ASK_KERNEL, f"open({json.dumps(str(marker))}, 'w')")
    assert not marker.exists()
    for path in (
        "api/kernels",
        "api/contents",
        "voila/api/contents/",
        "voila/tree",
        "voila/files/README.md",
        "voila/files/docs/images/workshop.png",
        "voila/render/notebooks/tutorial.ipynb",
        "voila/render/notebooks/studies/..%2Ftutorial.ipynb",
        "README.md",
    ):
        assert tab.page.request.get(server.url + path).status == 404, path
    assert tab.page.request.get(server.url, headers={"Host": "elsewhere.example"}).status == 403


def test_a_room_needs_the_token_which_its_links_carry(browser):
    # Another loopback address stands in for the room's network.
    with harness.Server("--ip", "127.0.0.2") as server:
        assert re.fullmatch(r"http://127\.0\.0\.2:\d+/\?token=\w{16}", server.url)
        with harness.visitor(browser, locale="fr-SN") as stranger:
            stranger.page.goto(server.url.partition("?")[0])
            expect(stranger.page.locator("h1")).to_have_text(
                harness.said("fr", "This page needs the room’s link")
            )
            assert server.kernels() == []
            stranger.page.locator("input").fill(server.url[-16:])
            stranger.page.keyboard.press("Enter")
            expect(stranger.headline).to_contain_text("seraient sous-alimentées")
        with harness.visitor(browser) as tab, harness.visitor(browser) as other:
            tab.open(server.url).press("Fertiliser", times=20)
            expect(tab.headline).to_have_text(headline(fertiliser=2))
            tab.click("Share")
            other.open(tab.labelled("Link to this page").input_value())
            expect(other.headline).to_have_text(headline(fertiliser=2))
            tab.leave()
            harness.wait_until(lambda: len(server.kernels()) == 1)


def test_a_dead_kernel_or_server_is_announced_and_a_reload_restores(browser):
    with harness.Server() as server, harness.visitor(browser) as tab:
        tab.open(server.url).press("Fertiliser", times=20)
        tab.wait(lambda: changes(tab) == {"fertiliser": "2"})
        lost = tab.page.locator(".peda-lost")
        expect(lost).to_be_hidden()
        server.kernels()[0].kill()
        expect(lost).to_be_visible()
        expect(lost).to_contain_text("stopped answering")
        with tab.page.expect_navigation():
            tab.click("Reload")
        expect(tab.headline).to_have_text(headline(fertiliser=2))
        expect(lost).to_be_hidden()
        server.process.terminate()
        expect(lost).to_be_visible()
        with harness.Server("--port", str(urlsplit(server.url).port)):
            tab.page.reload()
            expect(tab.headline).to_have_text(headline(fertiliser=2))


@pytest.mark.parametrize("stage", ["kernel starting", "scripts loading"])
def test_a_tab_closed_while_loading_ends_its_kernel(browser, stage):
    with harness.Server() as server, harness.visitor(browser) as tab:
        if stage == "kernel starting":
            with socket.create_connection(("127.0.0.1", urlsplit(server.url).port)) as connection:
                connection.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
                harness.wait_until(server.kernels)
        else:
            tab.page.route("**/voila.js", lambda route: route.fulfill(body=""))
            tab.page.goto(server.url)
            assert len(server.kernels()) == 1
            tab.page.unroute_all()
            tab.leave()
        harness.wait_until(lambda: not server.kernels())


def test_share_on_the_loopback_has_advice_instead_of_a_code(browser):
    with harness.Server() as server, harness.visitor(browser) as tab:
        tab.open(server.url).click("Share")
        expect(tab.page.get_by_text("--ip 0.0.0.0")).to_be_hidden()
        tab.page.get_by_text("How to let others in").click()
        expect(tab.page.get_by_text("--ip 0.0.0.0")).to_be_visible()
        expect(tab.page.locator(".peda-code")).to_have_count(0)
