// Columns over time. Their heights are approximate; every amount that is written is the exact text.
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

function tick(label) {
  const [, month, day, hour] = label.match(/^\d{4}-(\d\d)(?:-(\d\d))?(?: (\d\d:\d\d))?/) ?? [];
  if (!month) return label;
  return hour ?? (day ? `${Number(day)} ${MONTHS[month - 1]}` : `${MONTHS[month - 1]} ${label.slice(0, 4)}`);
}

// `series` is [label, amount] in order of time. A `small` chart has no axes, and one of zeros is not drawn.
function timeChart(series, { small, hrefOf } = {}) {
  const sizes = series.map(([, shown]) => sizeOf(shown) || 0);
  const [low, high] = [Math.min(0, ...sizes), Math.max(0, ...sizes)];
  if (low === high) return "";
  const percent = (size) => `${(100 * size) / (high - low)}%`;
  const every = Math.ceil(series.length / (innerWidth < 640 ? 3 : 10));
  const columns = series.map(([label, shown], at) => {
    const bar = element(`span.bar.${sizes[at] < 0 ? "loss" : "gain"}`);
    Object.assign(bar.style, { top: percent(high - Math.max(sizes[at], 0)), height: percent(Math.abs(sizes[at])) });
    const column = element(hrefOf ? "div.opens" : "div", { title: `${label}: ${shown || "nothing"}` },
      sizes[at] !== 0 && bar, !small && at % every === 0 && element("span.tick", tick(label)));
    if (hrefOf) column.addEventListener("click", () => location.assign(hrefOf(label)));
    return column;
  });
  const plot = element("div.plot", columns);
  plot.style.setProperty("--zero", percent(high));
  const ends = [high, low].map((size) => (size ? series[sizes.indexOf(size)][1] : "0"));
  const said = `From ${series[0][0]} to ${series.at(-1)[0]}, amounts lie between ${ends[1]} and ${ends[0]}.`;
  return element(small ? "div.over-time.spark" : "div.over-time", { role: "img", "aria-label": said },
    !small && element("div.axis", ends.map((text) => element("span", text))), plot);
}

// The places that report-parties.html leaves for charts.
function drawCharts(root) {
  for (const place of root.querySelectorAll("[data-series]")) {
    place.replaceChildren(timeChart(JSON.parse(place.dataset.series), { small: place.matches("td") }));
  }
}
