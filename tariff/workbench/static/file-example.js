"use strict";
// The form of a worked example.
(() => {
  const form = document.getElementById("example");
  if (!form) return;
  const key = form.dataset.kept;
  const kept = Workbench.draft.get(key) ?? {};
  const typed = ["name", "about", "from", "to"].map((name) => form.elements[name]);
  const added = document.getElementById("added");
  for (const field of typed) field.value = kept[field.name] ?? field.value;

  const grids = (kind, part) =>
    [...form.querySelectorAll(`[data-${kind}]`)].map((place) => {
      const [name, given] = [place.dataset[kind], JSON.parse(place.dataset.grid)];
      const rows = kept[part]?.[name]?.slice(1) ?? (kept[part] ? [] : given.rows);
      return { name, place, ...Grid(place, name, { ...given, rows }, keep) };
    });
  const [inputs, expected] = [grids("input", "inputs"), grids("expect", "expect")];
  const emptyBox = (grid) => grid.place.closest("details").querySelector("[data-empty]");
  if (kept.inputs) for (const grid of inputs) emptyBox(grid).checked = kept.inputs[grid.name]?.length === 1;
  const tables = (list) => Object.fromEntries(list.map((grid) => [grid.name, [grid.headings, ...grid.rows()]]));
  const example = () => ({
    ...Object.fromEntries(typed.map((field) => [field.name, field.value])),
    inputs: tables(inputs.filter((grid) => grid.rows().length || emptyBox(grid).checked)),
    expect: tables(expected),
  });

  function count() {
    for (const grid of inputs) {
      const rows = grid.rows().length;
      emptyBox(grid).parentElement.hidden = rows > 0;
      grid.place.closest("details").querySelector("[data-count]").textContent = `${rows || "no"} row${rows === 1 ? "" : "s"}`;
    }
  }

  function keep() {
    Workbench.draft.set(key, example());
    count();
  }

  form.addEventListener("input", () => {
    added.replaceChildren();
    keep();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    const body = { ...example(), keep: event.submitter?.name === "keep" };
    added.replaceChildren();
    const reply = await Workbench.act(form.getAttribute("action"), body, { into: added, problems: form.querySelector("[data-problems]") });
    form.ariaBusy = null;
    if (reply?.kept) Workbench.draft.drop(key);
    added.querySelector("a, button")?.focus();
  });
  count();
})();
