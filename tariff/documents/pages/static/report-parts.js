// Pieces that several views use. Text from the run only ever becomes a text node.

// `element("td.number", {title: "..."}, children...)`. A child that is false, null or empty is dropped.
function element(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const made = document.createElement(name);
  made.classList.add(...classes);
  for (const child of children.flat(Infinity)) {
    if (child?.constructor === Object) for (const pair of Object.entries(child)) made.setAttribute(...pair);
    else if (child) made.append(child);
  }
  return made;
}

const code = (text) => element("code", text);
const linkTo = (item, ...text) => element("a", { href: addressOf(item) }, text.length ? text : nameOf(item));
const ruleLink = (name) => element("a", { href: address("rule", name) }, code(plainName(name)));
const withCode = (text) => text.split("`").map((piece, at) => (at % 2 ? code(piece) : piece));
const joined = (items, mark) => items.flatMap((item, at) => (at ? [mark, item] : [item]));

function disclosure(label, make) {
  const details = element("details", element("summary", label));
  details.addEventListener("toggle", () => details.append(element("div.inner", make())), { once: true });
  return details;
}

function facts(...pairs) {
  const rows = pairs.filter(([, value]) => value?.length);
  return element("dl.facts", rows.map(([label, value]) => [element("dt", label), element("dd", value)]));
}

function heading(eyebrow, name, pairs, figure) {
  return element("header.headline",
    element("div",
      element("p.eyebrow", eyebrow),
      element("h2", { tabindex: "-1" }, name),
      element("p.keys", pairs.map(([index, value]) => element("span", element("span.muted", index), " ", value)))),
    figure && element("p.figure", figure));
}

// Only the typesetter's markup, which escapes what rules say, is ever parsed.
function typeset([wide, narrow]) {
  const holder = element("div");
  holder.innerHTML = innerWidth < 640 ? narrow : wide;
  return holder;
}

function authority(part) {
  const version = part.version;
  const tone = version.status_note ? "warn.qualified" : data.tones[version.status];
  const status = [version.status, version.status_note].filter(Boolean).join(": ");
  const dates = [["docket", version.docket], ["filed", version.filed],
    ["effective from", version.effective_from], ["until", version.effective_to]];
  const list = (texts) => texts.map((text) => element("div", text));
  return facts(
    ["Citation", part.citations.length ? list(part.citations) : "None is given."],
    ["Assumes", list(part.assumptions)],
    ["Version", [`${version.rulebook} ${version.id} `, element("span.badge" + (tone ? `.${tone}` : ""), status), " ",
      dates.filter(([, text]) => text).map((pair) => pair.join(" ")).join(", ")]],
    ["Rule file", [disclosure(part.place, () => element("pre", part.source))]]);
}

const leftOutMark = (value) => !data.live && value.rule && !value.working && [" ", element("span.badge.warn", "working left out")];

function valueTable(values, options) {
  return table(["Value", ">Amount"], values, (value) => [[linkTo(value), leftOutMark(value)], value.shown], options);
}

function usedBy(item) {
  const values = !data.live && data.users().get(item);
  return values && [element("h3", "Used by"), valueTable(values, { page: 10 })];
}
