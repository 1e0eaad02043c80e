// A view takes the name and query of an address, and gives a title and content; or nothing, if there is no such thing.
const KINDS = { rule: "Rule", parameter: "Parameter", set: "Set", invariant: "Invariant", require: "Requirement",
  check: "Check", precondition: "Precondition" };

const hasKey = (pairs, query) => pairs.every(([index, value]) => query.get(index) === value);

// Each value has its own, as a page is not replaced unasked.
const fileFor = (value) => `${fileName([value.rule, ...value.key].join("-"))}.html`;

function leftOut(value) {
  return element("div.notice.warn",
    element("p", element("strong", "This value's working is left out,"),
      " as the whole would not fit in one page. Beside the run folder, this writes it:"),
    value !== data.values[data.charge] && element("pre", commandFor("report", value, "--out", fileFor(value))),
    value !== data.values[data.charge] && element("p", "Or, for its largest terms as text:"),
    element("pre", commandFor("explain", value)));
}

function valueView(name, query) {
  const value = valuesOf(name).find((each) => hasKey(pairsOf(each), query));
  if (!value) return null;
  const rule = data.rules[name];
  const working = value.working;
  const parts = (working ? [working.part] : rule.parts).map((number) => data.parts[number]);
  const part = parts.length === 1 && parts[0];
  const kind = name in data.broken && value.shown === "false" ? "Finding" : rule.kind === "rule" ? "Value" : KINDS[rule.kind];
  const within = query.get(WITHIN);
  const sums = (working?.sums ?? []).map((sum) => sumSection(sum, value, within));
  const period = within === ALL ? "all terms" : working?.sums?.some((sum) => drill(sum.periods, within).own) && within;
  // Where a value is only a total, its terms are the answer to "why", and come before the formula.
  const termsFirst = period || working?.sums?.some((sum) => sum.shown === working.text && data.sites[sum.site].kind === "sum");
  return [nameOf(value) + (period ? `: ${period}` : ""), [
    heading(kind, ruleLink(name), pairsOf(value), value.shown),
    part && element("p.lead", part.about),
    working?.exact && element("p.small", "The decimal never ends. Exactly, it is ", code(working.exact), "."),
    !working && leftOut(value),
    working?.set && element("p.notice.warn", `Set to ${value.shown} for this run, in place of what the rulebook says.`),
    termsFirst ? sums : working && linesSection(value),
    part && [element("h3", "Formula"), typeset(part.typeset)],
    working?.text && working.uses && withValues(part, value),
    part && authority(part),
    working && workingDetails(working, []),
    !termsFirst && sums,
    usedBy(value),
  ]];
}

function rowView(name, query) {
  const row = data.rows.find((each) => each.table === name && hasKey(keyOfRow(each), query));
  if (!row) return null;
  const source = data.tables[name];
  const top = data.tops.get(row.file);
  const line = (number, text) => element("tr", element("th", { scope: "row" }, `line ${number}`), element("td", code(text)));
  const cells = ([column, about], at) => [code(column), row.cells[at] ?? element("span.muted", "blank"),
    ...(row.places ? [row.places[at] ?? ""] : []), element("span.muted", about)];
  return [nameOf(row), [
    heading(`Source row of ${source.name}`, row.file, keyOfRow(row), `line ${row.line}`),
    element("p.lead", source.about),
    row.written && [element("h3", "As the file has it"),
      element("table.written", element("tbody", top && row.line > 1 && !row.places && line(1, top), line(row.line, row.written)))],
    element("h3", "As it was read"),
    table(["Column", "Value", ...(row.places ? ["Read from"] : []), "Meaning"], source.columns.map(cells), (each) => each),
    source.part !== null && authority(data.parts[source.part]),
    usedBy(row),
  ]];
}

// A time matches the day or month that holds it, with whose label its own starts.
function valuesWithin(name, pairs) {
  const rule = data.rules[name];
  return valuesOf(name).filter((value) => pairs.every(([index, label]) => {
    const at = rule.indices.indexOf(index);
    return rule.times[at] ? value.key[at].startsWith(label) : value.key[at] === label;
  }));
}

function listNote(name, values, rows) {
  const indices = data.rules[name].indices.map((index) => `${index}=...`);
  const command = element("pre", ["tariff report", shellWord(data.folder), name, ...indices, "--out charge.html"].join(" "));
  if (name in data.checked) {
    const broken = counted(data.broken[name] ?? 0, "finding");
    const checked = counted(data.checked[name], "row");
    return [element("p", `Checked on ${checked}: ${broken}. Rows that hold are not listed. For any row's working, beside the run folder:`), command];
  }
  if (rows === undefined) return !data.live && element("p.muted", `This page holds ${counted(values.length, "value")} of it here.`);
  return rows > values.length && element("div.notice.warn",
    element("p", element("strong", `${counted(rows - values.length, "smaller row")} left out,`),
      " though any total here counts them. ", code(`${name}.csv`), " in the run folder has them all. For one's working, beside that folder:"),
    command);
}

