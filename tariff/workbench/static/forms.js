"use strict";
// Forms are sent without leaving the page, so that a mistake loses nothing that was typed.
(() => {
  function problemBox(form) {
    if (form.closest(".bar, .actions")) return undefined;
    if (!form.querySelector("[data-problems]")) form.insertAdjacentHTML("afterbegin", "<div data-problems></div>");
    return form.querySelector("[data-problems]");
  }

  function isTooMuch({ files, dataset }) {
    const size = [...files].reduce((sum, file) => sum + file.size + 1000, 0); // each has its headers
    return files.length > Number(dataset.most) || size > Number(dataset.largest);
  }

  async function submit(form, button) {
    const problems = problemBox(form);
    const picker = form.querySelector("[data-largest]");
    if (picker && isTooMuch(picker)) {
      return Workbench.showProblems({ html: form.querySelector("template").innerHTML }, problems);
    }
    const url = button?.getAttribute("formaction") ?? form.getAttribute("action") ?? location.href;
    const into = button?.dataset.into ?? form.dataset.into;
    const done = () => form.dataset.draft && Workbench.draft.drop(form.dataset.draft);
    const focused = document.activeElement;
    form.ariaBusy = "true";
    const reply = await Workbench.act(url, new FormData(form, button), { into, problems, done });
    form.ariaBusy = null;
    if (picker) picker.value = ""; // so that the same file can be chosen again
    if (document.activeElement === document.body) {
      (focused.isConnected ? focused : document.getElementById(focused.id))?.focus({ preventScroll: true });
    }
    if (reply) (form.isConnected ? form : document).dispatchEvent(new CustomEvent("replied", { bubbles: true, detail: reply }));
  }

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post") return;
    event.preventDefault();
    if (!form.ariaBusy) submit(form, event.submitter);
  });

  document.addEventListener("change", ({ target }) => {
    if (target.closest("[data-submit]")) target.form?.requestSubmit();
  });

  // A file that misses the target must not replace the page.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const zone = event.target.closest?.(".drop");
      zone?.classList.toggle("over", type === "dragover");
      if (!zone || type !== "drop") return;
      const picker = zone.querySelector("input");
      if (!picker.multiple && event.dataTransfer.files.length > 1) return Workbench.say("Drop one file at a time.");
      picker.files = event.dataTransfer.files;
      picker.form.requestSubmit();
    });
  }

  const isTicked = (field) => ["checkbox", "radio"].includes(field.type);
  const typedFields = (form) => [...form.elements].filter((field) => field.name && !["file", "hidden", "submit"].includes(field.type));
  const fieldKey = (field, at, all) =>
    `${field.name}\n${isTicked(field) ? field.value : all.slice(0, at).filter((each) => each.name === field.name).length}`;

  document.addEventListener("input", ({ target: { form } }) => {
    if (!form?.dataset.draft) return;
    const entry = (field, ...place) => [fieldKey(field, ...place), isTicked(field) ? field.checked : field.value];
    Workbench.draft.set(form.dataset.draft, Object.fromEntries(typedFields(form).map(entry)));
  });

  for (const form of document.querySelectorAll("form[data-draft]")) {
    const kept = Workbench.draft.get(form.dataset.draft) ?? {};
    typedFields(form).forEach((field, ...place) => {
      const value = kept[fieldKey(field, ...place)];
      if (value !== undefined) field[isTicked(field) ? "checked" : "value"] = value;
    });
  }
})();
