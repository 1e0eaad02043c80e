"use strict";
// Parameters as fields and tables as grids. Each change is written into the text, which is what is saved.
function Fields(panel, text, url) {
  const [list, problems] = ["#field-list", "[data-problems]"].map((each) => panel.querySelector(each));
  const waiting = {}; // changes that are not in the text: on their way, or refused
  let shown = "";
  let queue = Promise.resolve();

  async function write() {
    while (Object.keys(waiting).length) {
      const [changes, before] = [{ ...waiting }, text.now().text];
      problems.replaceChildren();
      const reply = await Workbench.post(url, { text: before, changes }).catch((refusal) => ({ refusal }));
      if (text.now().text !== before) continue; // typed over meanwhile, so neither answer holds
      if (reply.refusal) return Workbench.showProblems(reply.refusal, problems);
      text.replace(reply.text);
      for (const name in changes) if (waiting[name] === changes[name]) delete waiting[name];
    }
  }

  function change(name, value) {
    waiting[name] = value;
    queue = queue.then(write);
  }

  // Not on leaving the field, when the page would move under the pointer.
  list.addEventListener("input", () => problems.replaceChildren());

  const caption = ({ name, about }) => element("span", {}, about || name, element("small", {}, element("code", {}, name)));

  function parameter(field) {
    const option = (value) => element("option", { value }, { true: "Yes", false: "No" }[value] ?? value);
    const input = field.kind === "choice" ? element("select", {}, ...field.choices.map(option)) : element("input", { autocomplete: "off" });
    input.value = field.value;
    input.onchange = () => change(field.name, input.value);
    return element("label", { className: "parameter" }, caption(field), element("span", {}, input, field.unit));
  }

  function table(field) {
    const place = element("div");
    let sent;
    const grid = Grid(place, field.name, field, () => {
      // Leaving a cell after Ctrl+S reports it again, and writing it then would race with typing in the text.
      const rows = JSON.stringify(grid.rows());
      if (rows !== sent) change(field.name, grid.rows());
      sent = rows;
    });
    return element("div", {}, element("div", { className: "parameter" }, caption(field)), place);
  }

  return {
    // Whether the text holds all that the fields show.
    async written() {
      await queue;
      return !Object.keys(waiting).length;
    },
    forget() {
      for (const name in waiting) delete waiting[name];
      problems.replaceChildren();
      shown = "";
    },
    show(fields) {
      for (const name in waiting) if (!fields.some((field) => field.name === name)) delete waiting[name];
      if (JSON.stringify(fields) === shown) return;
      if (panel.contains(document.activeElement) || Object.keys(waiting).length) return void (shown = "");
      shown = JSON.stringify(fields);
      panel.hidden = !fields.length;
      list.replaceChildren(...fields.map((field) => (field.kind === "table" ? table : parameter)(field)));
    },
  };
}
