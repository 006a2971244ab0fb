"""Headless Chromium, for files on this machine."""

import json
import os
import shutil
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from selenium import webdriver
from selenium.webdriver.support.ui import WebDriverWait

_FLAGS = (
    *("--headless", "--no-first-run", "--disable-quic", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1366,900",
)


def installed():
    """The browser and its driver, or None."""
    names = ("chromium", "chromium-browser", "google-chrome")
    browser, driver = (
        next(filter(None, map(shutil.which, names)), None),
        shutil.which("chromedriver"),
    )
    return (browser, driver) if browser and driver else None


@contextmanager
def chromium(*flags):
    browser, driver = installed()
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    # Chromium refuses to start its sandbox as root.
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        for flag in (*_FLAGS, *as_root, *flags, f"--user-data-dir={profile}"):
            options.add_argument(flag)
        with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
            yield session


def wait_for(session, condition):
    """The value of a JavaScript expression, once it is truthy."""
    return WebDriverWait(session, 60, 0.1).until(lambda s: s.execute_script(f"return {condition}"))


def draw_charts(session):
    """Scrolls to each chart, and returns how many there are."""
    session.execute_script("document.querySelectorAll('details').forEach(d => d.open = true)")
    count = session.execute_script("return document.querySelectorAll('.chart').length")
    for number in range(count):
        chart = f"document.querySelectorAll('.chart')[{number}]"
        session.execute_script(f"{chart}.scrollIntoView()")
        wait_for(session, f"{chart}.querySelector('.trace, .hm') !== null")
    return count


def errors(session):
    return [each["message"] for each in session.get_log("browser") if each["level"] == "SEVERE"]


def requests(session, page):
    """What the page has asked for, besides itself and what it holds."""
    events = (json.loads(each["message"])["message"] for each in session.get_log("performance"))
    sent = (event["params"] for event in events if event["method"] == "Network.requestWillBeSent")
    asked = (each["request"]["url"] for each in sent if each["documentURL"] == page)
    return [url for url in asked if url != page and not url.startswith(("data:", "blob:"))]
