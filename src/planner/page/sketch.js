// Drawing on the map, with a pointer or with the keyboard, and showing what has been drawn.
/* global L */
/* exported Sketch */

const PLAN_COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#882255"];

class Sketch {
  /** @param {BayMap} bay @param {{ drawn: (corners: Point[]) => void, changed: () => void }} tell */
  constructor(bay, tell) {
    this.bay = bay;
    this.tell = tell;
    /** @type {"round" | "outline" | undefined} */
    this.tool = undefined;
    /** @type {L.LatLng[]} */
    this.corners = [];
    this.draft = L.layerGroup().addTo(bay.map);
    this.marks = L.layerGroup().addTo(bay.map);
    bay.map.doubleClickZoom.disable();
    bay.map.on("click", ({ latlng }) => this.mark(latlng)).on("dblclick", () => this.finish());
    bay.map.getContainer().addEventListener("keydown", (event) => {
      if (event.target !== event.currentTarget) return;
      if (event.key === "Enter") this.mark(bay.map.getCenter());
      if (event.key === "Escape") this.choose(undefined);
    });
  }

  /** @param {"round" | "outline" | undefined} tool */
  choose(tool) {
    [this.tool, this.corners] = [tool, []];
    this.draft.clearLayers();
    const container = this.bay.map.getContainer();
    container.classList.toggle("drawing", tool !== undefined);
    if (tool) container.focus({ preventScroll: true });
    this.tell.changed();
  }

  /** Takes a place. One that is already a corner ends the outline. @param {L.LatLng} place */
  mark(place) {
    const pixel = (/** @type {L.LatLng} */ each) => this.bay.map.latLngToContainerPoint(each);
    if (!this.tool) return;
    if (this.corners.some((corner) => pixel(corner).distanceTo(pixel(place)) < 7)) return this.finish();
    this.corners.push(place);
    if (this.tool === "round") return this.finish();
    this.draft.clearLayers();
    L.polygon(this.corners, { color: "#1d2730", weight: 2, dashArray: "4 4", interactive: false }).addTo(this.draft);
    for (const corner of this.corners) L.circleMarker(corner, { radius: 4, color: "#1d2730", interactive: false }).addTo(this.draft);
    this.tell.changed();
  }

  finish() {
    if (this.corners.length < (this.tool === "round" ? 1 : 3)) return;
    /** @type {Point[]} */
    const corners = this.corners.map((corner) => this.bay.lonLat(corner)).map(([lon, lat]) => [Number(lon.toFixed(6)), Number(lat.toFixed(6))]);
    this.choose(undefined);
    this.tell.drawn(corners);
  }

  /** Shows every plan, and the current one boldest. @param {Plans} plans */
  show(plans) {
    this.marks.clearLayers();
    plans.all.forEach((plan, place) => {
      for (const action of plan.actions) {
        const [{ shape }, price, isCurrent] = [action, plans.prices.get(action), place === plans.place];
        const color = price?.error ? "#b3261e" : PLAN_COLOURS[place % PLAN_COLOURS.length];
        const fillOpacity = (action.kind === "close" ? 0.15 : 0.7) * (isCurrent ? 1 : 0.4);
        const style = { color, weight: isCurrent ? 3 : 1.5, fillOpacity, dashArray: action.kind === "close" ? "7 5" : undefined, interactive: false };
        const places = "at" in shape ? [[[shape.at]]] : shape.polygons;
        const rings = places.map((polygon) => polygon.map((ring) => ring.map((at) => this.bay.place(at))));
        const mark = "at" in shape ? L.circle(rings[0][0][0], { ...style, radius: Math.sqrt((price?.area_m2 ?? 0) / Math.PI) }) : L.polygon(rings, style);
        mark.addTo(this.marks);
        // A dot keeps a small one in sight.
        L.circleMarker(mark.getBounds().getCenter(), { ...style, radius: 5, dashArray: undefined }).addTo(this.marks);
      }
    });
  }
}
