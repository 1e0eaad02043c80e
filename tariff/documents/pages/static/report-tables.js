// Tables that page, sort and download. Amounts are read as numbers only to order them.
const ROWS_AT_ONCE = 1000;
const FIGURE = /^(-?[\d,]+(?:\.\d+)?)(\.\.\.)?(%| .+)?$/;
const collator = new Intl.Collator("en", { numeric: true });

const sizeOf = (shown) => Number(shown.match(FIGURE)?.[1].replaceAll(",", "") ?? NaN);

// Badges and unopened details are not part of what a cell says.
function textOf(cell) {
  if (Array.isArray(cell)) return cell.map(textOf).join("").trim();
  if (!(cell instanceof Element)) return cell || "";
  return cell.matches(".badge, .aside") ? "" : cell.textContent;
}

// When clocks go back, the zone decides before the minutes do.
const inTimeOrder = (text) => text.replace(/^(\d{4}-\d\d-\d\d \d\d)(:\S+) (\S+)$/, "$1 $3$2");

function sortedBy(items, texts, isFigure, direction) {
  const keys = texts.map((text) => [isFigure ? sizeOf(text) : NaN, inTimeOrder(text)]);
  const compare = ([a, first], [b, second]) =>
    isNaN(a) - isNaN(b) || direction * (isNaN(a) ? collator.compare(first, second) : a - b);
  return items.map((_, at) => at).sort((a, b) => compare(keys[a], keys[b])).map((at) => items[at]);
}

// As `guard_text` in storage/formula_guards.py.
const guarded = (text) => text.replace(/[;\t\r\n](?="*[-=+@'])/g, "$&'").replace(/^(?=[-=+@\t\r'])/, "'");
const quoted = (text) => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

// A column of figures in one unit becomes plain numbers, with the unit in its heading.
function csvColumn(heading, texts) {
  const name = heading.replace(/^>/, "");
  const figures = texts.filter(Boolean).map((text) => text.match(FIGURE));
  if (name === heading || !figures.length || figures.some((each) => !each || each[3] !== figures[0][3])) {
    return [name, ...texts].map(guarded);
  }
  const notes = [figures[0][3]?.trim(), figures.some((each) => each[2]) && "to 12 places"].filter(Boolean);
  const plain = (text) => text && text.match(FIGURE)[1].replaceAll(",", "");
  return [guarded(notes.length ? `${name} (${notes.join(", ")})` : name), ...texts.map(plain)];
}

const fileName = (text) => text.replace(/[^\p{L}\p{N}_-]+/gu, "_").replace(/^_+|_+$/g, "").slice(0, 80);

// The mark at the start is what makes Excel read accents.
function download(file, headings, rows) {
  const columns = headings.flatMap((heading, at) => (heading ? [csvColumn(heading, rows.map((row) => row[at]))] : []));
  const lines = columns[0].map((_, line) => `${columns.map((column) => quoted(column[line])).join(",")}\r\n`);
  const href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  element("a", { href, download: `${fileName(file)}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// A heading that starts with ">" is that of a column of figures. With `file`, the table sorts and downloads.
function table(headings, items, cellsOf, { footer, page = ROWS_AT_ONCE, file, tools } = {}) {
  const style = (at) => (headings[at].startsWith(">") ? ".number" : "");
  const row = (cells, tag = "td") => element("tr", cells.map((cell, at) => element(tag + style(at), cell)));
  const body = element("tbody");
  const note = element("span.muted");
  const button = element("button", { type: "button" }, "Show more");
  const more = element("p.small", note, " ", button);
  let order = items;
  const extend = () => {
    const from = body.rows.length;
    body.append(...order.slice(from, from + (from ? ROWS_AT_ONCE : page)).map((item) => row(cellsOf(item))));
    note.textContent = `The first ${body.rows.length.toLocaleString("en-US")} of ${counted(items.length, "row")}.`;
    more.hidden = body.rows.length === items.length;
    if (from) body.rows[from].querySelector("a, summary")?.focus();
  };
  button.addEventListener("click", extend);
  extend();

  const texts = once(() => new Map(items.map((item) => [item, cellsOf(item).map(textOf)])));
  const sort = (at) => {
    const cell = head.cells[at];
    const direction = cell.ariaSort === "ascending" ? -1 : 1;
    for (const each of head.cells) each.removeAttribute("aria-sort");
    cell.ariaSort = direction > 0 ? "ascending" : "descending";
    order = sortedBy(items, items.map((item) => texts().get(item)[at]), Boolean(style(at)), direction);
    body.replaceChildren();
    extend();
  };
  const head = row(headings.map((heading, at) => {
    const text = heading.replace(/^>/, "");
    if (!text) return element("span.unseen", "More");
    return file && items.length > 1 ? pressed("button.sort", text, () => sort(at)) : text;
  }), "th");
  const save = () => download(file, headings, order.map((item) => texts().get(item)));
  return [
    file && element("div.tools.screen-only", element("span", tools), pressed("button", "Download CSV", save)),
    element("div.scroll", element("table", element("thead", head), body, footer && element("tfoot", row(footer)))),
    more,
  ];
}

function pressed(tag, label, act) {
  const button = element(tag, { type: "button" }, label);
  button.addEventListener("click", act);
  return button;
}
