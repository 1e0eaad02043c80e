// Search, keys and printing for a page of entries. The page reads whole without this script.
"use strict";
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const plain = (text) => text.toLowerCase().replaceAll("_", " ");
const box = document.getElementById("search");
const texts = new Map();

// A row is found by its own words, and by the heading of the entry that holds it.
function textOf(item) {
  if (!texts.has(item)) {
    const heading = item.closest(".entry")?.querySelector("h3").textContent ?? "";
    texts.set(item, plain(`${heading} ${item.textContent}`));
  }
  return texts.get(item);
}

function search() {
  const words = plain(box.value).split(/\s+/).filter(Boolean);
  const items = all("[data-find], .entry").filter((item) => !item.querySelector("[data-find]"));
  const found = items.filter((item) => words.every((word) => textOf(item).includes(word)));
  for (const each of [...items, ...all("main section, .entry, .more")]) each.hidden = words.length > 0;
  for (const item of found) {
    for (let each = item; each; each = each.parentElement) {
      each.hidden = false;
      if (words.length && each.matches(".more")) each.open = true;
    }
  }
  document.getElementById("found").textContent = words.length
    ? `Showing ${found.length} of ${items.length} entries: those with “${box.value.trim()}”.`
    : "";
}

function clearSearch() {
  box.value = "";
  search();
}

function step(by) {
  const entries = all(".entry").filter((entry) => !entry.hidden);
  const at = entries.indexOf(document.activeElement.closest(".entry"));
  const next = at < 0 ? entries.find((entry) => entry.getBoundingClientRect().top >= 0) : entries[at + by];
  if (next) location.replace(`#${next.id}`);
  next?.focus({ preventScroll: true });
}

if (box) {
  box.addEventListener("input", () => {
    search();
    document.getElementById("found").scrollIntoView({ block: "nearest" });
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (link && document.getElementById(link.getAttribute("href").slice(1))?.closest("[hidden]")) clearSearch();
  });
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") return clearSearch();
    const keys = event.target === box ? { Enter: () => step(1) } : { "/": () => box.select(), j: () => step(1), k: () => step(-1) };
    if (!keys[event.key]) return;
    event.preventDefault();
    if (event.key === "/") box.focus();
    keys[event.key]();
  });
}

// Paper cannot scroll, so a formula that is wider than the page is made smaller.
const PRINTED_WIDTH = 49; // in the formula's ems
addEventListener("beforeprint", () => {
  for (const details of all(".more")) details.open = true;
  for (const formula of all(".formula")) {
    const size = parseFloat(getComputedStyle(formula).fontSize);
    const left = formula.getBoundingClientRect().left - formula.scrollLeft;
    const widest = Math.max(...all("math", formula).map((math) => math.getBoundingClientRect().right - left));
    formula.style.setProperty("--fit", Math.min(1, (PRINTED_WIDTH * size) / widest));
  }
});
