"""The live page, in headless Chromium, and its server's guards. All is on loopback."""

import http.client
import json
import os
import shlex
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from conftest import ROOT
from made_up_plans import HOSTILE

import travelator as tv
from travelator.cli.explore.server import MOST_BYTES, Server, listen_on
from travelator.cli.explore.session import Session
from travelator.cli.parsing import Flags

EXAMPLES = ROOT / "examples"
TERMINAL = {"places": str(EXAMPLES / "terminal.csv"), "unit": "m", "speed": "2"}
STATION = {"network": str(EXAMPLES / "station"), "station": "central", "step_free": True}
ELEVATOR = {"device": "elevator", "delay": "45s"}
NOTHING = {"links": [], "settings": {"speed": "2"}}


@pytest.fixture
def serve():
    with ExitStack() as ending:

        def serve(**flags):
            listener = ending.enter_context(listen_on(0))
            server = Server(Session(Flags(**flags), lambda _: None), listener)
            thread = threading.Thread(target=server.run)
            thread.start()
            ending.callback(thread.join)
            ending.callback(server.close)
            return server.address

        yield serve


@pytest.fixture
def explore(browser, serve):
    context = browser.new_context(viewport={"width": 1300, "height": 1300}, has_touch=True)
    page, problems = context.new_page(), []
    page.set_default_timeout(60_000)
    page.on("console", lambda message: "422" in message.text or problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)

    def explore(**flags):
        address = serve(**flags)
        own = (address.partition("?")[0], "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or problems.append(request))
        page.goto(address)
        return settled(page)

    yield explore
    context.close()
    assert problems == []


def settled(page):
    page.wait_for_selector("body[data-settled=true] #solve:enabled")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    return page


def value_on(page):
    return float(settled(page).get_attribute("#value", "data-exact"))


def middle_of(page, selector):
    box = page.locator(selector).first.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
    settled(page)


def drag_by(page, selector, right, down):
    x, y = middle_of(page, selector)
    drag(page, (x, y), (x + right, y + down))


def by_its_command(page, run):
    """The plan that the command on the page gives."""
    _, *arguments, _, _ = shlex.split(settled(page).inner_text("#command"))
    return run(*arguments, "--json").json


def download(page, suffix, scenario=0):
    page.select_option("#format", suffix)
    with page.expect_download() as started:
        page.click(f"#download-{scenario}")
    return started.value.path().read_bytes()


def test_a_dragged_link_has_the_numbers_of_evaluate_and_can_be_undone(explore, run):
    page = explore(**TERMINAL, max_length="300m")
    best = value_on(page)
    assert json.loads(download(page, ".json"))["status"] == "optimal"
    assert by_its_command(page, run)["value"] == pytest.approx(best)

    drag_by(page, "#handle-1-b", 60, -90)
    assert value_on(page) == by_its_command(page, run)["value"] != pytest.approx(best)
    assert "longer than the maximum of 300 m" in page.inner_text("#links")
    saved = json.loads(download(page, ".json"))
    assert (saved["status"], saved["value"]) == ("evaluated", value_on(page))
    page.click("#undo")
    assert (value_on(page), "maximum" in page.inner_text("#links")) == (best, False)
    page.keyboard.press("Control+Shift+Z")
    assert value_on(page) == saved["value"]


def test_solving_again_keeps_the_pinned_link_and_scenarios_stand_side_by_side(explore, run):
    page = explore(**TERMINAL)
    first = value_on(page)
    page.click("#copy")
    drag_by(page, "#handle-1-middle", 0, -60)
    page.click("#pin-1")
    pinned = by_its_command(page, run)["links"][0]
    page.click("#solve")
    assert "use up the count" in settled(page).inner_text("#status")

    page.fill("[name=count]", "2")
    page.press("[name=count]", "Enter")
    assert "Solve again for its best plan" in settled(page).inner_text("#verdict")
    page.click("#solve")
    plan = by_its_command(page, run)
    assert (len(plan["links"]), plan["links"][0]["a"]) == (2, pinned["a"])
    assert plan["value"] == value_on(page) < plan["value_before"]
    assert "Best with the pins" in page.inner_text("#beside")
    assert json.loads(download(page, ".json", scenario=0))["value"] == pytest.approx(first)
    page.click("#open-0")
    assert value_on(page) == first


def test_a_search_can_be_stopped_and_keeps_its_best_plan(explore):
    page = explore(**TERMINAL)
    page.fill("[name=count]", "4")
    page.press("[name=count]", "Enter")
    page.click("#solve")
    page.wait_for_selector("#status:has-text('the best so far is')")
    page.click("#stop")
    assert "Interrupted" in settled(page).inner_text("#verdict")
    assert page.locator("#links .link").count() > 0


def test_links_are_drawn_moved_and_deleted_by_mouse_keyboard_and_touch(explore, run):
    streets = {"network": str(EXAMPLES / "streets.csv"), "unit": "m", "skip_invalid": True}
    page = explore(places=str(EXAMPLES / "homes.csv"), speed="3", **streets)
    x, y = middle_of(page, "#map")
    page.click("#draw")
    drag(page, (x - 150, y), (x + 100, y + 50))
    assert "There are 2 links, and the count is 1." in page.inner_text("#faults")
    page.click("#delete-1")
    values = [value_on(page)]

    page.press("#handle-1-a", "Shift+ArrowLeft")
    values.append(value_on(page))
    touch = page.context.new_cdp_session(page)
    x, y = middle_of(page, "#handle-1-b")
    for kind, points in (("Start", [(x, y)]), ("Move", [(x + 90, y - 80)]), ("End", [])):
        touched = [{"x": x, "y": y} for x, y in points]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touched})
    plan = by_its_command(page, run)
    assert plan["value"] == value_on(page)
    assert page.evaluate("scenarios.past.length") == 4

    page.press("#handle-1-a", "Delete")
    assert value_on(page) == plan["value_before"] >= max(values)
    page.press("#draw", "Enter")
    page.press("#draw", "Enter")
    assert page.evaluate("document.activeElement.id") == "handle-1-b"


