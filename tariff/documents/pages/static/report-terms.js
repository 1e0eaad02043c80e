// The terms of a total: by month, then by day, then one by one with the values that each reads.
const [WITHIN, ALL] = ["@", "all"];  // in an address: the period that is open
const MOST_CHARTED = 72;
const NOT_READ = new Set(["variable", "step", "exists", ...Object.keys(SUMS)]);

const figureHeading = (name, texts) => (texts.every((text) => !text || FIGURE.test(text)) ? `>${name}` : name);

// `reads` gives an item's [heading, text, link] triples, or nothing if they are not all to be had.
function readColumns(items, reads) {
  const found = new Map();
  for (const item of items) {
    const triples = reads(item);
    if (!triples) return null;
    found.set(item, new Map(triples.map(([name, ...rest]) => [name, rest])));
  }
  const names = [...new Set([...found.values()].flatMap((each) => [...each.keys()]))];
  const cell = ([text, link] = ["", null]) => (link === null ? text : element("a.quiet", { href: addressOf(linked(link)) }, text));
  return names.length ? {
    headings: names.map((name) => figureHeading(name, items.map((item) => found.get(item).get(name)?.[0]))),
    cells: (item) => names.map((name) => cell(found.get(item).get(name))),
  } : null;
}

// Times only choose rows, such as the ends of a contract's term.
function readBy(working) {
  const isRead = ([site, shown]) => !NOT_READ.has(data.sites[site].kind) && !/^\d{4}-\d\d/.test(shown);
  const uses = working && (working.uses ?? []).filter(isRead);
  return uses?.map(([site, shown, link]) => [data.sites[site].text, shown, link]);
}

// Such as a contract's path and size.
function describedBy(working) {
  const links = (working.from ?? []).filter((link) => link < 0);
  if (links.length !== 1) return null;
  const { table: name, cells } = linked(links[0]);
  const { columns, key } = data.tables[name];
  return columns.flatMap(([column], at) => (key.includes(column) || cells[at] === null ? [] : [[column, cells[at], null]]));
}

const NO_COLUMNS = { headings: [], cells: () => [] };

// A term that is one lookup leads straight to it, and shows what that value reads.
function termsTable(sum, terms, last, { total, ...options } = {}) {
  const indices = [...new Set(terms.flatMap(([key]) => Object.keys(key)))];
  const linkOf = ([, shown, working]) => (shown ? working.uses?.findLast(([site]) => site === sum.body)?.[2] ?? null : null);
  const direct = indices.length > 0 && terms.every((term) => linkOf(term) !== null);
  const reads = (term) => (direct ? readBy(linked(linkOf(term)).working) : term[1] && readBy(term[2]));
  const read = readColumns(terms, reads) ?? readColumns(terms, (term) => term[1] && describedBy(term[2])) ?? NO_COLUMNS;
  const cells = (term) => {
    const [key, shown, working] = term;
    const open = (label) => disclosure(label, () => workingDetails(working));
    const keys = indices.map((index) => element("span.key-cell", key[index]));
    if (direct) {
      const item = linked(linkOf(term));
      const aside = open("details");
      aside.className = "aside";
      return [[linkTo(item, keys[0]), leftOutMark(item)], ...keys.slice(1), ...read.cells(term), shown, aside];
    }
    const failed = working.tests?.at(-1);
    const text = shown ? working.text : failed && `false: ${data.sites[failed[0]].text}`;
    return [...keys, ...read.cells(term), open(code(text ?? "working")), ...(last ? [shown] : [])];
  };
  const headings = [...indices, ...read.headings, ...(direct ? [last, ""] : ["Worked as", ...(last ? [last] : [])])];
  const footer = total && headings.map((heading, at) => (at === headings.lastIndexOf(last) ? total[1] : !at && total[0]));
  return table(headings, terms, cells, { footer, ...options });
}

// Where `within` stands among the levels: its own [label, total, count], and the periods that it opens into.
function drill(periods, within) {
  const levels = within === ALL ? [] : periods?.levels ?? [];
  const depth = levels.findIndex(([, groups]) => groups.some(([label]) => label === within));
  const own = levels[depth]?.[1].find(([label]) => label === within);
  const [by, groups] = levels[depth + 1] ?? [];
  return { own, by, groups: groups?.filter(([label]) => !own || label.startsWith(within)) };
}

function periodsTable(by, groups, noun, hrefOf, options) {
  const cells = ([label, shown, count]) => [element("a", { href: hrefOf(label) }, label), count.toLocaleString("en-US"), shown];
  return [groups.length > 1 && timeChart(groups, { hrefOf }), table([by, `>${noun}`, ">Total"], groups, cells, options)];
}

// A value that only adds others, as a bill adds its lines.
function linesSection(value) {
  const { text, uses = [] } = value.working;
  const lines = uses.filter(([site]) => data.sites[site].kind === "lookup");
  const added = lines.map(([, shown]) => shown).join(" + ");
  if (lines.length < 2 || lines.some(([, , link]) => !linked(link)?.rule) || text?.replace(/[()]/g, "").replace(/\s+/g, " ") !== added) return null;
  const cells = ([, shown, link]) => [linkTo(linked(link), data.titles[linked(link).rule] ?? nameOf(linked(link))), shown];
  return [element("h3", `Sum of ${counted(lines.length, "line")}`),
    table(["Line", ">Amount"], lines, cells, { file: nameOf(value), footer: ["Sum", value.shown] })];
}

// Only a value's own sums open by period, as only those have an address.
function sumSection(sum, value, within) {
  const site = data.sites[sum.site];
  const allocates = site.kind === "allocate";
  const { own, by, groups } = drill(value && sum.periods, within);
  const index = sum.periods?.index;
  const inside = (terms) => (own ? terms.filter(([key]) => key[index]?.startsWith(within) ?? true) : terms);
  const [terms, filtered] = [inside(sum.terms), inside(sum.filtered)];
  const hrefOf = (label) => address("value", value.rule, [...pairsOf(value), ...(label ? [[WITHIN, label]] : [])]);
  const shown = own ? own[1] : sum.shown;
  const file = [value ? nameOf(value) : "terms", own && within, by && `by ${by}`].filter(Boolean).join(" ");
  const tools = value && sum.periods && joined([
    (own || !groups) && element("a", { href: hrefOf() }, `All by ${sum.periods.levels[0][0]}`),
    within !== ALL && element("a", { href: hrefOf(ALL) }, `All ${counted(sum.terms.length, "term")} in one table`),
  ].filter(Boolean), " · ");
  const title = allocates ? `among ${counted(terms.length, "row")}` : `of ${counted(terms.length, "term")}`;
  const charted = own && !groups && terms.length > 1 && terms.length <= MOST_CHARTED && Object.keys(terms[0][0]).length === 1;
  return element("section.sum",
    element("h3", `${SUMS[site.kind]} ${title}${own ? ` in ${within}` : ""}: `, element("span.nowrap", shown)),
    element("p.muted", code(site.text)),
    sum.note && element("p", withCode(sum.note)),
    filtered.length > 0 &&
      disclosure(`${counted(filtered.length, "row")} did not meet its condition`, () => termsTable(sum, filtered, "")),
    charted && timeChart(terms.map(([key, amount]) => [key[index], amount])),
    groups ? periodsTable(by, groups, "Terms", hrefOf, { file, tools, footer: ["Sum", terms.length.toLocaleString("en-US"), shown] })
      : terms.length > 0 && termsTable(sum, terms, allocates ? ">Weight" : ">Term",
        { file, tools, total: sum.total ? ["Total", sum.total] : [SUMS[site.kind], shown] }));
}
