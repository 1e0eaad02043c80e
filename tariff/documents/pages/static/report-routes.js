// The address decides what is shown, so links, reload and Back all work alike.
// The page declares `provider`, whose `failed(error)`, if it has one, gives a title and content.
const [summary, view, search] = ["summary", "view", "search"].map((id) => document.getElementById(id));
const pageTitle = document.title;
let trail = [];  // [address, title] of each view on the way here

function readAddress(hash) {
  const [, kind, name = "", query = ""] = hash.match(/^#?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?/);
  return [kind, new URLSearchParams(`name=${name}`).get("name"), new URLSearchParams(query)];
}

async function show() {
  const hash = location.hash || ((data?.charge ?? null) === null ? "" : addressOf(data.values[data.charge]));
  const [kind, name, query] = readAddress(hash);
  const typing = document.activeElement === search && kind === "search";
  summary.hidden = VIEWS.has(kind);
  view.hidden = !summary.hidden;
  if (!typing) search.value = kind === "search" ? query.get("q") ?? "" : "";
  if (view.hidden) return showSummary(kind);
  const [title, content] = await viewAt(provider, kind, name, query).catch(provider.failed) ?? [];
  if (!title) return;
  const visited = Boolean(history.state?.trail);
  const before = trail.findIndex(([, each]) => each === title);
  trail = visited ? history.state.trail : [...(before < 0 ? trail : trail.slice(0, before)), [hash, title]].slice(-8);
  history.replaceState({ trail }, "");
  const crumbs = [["#summary", "Summary"], ...trail.slice(0, -1)].map(([href, text]) => element("a", { href }, text));
  view.replaceChildren(element("nav.trail", { "aria-label": "The way here" }, joined([...crumbs, title], " › ")), element("div", content));
  document.title = `${title} · ${pageTitle}`;
  if (!typing) view.querySelector("h2").focus({ preventScroll: true });
  if (!visited) scrollTo(0, 0);
}

function showSummary(section) {
  view.replaceChildren();
  document.title = pageTitle;
  trail = [];
  if (history.state) return;  // by Back, the browser restores the place
  history.replaceState({}, "");
  if (section === "summary") scrollTo(0, 0);
  else document.getElementById(section)?.scrollIntoView();
}

// All the letters of one search make one step in the history.
function searchAsTyped() {
  const searching = location.hash.startsWith("#search");
  const hash = search.value.trim() ? `#search?${new URLSearchParams({ q: search.value })}` : "#summary";
  history[searching ? "replaceState" : "pushState"](null, "", hash);
  trail = [];
  show();
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const links = () => [...(view.hidden ? summary : view).querySelectorAll("tbody a:not(.quiet)")].filter((link) => link.offsetParent);
  let next;
  if (event.target === search) {
    if (event.key === "Enter" || event.key === "ArrowDown") next = !view.hidden && links()[0];
  } else if (event.key === "/") {
    next = search;
    search.select();
  } else if (event.key === "j" || event.key === "k") {
    const all = links();
    next = all[Math.max(all.indexOf(document.activeElement) + (event.key === "j" ? 1 : -1), 0)];
  }
  if (next) {
    event.preventDefault();
    next.focus();
  }
}

async function followAddresses() {
  addEventListener("hashchange", show);
  addEventListener("keydown", onKey);
  search.addEventListener("input", searchAsTyped);
  document.querySelector(".skip").addEventListener("click", (event) => {
    event.preventDefault();  // its address would leave the view
    (view.querySelector("h2") ?? summary.querySelector("a"))?.focus();
  });
  if (search.value && document.activeElement === search) searchAsTyped();
  else await show();
  document.body.dataset.ready = "true";
}