def test_two_places_show_their_route_and_names_stay_text(explore, write):
    rows = "".join(f'"{name}",{40 * k},{k % 2 * 30}\n' for k, name in enumerate(HOSTILE))
    places = str(write("places.csv", "name,x,y\n" + rows))
    page = explore(places=places, speed="2", label=HOSTILE[0], title="<b>$title")
    for place in (0, 4):
        x, y = page.evaluate(f"map.placeOnScreen({place})")
        box = page.locator("#map").bounding_box()
        page.touchscreen.tap(box["x"] + x, box["y"] + y)
    assert settled(page).inner_text("#route").split()[:4] == ["Before", "160:", "walk", "160"]
    assert "ride" in page.inner_text("#route").partition("After")[2]
    page.fill("#name-0", HOSTILE[0])
    page.press("#name-0", "Enter")
    assert page.inner_text("h1") == "<b>$title"
    assert HOSTILE[0] in page.inner_text("#headline")
    assert HOSTILE[0] in page.inner_text("#from")
    assert settled(page).inner_text("#command").endswith("-o script-script-alert-1-script.png")
    page.set_viewport_size({"width": 360, "height": 800})
    assert settled(page).evaluate("document.documentElement.scrollWidth") <= 360


def test_in_a_building_the_levels_are_switched_and_a_shaft_needs_its_floors(explore, run, write):
    floors = 'WKT,level\n"POLYGON ((0 0, 90 0, 90 30, 0 30, 0 0))",0;1\n'
    floors += '"POLYGON ((60 0, 90 0, 90 30, 60 30, 60 0))",2\n'
    rooms = write("rooms.csv", "name,x,y,level\nA,0,0,0\nB,5,25,1\nC,90,30,2\n")
    building = {"floor_plan": str(write("floors.csv", floors)), "levels": "level", "unit": "m"}
    spots = str(write("spots.csv", "x,y\n20,10\n65,15\n"))
    page = explore(places=str(rooms), candidates=spots, **building, **ELEVATOR)
    page.click("#levels >> text=Level 2")
    assert settled(page).is_visible("#handle-1-middle")
    drag_by(page, "#handle-1-middle", -250, 0)
    plan = by_its_command(page, run)
    assert (plan["links"][0]["levels"], plan["value"]) == ([0, 1], value_on(page))
    assert plan["links"][0]["a"] == [20, 10]
    assert "66.7%" in page.inner_text("#beside")
    page.click("#levels >> text=Level 2")
    assert not settled(page).is_visible("#handle-1-middle")


def test_in_a_diagram_a_link_is_dragged_to_other_stairs(explore, run):
    page = explore(**STATION, **ELEVATOR)
    drag(page, middle_of(page, "[data-link]"), middle_of(page, "[data-site]"))
    plan = by_its_command(page, run)
    assert {plan["links"][0]["from"], plan["links"][0]["to"]} <= {"hall", "market", "park"}
    assert f"{plan['impossible']:.1%}" in page.inner_text("#beside tr:nth-child(2)")
    page.select_option("#site-1", label="-1 to -2: West stairs to Westbound")
    assert "40.0%" in settled(page).inner_text("#beside tr:nth-child(2)")


