// The first answer, and the comparison that replaces it.
/* global element, figure, signed */
/* exported outcome */

const MEASURES = [["market_oysters", "Market oysters at the end"], ["mean_market_oysters", "Market oysters, run average"], ["harvested_oysters", "Oysters harvested"]];

/** @param {string[]} headings @param {[string, ...(Node | string)[][]][]} rows */
function outcomeTable(headings, rows) {
  const head = element("thead", {}, element("tr", {}, ...["Plan", ...headings].map((heading) => element("th", {}, heading))));
  const body = rows.map(([plan, ...cells]) => element("tr", {}, element("th", { scope: "row" }, plan), ...cells.map((cell) => element("td", {}, ...cell))));
  return element("div", { className: "scrolls", tabIndex: 0 }, element("table", { className: "comparison" }, head, element("tbody", {}, ...body)));
}

/** @param {SummaryRow[]} summary @param {number} replicates */
function comparison(summary, replicates) {
  const [baseline, ...plans] = [...new Set(summary.map(({ plan }) => plan))];
  const row = (/** @type {string} */ plan, /** @type {string} */ metric) => summary.find((each) => each.plan === plan && each.metric === metric);
  const cell = (/** @type {string} */ plan, /** @type {string} */ metric) => {
    const own = row(plan, metric);
    const figures = plan === baseline ? [own?.mean, own?.low, own?.high] : [own?.change, own?.change_low, own?.change_high];
    const [mean, low, high] = figures.map((value) => (plan === baseline ? figure : signed)(Math.round(value ?? 0)));
    return [element("b", {}, mean), ...(replicates > 1 ? [element("small", {}, `${low} to ${high}`)] : [])];
  };
  const market = (/** @type {string} */ plan) => row(plan, "market_oysters");
  plans.sort((a, b) => (market(b)?.change ?? 0) - (market(a)?.change ?? 0));
  const best = plans.find((plan) => (market(plan)?.change_low ?? 0) > 0);
  const headline = best === undefined ? "No plan clearly adds market oysters." : `“${best}” adds ${figure(Math.round(market(best)?.change ?? 0))} market oysters by the end.`;
  /** @param {string} plan @returns {[string, ...(Node | string)[][]]} */
  const line = (plan) => {
    const rest = [`${Math.round((market(plan)?.chance_of_gain ?? 0) * replicates)} of ${replicates}`, `$${figure(row(plan, "cost_usd")?.mean ?? 0)}`];
    return [plan === baseline ? `${plan} (totals for the bay)` : plan, ...MEASURES.map(([metric]) => cell(plan, metric)), ...rest.map((text) => (plan === baseline ? [] : [text]))];
  };
  const headings = [...MEASURES.map(([, heading]) => heading), "Replicates that gained", "Cost"];
  return [element("h2", {}, headline), outcomeTable(headings, [...plans, baseline].map(line))];
}

/** What there is to show of a run. @param {Status} status @param {number} replicates @returns {Node[]} */
function outcome({ first = [], outcome: done }, replicates) {
  if (done?.summary) {
    const list = (/** @type {string[]} */ items) => element("ul", {}, ...items.map((item) => element("li", {}, item)));
    const [limits, warnings] = [done.limits ?? [], done.warnings ?? []];
    return [
      ...comparison(done.summary, replicates),
      element("p", { className: "about" }, `Changes from no action: the mean of ${replicates} replicates, with the 5th to 95th percentile. The tables are in ${done.out}.`),
      element("p", {}, element("a", { href: "/report", target: "_blank" }, "Open the full report")),
      element("p", { className: "caution" }, limits[0] ?? ""),
      element("details", {}, element("summary", {}, warnings.length ? `Warnings (${warnings.length}), and other limits` : "Other limits"), list([...limits.slice(1), ...warnings])),
    ];
  }
  if (!first.length) return [];
  return [
    element("h2", {}, "A first answer"),
    outcomeTable(MEASURES.map(([, heading]) => heading), first.map(({ plan, change }) => [plan, ...change.map((value) => [`about ${signed(Number(Math.round(value).toPrecision(2)))}`])])),
    element("p", { className: "about" }, `Rough changes from no action, from ${first[0].replicates} replicates on shared larval paths. The whole run replaces them, and may differ.`),
  ];
}
