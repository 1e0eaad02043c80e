"use strict";
// Searching the rules, and the form that starts a filing.
(() => {
  const form = document.getElementById("filing");
  if (!form) return;
  const [search, found, picked] = ["search", "found", "picked"].map((id) => document.getElementById(id));
  const plain = (text) => text.toLowerCase().replace(/[_-]/g, " ");
  const rules = [...form.querySelectorAll("[data-words]")];

  function refresh() {
    const words = plain(search.value).split(/\s+/);
    for (const rule of rules) rule.hidden = !words.every((word) => plain(rule.dataset.words).includes(word));
    const shown = rules.filter((rule) => !rule.hidden).length;
    found.textContent = shown ? `${shown} of ${rules.length} shown.` : "No rule has all of those words. Try fewer.";
    const names = new FormData(form).getAll("rule");
    picked.textContent = names.length ? `It changes ${names.join(", ")}.` : "No rule is picked, so it will only add new ones.";
    const { status, filed, effective } = form.elements;
    filed.disabled = effective.disabled = status.value === "proposed";
  }

  form.addEventListener("input", refresh);
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  refresh();
})();
