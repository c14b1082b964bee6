// The planner's page: joins the map, the plans and the runs.
/* global BayMap, Layers, Plans, Sketch, actionCard, ask, element, found, longDate, outcome, priceWords */

const HINTS = {
  none: "Choose a way to add a planting or a closure. Reefs are brown; point at the map for its values.",
  round: "Click its middle. Or move the map with the arrow keys, and press Enter. Escape gives up.",
  outline: "Click each corner, then the first again. Or move the map with the arrow keys, and press Enter at each. Escape gives up.",
};

(async () => {
  const button = (/** @type {string} */ id) => found(`#${id}`, HTMLButtonElement);
  const [water, units, kind, choice] = ["water", "units", "kind", "plans"].map((id) => found(`#${id}`, HTMLSelectElement));
  const [planName, withOwn, file] = ["plan-name", "with-own", "file"].map((id) => found(`#${id}`, HTMLInputElement));
  const [cards, message, progress] = [found("#actions", HTMLElement), found("#message", HTMLElement), found("progress", HTMLProgressElement)];
  const say = (/** @type {string} */ text, isFault = false) => Object.assign(message, { textContent: text, className: isFault ? "fault" : "" });

  /** @type {BayFacts & { error?: string }} */
  const bay = await ask("bay");
  if (bay.error) return say(bay.error, true);
  document.title = found("h1", HTMLElement).textContent = bay.name;
  found("#period", HTMLElement).textContent = `${longDate(bay.start)} to ${longDate(bay.end)}`;
  found("#own", HTMLElement).hidden = !bay.own_plans.length;
  found("#own span", HTMLElement).textContent = `Also run the scenario's own: ${bay.own_plans.join(", ")}`;
  water.append(...bay.atlas.water.map(({ title }) => element("option", {}, title)));
  water.selectedIndex = bay.atlas.water.length - 1;
  const [layers, plans] = [new Layers(bay.atlas), new Plans(bay.key)];
  const map = new BayMap(found(".bay-map", HTMLElement), layers, "The map to draw on");
  const sketch = new Sketch(map, { changed: showTools, drawn: (corners) => add(corners.length > 1 ? { polygons: [[corners]] } : { at: corners[0], area: usual("area") }) });
  const system = () => (units.value === "us" ? "us" : "metric");
  const usual = (/** @type {"area" | "dose"} */ what) => ({ us: { area: "20 acre", dose: "200 yd3/acre" }, metric: { area: "8 ha", dose: "40 L/m2" } })[system()][what];

  function showMap() {
    /** @type {Showing} */
    const showing = { water: bay.atlas.water[water.selectedIndex], time: 0, units: system() };
    map.show(showing);
    found(".legends", HTMLElement).replaceChildren(...layers.keys(showing));
    showPrices();
  }

  function showTools() {
    for (const tool of ["round", "outline"]) button(tool).ariaPressed = String(sketch.tool === tool);
    button("finish").hidden = sketch.corners.length < 3;
    found("#hint", HTMLElement).textContent = HINTS[sketch.tool ?? "none"];
  }

  /** Shows all but the fields, so that one that is being typed in is left alone. */
  function showPrices() {
    const prices = plans.current.actions.map((action) => plans.prices.get(action));
    prices.forEach((price, at) => {
      const card = cards.children[at];
      card.classList.toggle("faulty", Boolean(price?.error));
      Object.assign(found("p", HTMLElement, card), { textContent: priceWords(price, system()), className: price?.error ? "fault" : "" });
    });
    const usd = prices.reduce((sum, price) => sum + (price?.cost_usd ?? 0), 0);
    const isPriced = prices.every((price) => price && !price.error);
    found("#total", HTMLElement).textContent = prices.length ? (isPriced ? `This plan costs $${Math.round(usd).toLocaleString("en-US")}.` : "") : "This plan has nothing in it yet.";
    sketch.show(plans);
  }

  /** @param {Action} action */
  async function check(action) {
    if (!plans.keep()) say("This browser will not keep your plans, so save them before you leave.", true);
    const priced = plans.price(action);
    showPrices();
    await priced;
    showPrices();
  }

  function showPlan() {
    const { name, actions } = plans.current;
    choice.replaceChildren(...plans.all.map((plan) => element("option", {}, plan.name)));
    [choice.selectedIndex, planName.value, button("remove-plan").disabled] = [plans.place, name, plans.all.length < 2];
    const remove = (/** @type {Action} */ action) => {
      actions.splice(actions.indexOf(action), 1);
      showPlan();
      planName.focus();
    };
    cards.replaceChildren(...actions.map((action) => actionCard(action, bay, { changed: () => check(action), removed: () => remove(action) })));
    plans.keep();
    showPrices();
  }

  /** @param {Shape} shape */
  function add(shape) {
    /** @type {Action} */
    const action = kind.value === "plant"
      ? { kind: "plant", name: plans.freeName("Planting"), shape, material: "limestone", amount: usual("dose"), date: bay.start }
      : { kind: "close", name: plans.freeName("Closure"), shape, from: bay.start, until: bay.end };
    plans.current.actions.push(action);
    showPlan();
    say("");
    cards.lastElementChild?.querySelector("input")?.focus({ preventScroll: true });
    check(action);
  }

  /** The plans that have something in them, unless one has a fault; that is then shown. */
  function drawing() {
    const isFaulty = (/** @type {Action} */ action) => plans.prices.get(action)?.error;
    const [faulty, filled] = [plans.all.findIndex(({ actions }) => actions.some(isFaulty)), plans.all.filter(({ actions }) => actions.length)];
    if (faulty >= 0) {
      plans.place = faulty;
      showPlan();
      say(`Mend or remove “${plans.current.actions.find(isFaulty)?.name}” first. The rest of your work is kept.`, true);
    } else if (!filled.length && !withOwn.checked) {
      say("Add a planting or a closure first.", true);
    } else {
      return { plans: filled, with_own: withOwn.checked };
    }
  }

  /** Shows a run, and follows it to its end. @param {Status} status */
  function follow(status) {
    const [isRunning, error, section] = [status.state === "running", status.error ?? status.outcome?.error, found("#outcome", HTMLElement)];
    [progress.hidden, button("cancel").hidden, button("run").ariaDisabled] = [!isRunning, !isRunning, String(isRunning)];
    if (status.share === undefined) progress.removeAttribute("value");
    else progress.value = status.share;
    const words = error ?? { running: `${status.stage}…`, done: "The run is done.", cancelled: "The run was cancelled. Your plans are kept." }[String(status.state)] ?? "";
    if (words !== message.textContent) say(words, Boolean(error));
    const shown = JSON.stringify([status.first, status.outcome]);
    if (!status.error && shown !== section.dataset.shown) {
      section.dataset.shown = shown;
      section.replaceChildren(...outcome(status, bay.replicates));
      if (section.children.length) section.scrollIntoView({ block: "nearest", behavior: "smooth" });
    }
    if (isRunning) setTimeout(async () => follow(await ask("status")), 200);
  }

  /** @param {string} id @param {() => unknown} action */
  const on = (id, action) => button(id).addEventListener("click", action);
  on("round", () => sketch.choose(sketch.tool === "round" ? undefined : "round"));
  on("outline", () => sketch.choose(sketch.tool === "outline" ? undefined : "outline"));
  on("finish", () => sketch.finish());
  on("upload", () => file.click());
  on("cancel", () => ask("cancel", {}));
  on("new-plan", () => {
    plans.place = plans.all.push({ name: plans.freeName("Plan"), actions: [] }) - 1;
    showPlan();
  });
  on("remove-plan", () => {
    if (plans.current.actions.length && !confirm(`Remove “${plans.current.name}” and all that is in it?`)) return;
    plans.all.splice(plans.place, 1);
    plans.place = 0;
    showPlan();
  });
  on("run", async () => {
    const asked = progress.hidden && drawing();
    if (asked) follow(await ask("run", asked));
  });
  on("save", async () => {
    const asked = drawing();
    const saved = asked && (await ask("save", asked));
    if (saved) say(saved.error ?? `Saved as ${saved.path}. Give that file to “spatfall run” for the same numbers.`, Boolean(saved.error));
  });
  file.addEventListener("change", async () => {
    const chosen = file.files?.[0];
    if (!chosen) return;
    const tooLarge = { error: `That is over the limit of ${bay.most_bytes / 1e6} MB. Cut it down to the part that you need.` };
    const read = chosen.size > bay.most_bytes ? tooLarge : await ask(`outline/${chosen.name.match(/\.(\w+)$/)?.[1] ?? "none"}`, chosen);
    file.value = "";
    if (!read.error) add({ polygons: read.polygons });
    say(read.error ?? read.warnings.join(" "), Boolean(read.error));
  });
  choice.addEventListener("change", () => {
    plans.place = choice.selectedIndex;
    showPlan();
  });
  planName.addEventListener("change", () => {
    choice.options[plans.place].text = plans.current.name = planName.value.trim();
    plans.keep();
  });
  for (const select of [water, units]) select.addEventListener("change", showMap);

  showPlan();
  showMap();
  showTools();
  plans.all.flatMap(({ actions }) => actions).forEach(check);
  follow(await ask("status"));
})();
