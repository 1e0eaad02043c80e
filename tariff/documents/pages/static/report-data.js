// The store of the view that is open, whose layout is in run/workings.py. Every amount in it is text, and stays text.
// A `live` store holds one view's share of a run; any other value can be had by its address.
let data;

function readStore(store, home) {
  const read = { ...store, home, users: once(findUsers), searchIndex: once(indexForSearch) };
  // A name in an address, such as `constructor`, must find nothing.
  for (const name of ["rules", "tables", "outputs", "titles", "checked", "broken"]) Object.setPrototypeOf(read[name], null);
  read.values = store.values.map(([rule, key, shown, working]) => ({ rule, key, shown, working }));
  read.rows = store.rows.map(([table, file, line, cells, written, places]) => ({ table, file, line, cells, written, places }));
  read.sites = store.sites.map(([ref, text, kind, column]) => ({ ref, text, kind, column }));
  read.tops = new Map(store.tops);
  return read;
}

function once(make) {
  let made;
  return () => (made ??= make());
}

const linked = (link) => (link < 0 ? data.rows[-1 - link] : data.values[link]);
const plainName = (name) => name.split("@")[0];
const pairsOf = (value) => data.rules[value.rule].indices.map((index, at) => [index, value.key[at]]);
const valuesOf = (rule) => data.values.filter((value) => value.rule === rule);
const counted = (count, noun) => `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

function nameOf(item) {
  if (!item.rule) return `${item.file}, line ${item.line}`;
  return plainName(item.rule) + (item.key.length ? `[${item.key.join(", ")}]` : "");
}

function address(view, name, pairs = []) {
  const query = new URLSearchParams(pairs).toString();
  return `${data.home}${view}/${encodeURIComponent(name)}${query && "?"}${query}`;
}

function addressOf(item) {
  if (item.rule) return address("value", item.rule, pairsOf(item));
  return address("row", item.table, keyOfRow(item));
}

// One line of a posted file can fill several rows, so a row is known by its key.
function keyOfRow(row) {
  const table = data.tables[row.table];
  return table.key.map((name) => [name, row.cells[table.columns.findIndex(([column]) => column === name)]]);
}

function* linksIn(working) {
  for (const [, , link] of working.uses ?? []) if (link !== null) yield link;
  yield* working.from ?? [];
  for (const sum of working.sums ?? []) {
    for (const [, , term] of [...sum.terms, ...sum.filtered]) yield* linksIn(term);
  }
}

function findUsers() {
  const found = new Map();
  for (const value of data.values) {
    for (const link of new Set(value.working ? linksIn(value.working) : [])) {
      const used = linked(link);
      if (!found.has(used)) found.set(used, []);
      found.get(used).push(value);
    }
  }
  return found;
}

// A page may be read on any system, so signs that some shell acts on go by number, as in support/shell.py.
function shellWord(word) {
  if (/^[\w=:./-]+$/.test(word)) return word;
  const number = (sign) => `{U+${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}}`;
  return `"${word.replace(/[$%](?=[^ ])|["`!\\\u201c-\u201e]|\{(?=U\+)/g, number)}"`;
}

// One version's wording of a rule has no name that a command takes, so it is reached through a user.
function commandFor(verb, value, ...rest) {
  while (value.rule.includes("@")) value = data.users().get(value)?.[0] ?? { ...value, rule: plainName(value.rule) };
  const key = pairsOf(value).map((pair) => pair.join("="));
  return ["tariff", verb, data.folder, value.rule, ...key, ...rest].map(shellWord).join(" ");
}

const searchable = (...texts) => texts.flat().join(" ").toLowerCase().replace(/(\d),(?=\d{3})/g, "$1");

function matcher(query) {
  const words = searchable(query).split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.includes(word));
}

const indexForSearch = () => ({
  rules: Object.keys(data.rules).filter((name) => !name.includes("@")).map((name) => {
    const parts = data.rules[name].parts.map((number) => data.parts[number]);
    return [name, searchable(name, ...parts.map((part) => [part.about, ...part.citations, ...part.assumptions]))];
  }),
  values: data.values.map((value) => [value, searchable(value.rule, value.key, value.shown)]),
  rows: data.rows.map((row) => [row, searchable(row.table, `${row.file}:${row.line}`, row.cells)]),
});
