"use strict";
// The report's views and routes, with each view's store asked of the workbench.
const traced = document.getElementById("traced").dataset;
const [loading, valueTools] = ["loading", "value-tools"].map((id) => document.getElementById(id));

function ofRun(path, fields = {}, key = []) {
  const pairs = [["run", traced.run], ...Object.entries(fields), ...[...key].map(([index, value]) => [`at.${index}`, value])];
  return `/trace/${path}?${new URLSearchParams(pairs)}`;
}

function problemsOf(error) {
  if (error.html === undefined) throw error;
  return Object.assign(element("div"), { innerHTML: error.html }); // the server's template, which escapes users' text
}

// A long list is shown at once, and again when the columns of what each row reads have come.
let whole = {};
async function complete(url) {
  const hash = location.hash;
  whole = { url, store: await Workbench.get(url) };
  if (location.hash === hash) show();
}

const provider = {
  home: "#",
  async load(kind, name, query) {
    const url = ofRun("view", { kind, name }, query);
    if (whole.url === url) return whole.store;
    view.ariaBusy = "true";
    try {
      const store = await Workbench.get(`${url}&brief`);
      if (store.more) complete(url).catch(Workbench.showProblems);
      return store;
    } finally {
      view.ariaBusy = null;
    }
  },
  failed(error) {
    data = undefined;
    return ["Could not be opened", [heading("Link", "This could not be opened", []), problemsOf(error)]];
  },
};

// A list of one row is shown as that value.
function valueShown() {
  const [kind, name, query] = readAddress(location.hash);
  if (view.hidden || !data) return null;
  if (kind === "value") return valuesOf(name).find((each) => hasKey(pairsOf(each), query));
  return kind === "rule" && data.matched === 1 ? valuesOf(name)[0] : null;
}

new MutationObserver(() => {
  const value = valueShown();
  valueTools.hidden = view.hidden;
  for (const button of valueTools.querySelectorAll("[name=kind]")) button.hidden = !value || value.rule.includes("@");
  if (value) valueTools.setAttribute("action", ofRun("document", { rule: value.rule }, pairsOf(value)));
  valueTools.querySelector("[data-problems]").replaceChildren();
}).observe(view, { childList: true });

document.getElementById("copy-link").addEventListener("click", () => navigator.clipboard.writeText(location.href).then(
  () => Workbench.say("Link copied. It works while this workbench is open."),
  () => Workbench.say("Copy the link from the browser's address bar.")));

async function loadSummary() {
  try {
    summary.innerHTML = (await Workbench.get(ofRun("summary"))).html;
    drawCharts(summary);
  } catch (error) {
    summary.replaceChildren(problemsOf(error));
  }
}

// A link to a value does not wait for the totals, which take longest.
(async () => {
  if (traced.first) history.replaceState(null, "", ofRun("") + (location.hash || traced.first));
  const isView = VIEWS.has(readAddress(location.hash)[0]);
  if (!isView) await loadSummary();
  await followAddresses();
  loading.hidden = true;
  if (isView) await loadSummary();
})();