function ruleView(name, query) {
  const declared = Object.values(data.tables).filter((each) => each.name === name && each.part !== null);
  const rule = data.rules[name];
  if (!rule && !declared.length) return null;
  if (!rule) return [name, [heading("Reference table", code(name), []), declared.map((each) => authority(data.parts[each.part]))]];
  const pairs = [...query].filter(([index]) => rule.indices.includes(index));
  const values = valuesWithin(name, pairs);
  const output = data.outputs[name];
  const [[index, label] = []] = pairs;
  const byTime = !pairs.length || (pairs.length === 1 && index === output?.periods?.index);
  const { own, by, groups } = drill(byTime && output?.periods || null, query.get(WITHIN) ?? label);
  const group = own ?? (pairs.length === 1 && output?.by[index]?.groups.find(([each]) => each === label));
  const [, total, rows = data.matched ?? undefined] = group || (output && !pairs.length ? [null, output.total, output.rows] : []);
  if (rows === 1 && values.length === 1) return valueView(name, new URLSearchParams(pairsOf(values[0])));
  const title = plainName(name) + (pairs.length ? `: ${pairs.map(([, each]) => each).join(", ")}` : "");
  const opens = groups && (own || !pairs.length);
  const totals = Object.entries(output?.by ?? {}).map(([each, { name: text }]) => element("a", { href: address("totals", name, { by: each }) }, text));
  const tools = [totals.length > 0 && ["Totals by ", joined(totals, ", ")],
    opens && [" · ", element("a", { href: address("rule", name, [...pairs, [WITHIN, ALL]]) }, "All rows in one table")]];
  const list = [
    element("h3", "Values"),
    listNote(name, values, rows),
    opens ? periodsTable(by, groups, "Rows", (each) => address("rule", name, [[output.periods.index, each]]),
      { file: `${title} by ${by}`, tools, footer: ["Total", rows.toLocaleString("en-US"), total] })
      : values.length > 0 && valuesTable(rule, values, total, { file: title, tools }),
  ];
  const wordings = rule.parts.map((number) => data.parts[number]);
  return [title + (query.has(WITHIN) ? ": all rows" : ""), [
    heading(output ? "Output" : KINDS[rule.kind], code(plainName(name)), pairs, total),
    output && [element("p.lead", output.title ?? wordings.at(-1).about), list, element("h3", "Formula")],
    wordings.map((part) => [element("p.lead", part.about), typeset(part.typeset), authority(part)]),
    !output && list,
  ]];
}

function valuesTable(rule, values, total, options) {
  const read = readColumns(values, (value) => readBy(value.working)) ?? NO_COLUMNS;
  const headings = [...rule.indices, ...read.headings, ">Value"];
  const cells = (value) => [...value.key.map((label) => element("span.key-cell", label)), ...read.cells(value),
    [leftOutMark(value), " ", linkTo(value, value.shown)]];
  const footer = total && rule.indices.length > 0 && [...headings.slice(1).map((_, at) => !at && "Total"), total];
  const at = rule.times.indexOf(true);
  const times = new Set(values.map((value) => value.key[at]));
  const charted = total && at >= 0 && times.size === values.length && times.size > 1 && times.size <= MOST_CHARTED;
  return [charted && timeChart(values.map((value) => [value.key[at], value.shown])), table(headings, values, cells, { footer, ...options })];
}

function totalsView(name, query) {
  const index = query.get("by");
  const by = data.outputs[name]?.by[index];
  if (!by?.groups) return null;
  const { total, rows } = data.outputs[name];
  const cells = ([label, shown, count]) => [
    element("a", { href: address("rule", name, [[index, label]]) }, label), count.toLocaleString("en-US"), shown];
  return [`${name} by ${by.name}`, [
    heading(`Totals by ${by.name}`, ruleLink(name), [], total),
    by.count > by.groups.length && element("p.notice.warn",
      `${counted(by.count - by.groups.length, "smaller total")} left out. `, code(`${name}.csv`), " in the run folder has their rows."),
    table([by.name, ">Rows", ">Total"], by.groups, cells, { file: `${name} by ${by.name}`, footer: ["Total", rows.toLocaleString("en-US"), total] }),
  ]];
}

function searchView(_, query) {
  const matches = matcher(query.get("q") ?? "");
  const found = (kind) => data.searchIndex()[kind].filter(([, text]) => matches(text)).map(([item]) => item);
  const [rules, values, rows] = ["rules", "values", "rows"].map(found);
  const about = (name) => data.parts[data.rules[name].parts.at(-1)].about;
  const page = 50;
  return ["Search", [
    heading("Search", query.get("q"), []),
    element("p", { role: "status" },
      `${counted(values.length, "value")}, ${counted(rules.length, "rule")} and ${counted(rows.length, "source row")} in this page have every word.`),
    rules.length > 0 && [element("h3", "Rules"), table(["Rule", "About"], rules, (name) => [ruleLink(name), about(name)], { page: 10 })],
    values.length > 0 && [element("h3", "Values"), valueTable(values, { page })],
    rows.length > 0 && [element("h3", "Source rows"),
      table(["Row", "Cells"], rows, (row) => [linkTo(row), row.cells.filter(Boolean).join(" · ")], { page })],
  ]];
}

const VIEWS = new Map([["value", valueView], ["row", rowView], ["rule", ruleView], ["totals", totalsView],
  ["search", searchView]]);

function missingView(view, name, query) {
  if (data.live) return ["Not in this run", [heading("Link", "Not in this run", []), element("p", "The link may be mistyped, or be for another run.")]];
  const wanted = view === "value" && name in data.rules && !name.includes("@") &&
    { rule: name, key: data.rules[name].indices.map((index) => query.get(index) ?? "...") };
  return ["Not in this page", [
    heading("Link", "Not in this page", []),
    element("p", "The link may be mistyped, be for another run, or name a value that this page leaves out."),
    wanted && [element("p", "If the run has that value, this writes its page:"),
      element("pre", commandFor("report", wanted, "--out", "charge.html"))],
  ]];
}
