// A report's controls: its units, the plan in view, and the map with its layers and dates.
/* global BayMap, Layers, element, found, longDate */

(() => {
  /** @type {Atlas} */
  const atlas = JSON.parse(found("#atlas", HTMLScriptElement).text);
  const [layers, section, slider, play] = [new Layers(atlas), found("#map", HTMLElement), found("#time", HTMLInputElement), found("#play", HTMLButtonElement)];
  const [units, view, against, reef, water] = ["units", "view", "against", "reef", "water"].map((id) => found(`#${id}`, HTMLSelectElement));
  const plan = document.querySelector("select#plan") ? found("#plan", HTMLSelectElement) : undefined;
  const figures = [...section.querySelectorAll("figure")];
  /** @param {HTMLSelectElement} select @param {boolean} isShown */
  const offer = (select, isShown) => select.closest("label")?.toggleAttribute("hidden", !isShown);
  /** @param {HTMLSelectElement} select @param {string[]} names */
  const fill = (select, names) => {
    select.append(...names.map((name) => element("option", {}, name)));
    offer(select, names.length > 1);
  };

  section.hidden = false;
  offer(units, true);
  fill(against, atlas.plans.map(({ name }) => name));
  fill(reef, atlas.reefs.map(({ title }) => title));
  fill(water, atlas.water.map(({ title }) => title));
  offer(view, atlas.plans.length > 1);
  view.value = atlas.plans.length > 1 ? "pair" : "one";
  figures[0].hidden = view.value !== "pair";
  found(".timeline", HTMLElement, section).hidden = atlas.dates.length < 2;
  slider.value = slider.max = String(Math.max(0, atlas.dates.length - 1));
  const maps = figures.map((each, at) => new BayMap(found(".bay-map", HTMLElement, each), layers, at ? "The map" : "The map of the other plan"));

  let isFollowing = false;
  maps.forEach(({ map }, at) => {
    map.on("move", () => {
      if (isFollowing || figures[at].hidden) return;
      isFollowing = true;
      maps[1 - at].map.setView(map.getCenter(), map.getZoom(), { animate: false });
      isFollowing = false;
    });
  });

  /** The whole bay on one map; on two, the part that holds the reefs. */
  function frame() {
    const corners = atlas.areas.filter(({ kind }) => kind !== "zone").flatMap(({ parts }) => parts.flatMap((rings) => rings[0]));
    const isClose = view.value === "pair" && corners.length > 0;
    maps[1].fit(isClose ? corners : atlas.extent);
    if (isClose) maps[1].map.setZoom(maps[1].map.getZoom() - 0.25, { animate: false });
  }

  function update() {
    const chosen = Math.max(0, atlas.plans.findIndex(({ number }) => String(number) === plan?.value));
    const [time, other] = [Number(slider.value), against.selectedIndex];
    document.body.dataset.units = units.value;
    for (const part of document.querySelectorAll("[data-plan]")) part.toggleAttribute("hidden", part.getAttribute("data-plan") !== plan?.value);
    figures[0].hidden = view.value !== "pair";
    offer(against, view.value !== "one");
    /** @type {Showing} */
    const showing = {
      water: atlas.water[water.selectedIndex],
      reef: atlas.reefs[reef.selectedIndex],
      plan: atlas.plans.length ? chosen : undefined,
      minus: view.value === "difference" ? other : undefined,
      time,
      units: units.value === "us" ? "us" : "metric",
    };
    const names = [other, chosen].map((at) => atlas.plans[at]?.name ?? "");
    found("figcaption", HTMLElement, figures[0]).textContent = names[0];
    found("figcaption", HTMLElement, figures[1]).textContent = view.value === "difference" ? `${names[1]}, less ${names[0]}` : names[1];
    if (!figures[0].hidden) maps[0].show({ ...showing, plan: other });
    maps[1].show(showing);
    found(".legends", HTMLElement, section).replaceChildren(...layers.keys(showing));
    if (atlas.dates.length) slider.ariaValueText = found("output", HTMLOutputElement, section).value = longDate(atlas.dates[time]);
  }

  /** @type {number | undefined} */
  let timer;
  /** @param {boolean} isOn */
  function run(isOn) {
    clearInterval(timer);
    play.textContent = isOn ? "Pause" : "Play";
    timer = isOn ? setInterval(() => (slider.value === slider.max ? run(false) : (slider.stepUp(), update())), 350) : undefined;
  }
  play.addEventListener("click", () => {
    if (timer === undefined && slider.value === slider.max) slider.value = "0";
    run(timer === undefined);
    update();
  });
  for (const control of [units, view, against, reef, water, slider, plan]) control?.addEventListener("input", update);
  view.addEventListener("input", frame);
  update();
  frame();
})();
