"""Start peda as a new user would, check that it serves its page, and stop it.

    python .ci/first_run.py python start.py

It needs only Python's own library, as it runs before anything is installed.
"""

import os
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener


def check_page(address: str) -> None:
    browser = build_opener(ProxyHandler({}))
    with browser.open(address, timeout=300) as answer:
        page = answer.read().decode()
    # The page holds a widget only if the kernel could run the notebook.
    assert "application/vnd.jupyter.widget-view+json" in page, page[-2000:]
    with browser.open(address + "voila/static/voila.js", timeout=60) as answer:
        assert answer.headers.get_content_type() == "text/javascript", answer.headers


def stop(process: subprocess.Popen[bytes]) -> None:
    if os.name == "nt":
        # There the server is a child of start.py.
        subprocess.run(["taskkill", "/PID", str(process.pid), "/T", "/F"])
    else:
        process.terminate()
    process.wait()


def main(command: list[str]) -> None:
    process = subprocess.Popen([*command, "--no-browser"], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    assert process.stdout
    try:
        for line in process.stdout:
            sys.stdout.buffer.write(line)
            sys.stdout.flush()
            if found := re.search(rb"running at (http://127\.0\.0\.1:\d+/)", line):
                check_page(found[1].decode())
                print("The page is served.")
                return
        sys.exit("peda ended without serving its page.")
    finally:
        stop(process)


if __name__ == "__main__":
    main(sys.argv[1:])
