"use strict";
// The map's questions follow its answers, and marks are saved as they are made.
(() => {
  const mapping = document.getElementById("mapping");
  let asked = 0;

  async function askAgain(answers) {
    const turn = ++asked;
    const problems = mapping.querySelector("[data-problems]");
    document.getElementById("preview").replaceChildren();
    const reply = await Workbench.act(mapping.dataset.questions, answers, { problems });
    if (!reply || turn !== asked) return;
    const focused = document.activeElement.id;
    document.getElementById("questions").innerHTML = reply.html;
    document.getElementById(focused)?.focus({ preventScroll: true });
  }

  if (mapping) {
    mapping.addEventListener("change", ({ target }) => {
      if (!target.closest("#questions")) return;
      const answers = new FormData(mapping);
      if (target.name === "answer:table") [...answers.keys()].forEach((name) => name !== target.name && answers.delete(name));
      Workbench.draft.set(mapping.dataset.kept, [...answers]);
      askAgain(answers);
    });
    const kept = Workbench.draft.get(mapping.dataset.kept);
    if (kept) {
      const answers = new FormData();
      kept.forEach((pair) => answers.append(...pair));
      askAgain(answers);
    }
  }

  // One save at a time, since each needs the stamp that the last one gave.
  let saves = Promise.resolve();
  let waiting = 0;
  const unsaved = new Set();

  function save(form) {
    const state = form.querySelector("[role=status]");
    state.textContent = "Saving";
    waiting++;
    saves = saves.then(async () => {
      const sent = new FormData(form);
      const reply = await Workbench.act(form.dataset.mark, sent, { problems: form.querySelector("[data-problems]") });
      waiting--;
      state.textContent = reply ? "Saved" : "Not saved";
      if (!reply) return unsaved.add(form);
      unsaved.delete(form);
      const draft = Workbench.draft.get(form.dataset.draft);
      Workbench.draft.drop(form.dataset.draft);
      form.dataset.draft = form.dataset.draft.replace(/\S+$/, reply.stamp);
      if (draft && form.elements.note.value !== sent.get("note")) Workbench.draft.set(form.dataset.draft, draft);
      form.elements.stamp.value = reply.stamp;
      document.getElementById("all-stamps").value = reply.all;
      for (const count of document.querySelectorAll("[data-count]")) count.textContent = reply.counts[count.dataset.count] ?? 0;
    });
  }

  for (const form of document.querySelectorAll("form[data-mark]")) {
    const { note, status } = form.elements;
    form.addEventListener("change", () => save(form));
    form.addEventListener("submit", (event) => event.preventDefault());
    if (note.value !== note.defaultValue || [...status].some((each) => each.checked !== each.defaultChecked)) save(form); // a draft
  }

  // A dispute must not be written without a mark that the page shows.
  for (const form of document.querySelectorAll("form[data-after-marks]")) {
    form.addEventListener("submit", (event) => {
      if (!waiting && !unsaved.size) return;
      event.preventDefault();
      if (waiting) return saves.then(() => setTimeout(() => form.requestSubmit(event.submitter)));
      Workbench.say("One of your marks is not saved. See the message beside it.");
      [...unsaved][0].elements.note.focus();
    });
  }

  // A file that is dropped in for a refund becomes its field's choice.
  document.addEventListener("replied", ({ detail: { kind, name } }) => {
    const field = document.getElementById("refund")?.elements[kind];
    if (!field) return;
    if (![...field.options].some((option) => option.value === name)) field.add(new Option(name));
    field.value = name;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
})();
