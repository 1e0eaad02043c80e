"use strict";
// The Wording step: keeps the errors, formula and values beside the text up to date.
(() => {
  const byId = (id) => document.getElementById(id);
  const state = JSON.parse(byId("state").textContent);
  const text = RuleText(byId("text"), state);
  const fields = Fields(byId("fields"), text, state.urls.change);
  const saving = Saving(state, text);
  const [values, formula] = [byId("values"), byId("formula")];
  let seen = {};
  let row = 0;

  // One request at a time; calls that come meanwhile become one more.
  function latest(work) {
    let running, again;
    return () => {
      again = true;
      return (running ??= (async () => {
        try {
          while (again) {
            again = false;
            await work();
          }
        } finally {
          running = undefined;
        }
      })());
    };
  }

  function markStale(box, why) {
    box.classList.toggle("stale", Boolean(why));
    box.dataset.stale = why ?? "";
  }

  const shown = new WeakMap();
  function put(box, html) {
    if (shown.get(box) !== html) box.innerHTML = html; // the server's templates escape users' text
    shown.set(box, html);
  }

  function whyNoValues() {
    if (!byId("data").value) return "Choose data to see values. You can add files on the Settle screen.";
    if (!seen.clean) return "Values are shown when the text has no errors.";
    if (!seen.formula) return "Put the cursor in a rule to see its values.";
    if (["table", "function", "source", "repeal"].includes(seen.formula.kind)) return `A ${seen.formula.kind} has no values to work out.`;
  }

  let valued, pressed;
  const showValues = latest(async () => {
    const why = whyNoValues();
    const asked = why ?? { text: seen.text, rule: seen.formula.name, data: byId("data").value, row };
    if (JSON.stringify(asked) === valued && !pressed) return;
    valued = JSON.stringify(asked);
    const wasPressed = pressed;
    pressed = false;
    if (why) return values.replaceChildren(element("p", { className: "muted" }, why));
    markStale(values, "Working out the values…");
    const failed = (error) => error.html ?? "<p><button data-row='0'>Work out the values</button></p>";
    values.innerHTML = await Workbench.post(state.urls.values, { ...asked, pressed: wasPressed }).then((reply) => reply.html, failed);
    markStale(values, null);
    if (wasPressed) values.querySelector(`[data-row="${row}"]`)?.focus();
  });

  let pause;
  const look = latest(async () => {
    const asked = text.now();
    const reply = await Workbench.post(state.urls.look, asked).catch((error) => ({ verdict: error.html, mistakes: [] }));
    if (text.now().text !== asked.text) return void look();
    if (reply.formula?.name !== seen.formula?.name) row = 0;
    seen = { ...reply, text: asked.text };
    text.mark(reply.mistakes);
    put(byId("verdict"), reply.verdict);
    put(byId("meaning"), reply.meaning ?? "");
    if (reply.formula?.html) put(formula, reply.formula.html);
    else if (reply.clean) put(formula, "<p class='muted'>Put the cursor in a rule to see it typeset.</p>");
    markStale(formula, reply.formula?.html || reply.clean ? null : "The last formula that could be read");
    for (const each of formula.querySelectorAll(".formula")) each.tabIndex = 0; // it may scroll
    if (reply.fields) fields.show(reply.fields);
    clearTimeout(pause);
    pause = setTimeout(showValues, 300);
  });

  async function save() {
    if (byId("fields").contains(document.activeElement)) document.activeElement.dispatchEvent(new Event("change", { bubbles: true }));
    if (await fields.written()) return saving.save();
    Workbench.say("Not saved. Correct the parameter or table first.");
  }

  byId("save").onclick = save;
  byId("onward").onclick = async ({ target }) => {
    if (!(await save())) return;
    await look();
    if (seen.clean) location.assign(target.dataset.go);
    else Workbench.say("Saved. Correct the errors before you continue.");
  };
  byId("discard").onclick = () => {
    fields.forget();
    saving.discard();
    text.editor.focus();
  };
  byId("data").onchange = showValues;
  values.onclick = ({ target }) => {
    if (!target.dataset.row) return;
    [row, pressed] = [Number(target.dataset.row), true];
    showValues();
  };
  byId("verdict").onclick = ({ target }) => {
    if (!target.dataset.at) return;
    text.goTo(Number(target.dataset.at));
    text.editor.focus();
  };
  document.addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  text.editor.commands.addCommand({ name: "leave", bindKey: "Esc", exec: () => byId("onward").focus() });
  text.editor.on("input", look);
  text.editor.selection.on("changeCursor", () => setTimeout(look));

  const firstFormula = /^\s*=/m.exec(text.now().text);
  if (firstFormula) text.goTo([...text.now().text.slice(0, firstFormula.index + firstFormula[0].length)].length);
  look();
})();