def ask(address, question="judge", body=NOTHING, query=None, **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    path = f"/{question}?{parts.query if query is None else query}"
    data = json.dumps(body) if isinstance(body, dict | list) else body
    connection.request("POST" if question else "GET", path, data if question else None, headers)
    response = connection.getresponse()
    return response.status, response.read()


def test_every_request_needs_the_token_its_own_host_and_its_own_origin(serve):
    address = serve(**TERMINAL)
    own = urlsplit(address)
    assert (own.hostname, len(own.query) > 40) == ("127.0.0.1", True)
    assert own.query != urlsplit(serve(**TERMINAL)).query
    assert ask(address, "")[0] == ask(address, Origin=f"http://{own.netloc}")[0] == 200
    for question in ("", "judge", "solve", "progress", "stop", "download", "other"):
        refusals = [
            ask(address, question, query=""),
            ask(address, question, query=own.query[:-1]),
            ask(address, question, query="token=%C3%A9"),
            ask(address, question, Host=f"example.org:{own.port}"),
            ask(address, question, Origin="http://example.org"),
            ask(address, question, Origin=f"http://127.0.0.1:{own.port + 1}"),
            ask(address, question, Origin="null"),
        ]
        assert {status for status, _ in refusals} == {403}


def test_a_request_is_limited_checked_and_names_no_path(serve, tmp_path):
    address = serve(**TERMINAL)
    assert ask(address, body=None, **{"Content-Length": str(MOST_BYTES + 1)})[0] == 413
    assert ask(address, body=iter([b" " * (MOST_BYTES + 1)]))[0] == 413
    link = {"a": [0, 0], "b": [1, 1]}
    for body in (
        b"{",
        b"[" * 100_000,
        [],
        {},
        NOTHING | {"links": [link | {"a": ["0", 0]}]},
        NOTHING | {"links": [link | {"a": [1e300, 0]}]},
        NOTHING | {"links": [link] * 201},
        NOTHING | {"route": [0, 99]},
        NOTHING | {"settings": {"speed": ["2"]}},
        NOTHING | {"settings": {"speed": "fast"}},
    ):
        assert ask(address, body=body)[0] == 422
    assert ask(address, "download", NOTHING | {"format": f"/../{tmp_path}/a.json"})[0] == 422
    missing = str(tmp_path / "missing.csv")
    with_paths = NOTHING | {"settings": {"speed": "2", "existing": missing, "places": missing}}
    assert ask(address, body=with_paths) == ask(address)


@pytest.mark.filterwarnings("ignore:No installed font")
def test_every_format_can_be_downloaded(serve):
    address = serve(**TERMINAL)
    scenario = NOTHING | {"links": [{"a": [0, 0], "b": [500, 0]}]}
    starts = {
        ".png": b"\x89PNG",
        ".pdf": b"%PDF",
        ".gpkg": b"SQLite",
        ".dxf": b"  0",
        ".csv": b"id,",
    }
    starts |= {".svg": b"<?xml", ".html": b"<!doctype", ".geojson": b"{", ".json": b"{"}
    for suffix, start in starts.items():
        assert ask(address, "download", scenario | {"format": suffix})[1].startswith(start)


def test_the_command_prints_its_address_and_ends_on_ctrl_c(terminal, run):
    command = [sys.executable, "-m", "travelator", "explore", terminal, "--speed", "2"]
    with subprocess.Popen(
        [*command, "--port", "0", "--no-browser"], stdout=subprocess.PIPE
    ) as process:
        try:
            address = process.stdout.readline().decode().strip()
            assert ask(address, "")[0] == 200
            taken = run(*command[3:], "--port", urlsplit(address).port)
            assert (taken.code, "Try --port 0" in taken.err) == (2, True)
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0


@pytest.mark.skipif("TRAVELATOR_PICTURES" not in os.environ, reason="for make pictures")
def test_the_docs_picture_shows_a_fault(explore):
    flags = TERMINAL | {
        "speed": None,
        "belt": "0.6m/s",
        "floor_plan": str(EXAMPLES / "building.csv"),
    }
    page = explore(**flags, max_length="120m", clearance="2m", gap="5m", budget="500m")
    page.set_viewport_size({"width": 1200, "height": 660})
    drag_by(settled(page), "#handle-1-a", -45, -22)
    assert "longer than the maximum" in page.inner_text("#links")
    page.screenshot(path=Path(os.environ["TRAVELATOR_PICTURES"], "explore.png"))


def test_costs_and_targets_count_the_pinned_links(explore):
    prices = {"cost_per_link": "100", "cost_per_metre": "2"}
    page = explore(**TERMINAL, **prices, target="14min", count=2, time_limit="2s")
    cost = json.loads(download(page, ".json"))["cost"]
    drag_by(page, "#handle-1-middle", 0, -120)
    assert "The target of 14 min 0 s is missed." in page.inner_text("#faults")
    assert json.loads(download(page, ".json"))["cost"] == pytest.approx(cost)
    page.click("#pin-1")
    page.click("#solve")
    assert "beside 1 pinned one" in settled(page).inner_text("#verdict")
    bound = page.inner_text("#beside tr:nth-child(4) td:nth-child(2)").split()[0]
    assert float(bound.replace(",", "")) > cost


def test_too_many_trips_are_refused_before_any_search(terminal, monkeypatch):
    monkeypatch.setattr("travelator.prepare.steps.MOST_LISTED", 10)
    searched = []
    with pytest.raises(tv.InputError, match="too many"):
        Session(Flags(places=str(terminal), speed="2", objective="mean"), searched.append)
    assert not searched
