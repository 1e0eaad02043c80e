// How one value came about: its formula with values, and all that it uses.
const SUMS = { sum: "Sum", mean: "Mean", min: "Least", max: "Greatest", count: "Count", any: "Any", all: "All",
  allocate: "Allocation" };

function mathElement(name, ...children) {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", name);
  made.append(...children);
  return made;
}

const bracketed = (shown) => (shown.startsWith("-") ? `(${shown})` : shown);

// A rule that is only a sum shows its first and last terms, in place of its own value twice.
function addends(working) {
  const sum = working.sums?.find((each) => each.shown === working.text && data.sites[each.site].kind === "sum");
  if (!sum?.terms.length) return null;
  const terms = sum.terms.map(([, shown]) => bracketed(shown));
  return [sum.site, (terms.length > 4 ? [terms[0], terms[1], "…", terms.at(-1)] : terms).join(" + ")];
}

function withValues(part, value) {
  const [summed, terms] = addends(value.working) ?? [];
  const holder = typeset(part.template);
  // Of two uses at one place, the later is the outer.
  const uses = new Map(value.working.uses.map((use) => [data.sites[use[0]].ref, use]));
  for (const place of holder.querySelectorAll("[data-ref]")) {
    if (!uses.has(place.dataset.ref) || !holder.contains(place)) continue;
    const [site, shown, link] = uses.get(place.dataset.ref);
    const text = site === summed ? terms : bracketed(shown);
    // Screen readers do not find a link inside a formula, so this is for the pointer, and the table below has the links.
    const put = element(link === null ? "span.put" : "span.put.opens", text);
    const target = link !== null && addressOf(linked(link));
    if (target) put.addEventListener("click", () => location.assign(target));
    put.title = data.sites[site].text;
    place.replaceChildren(mathElement("mtext", put));
  }
  const result = mathElement("math", mathElement("mo", "="), mathElement("mtext", element("strong", value.shown)));
  result.classList.add("whole");
  const alone = !terms && value.working.sums?.some((sum) => sum.shown === value.working.text);
  if (alone || !holder.querySelector(".put")) return null;  // it would only repeat the value
  holder.querySelector("math").after(result);
  const note = value.working.sums ? "was not needed, or is worked out within the terms below" : "was not needed";
  const greyed = greyOut(holder, [...uses.keys()]);
  return [element("h3", "With values", greyed && element("span.muted.small", ` A name in grey ${note}.`)), holder];
}

// A test such as `x in set` was worked out as a whole, so its names stay black though no value replaces them.
function greyOut(holder, worked) {
  const ends = (ref) => ref.split("-").map(Number);
  const overlap = ([start, end], [from, to]) => start < to && from < end;
  const idle = [...holder.querySelectorAll("[data-ref]")].filter((place) =>
    !place.querySelector(".defined") && place.querySelector("mi:not(.function)") &&
    !worked.some((ref) => overlap(ends(ref), ends(place.dataset.ref))));
  for (const place of idle) place.classList.add("idle");
  return idle.length > 0;
}

function origin(link, column) {
  const item = linked(link);
  if (item.rule) return [linkTo(item), leftOutMark(item)];
  return [linkTo(item), column && element("span.muted", `, ${column}`)];
}

function usesTable(working) {
  const inside = new Set(["variable", "step", ...Object.keys(SUMS)]);
  const uses = new Map();
  for (const [number, shown, link] of working.uses ?? []) {
    const site = data.sites[number];
    if (!inside.has(site.kind)) uses.set(`${site.text} ${shown} ${link}`, [site, shown, link]);
  }
  const cells = ([site, shown, link]) => {
    const title = link !== null && data.titles[linked(link).rule];
    return [[title && element("div", title), code(site.text)], link !== null && origin(link, site.column), shown];
  };
  return uses.size > 0 && table(["Uses", "From", ">Value"], [...uses.values()], cells);
}

function stepsTable(working) {
  const lines = (site, text) => [element("div", code(data.sites[site].text)), element("div.muted", code(text))];
  const steps = (working.steps ?? []).map(([site, name, text, shown]) => [code(name), lines(site, text), shown]);
  const tests = (working.tests ?? []).map(([site, text, shown]) => ["where", lines(site, text), shown]);
  const rows = [...steps, ...tests];
  return rows.length > 0 && table(["Step", "Worked as", ">Value"], rows, (row) => row);
}

function workingDetails(working, sums = working.sums ?? []) {
  return [
    working.notes && element("ul.notes", working.notes.map((note) => element("li", withCode(note)))),
    stepsTable(working),
    usesTable(working),
    working.from && element("p.small", "This row comes from ", joined(working.from.map((link) => origin(link)), "; "), "."),
    sums.map((sum) => sumSection(sum)),
  ];
}
