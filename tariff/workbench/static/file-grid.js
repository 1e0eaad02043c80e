"use strict";
function element(tag, facts = {}, ...children) {
  const made = Object.assign(document.createElement(tag), facts);
  made.append(...children);
  return made;
}

// A table of cells to type or paste in. `changed` is called when a cell is left, or rows come or go.
function Grid(place, name, { headings, rows, hints = {} }, changed) {
  const body = element("tbody");
  const inputs = (row) => [...row.querySelectorAll("input")];
  const read = () => [...body.rows].map((row) => inputs(row).map((input) => input.value));

  function addRow(cells = []) {
    const input = (heading, at) => element("input", { value: cells[at] ?? "", placeholder: hints[heading] ?? "", autocomplete: "off" });
    const remove = element("button", { type: "button", className: "quiet" }, "×");
    const row = element("tr", {}, ...[...headings.map(input), remove].map((each) => element("td", {}, each)));
    remove.onclick = () => {
      ((row.nextSibling ?? row.previousSibling)?.querySelector("button") ?? add).focus();
      row.remove();
      reshaped();
    };
    return body.appendChild(row);
  }

  function label() {
    [...body.rows].forEach((row, number) => {
      inputs(row).forEach((input, at) => (input.ariaLabel = `${name}, row ${number + 1}, ${headings[at]}`));
      row.querySelector("button").ariaLabel = `Remove row ${number + 1} of ${name}`;
    });
  }

  function reshaped() {
    label();
    changed();
  }

  body.addEventListener("change", changed);
  body.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const [top, left] = [event.target.closest("tr").sectionRowIndex, event.target.closest("td").cellIndex];
    const block = text.split(/\r?\n/).map((line) => line.split("\t"));
    if (block.some((cells) => left + cells.length > headings.length)) return Workbench.say("That block has more columns than fit here.");
    if (block[0].every((cell, at) => cell.trim().toLowerCase() === headings[left + at].toLowerCase())) block.shift();
    block.forEach((cells, down) => {
      const row = inputs(body.rows[top + down] ?? addRow());
      cells.forEach((cell, across) => (row[left + across].value = cell));
    });
    reshaped();
  });
  body.addEventListener("keydown", (event) => {
    const move = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
    if (!move || !event.target.matches("input")) return;
    event.preventDefault();
    const row = body.rows[event.target.closest("tr").sectionRowIndex + move];
    if (row) inputs(row)[event.target.closest("td").cellIndex].focus();
  });

  const add = element("button", { type: "button", className: "quiet", ariaLabel: `Add a row to ${name}` }, "+ Add a row");
  add.onclick = () => {
    inputs(addRow())[0].focus();
    label();
  };
  for (const cells of rows.length ? rows : [[]]) addRow(cells);
  label();
  const last = element("th", {}, element("span", { className: "unseen" }, "Remove"));
  const head = element("thead", {}, element("tr", {}, ...headings.map((each) => element("th", { scope: "col" }, each)), last));
  place.replaceChildren(element("div", { className: "grid scroll" }, element("table", {}, head, body)), add);
  return { headings, rows: () => read().filter((row) => row.some((cell) => cell.trim())) };
}
