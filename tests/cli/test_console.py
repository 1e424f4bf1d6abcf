"""What the command says on standard error."""

import io
import json
import os
import signal
import subprocess
import sys

import pytest
from made_up import cloud


@pytest.fixture
def piped(run, monkeypatch):
    data = b"id,x,y\n\x1b[2J,0,0\nB,3,4\nC,,\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    return lambda *flags: run("locate", "-", "--speed", "2", *flags)


def test_warnings_go_to_standard_error_and_no_name_steers_the_terminal(piped):
    result = piped()
    assert result.err.startswith("Warning: standard input: skipped 1 row")
    assert "\\x1b[2J" in result.out
    assert "\x1b" not in result.out


def test_quiet_with_an_output_says_nothing(piped, tmp_path):
    result = piped("--quiet", "-o", tmp_path / "a.json")
    assert (result.out, result.err) == ("", "")
    assert (tmp_path / "a.json").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_ctrl_c_prints_the_best_plan(write):
    file = write("many.csv", "\n".join(f"{x},{y}" for x, y in cloud("uniform", 100)))
    # A process that is started in the background inherits a deaf ear for Ctrl-C.
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "from travelator.cli import main; main()"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "locate",
        file,
        "--speed",
        "3",
        "--count",
        "4",
        "--json",
    ]
    screen, terminal = os.openpty()
    child = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    )
    try:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(screen, 4096)
        child.send_signal(signal.SIGINT)
        plan = json.loads(child.communicate(timeout=30)[0])
    finally:
        child.kill()
        os.close(screen)
    assert (child.returncode, plan["status"]) == (130, "interrupted")
    assert plan["lower_bound"] < plan["time"] < plan["time_before"]
