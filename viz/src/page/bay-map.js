// A map of the bay. Leaflet moves and zooms it, in metres, and the bay is painted on one canvas under Leaflet's own marks.
/* global L, Layers, element */
/* exported BayMap */

const INK = "#1d2730";
/** A reef or planting narrower than this many pixels is drawn as a dot. */
const LEAST_PIXELS = 9;

class BayMap {
  /** @param {HTMLElement} container @param {Layers} layers @param {string} label */
  constructor(container, layers, label) {
    this.layers = layers;
    this.atlas = layers.atlas;
    this.canvas = container.appendChild(element("canvas"));
    this.tip = container.appendChild(element("div", { className: "tip", hidden: true, role: "status" }));
    this.coast = new Path2D(this.atlas.coast);
    /** @type {{ showing: Showing, water: Float32Array, reefs: Float32Array | undefined } | undefined} */
    this.now = undefined;
    /** The shapes as they were last painted, the topmost last. @type {{ area: Area, path: Path2D }[]} */
    this.painted = [];
    Object.assign(container, { role: "application", ariaLabel: label });
    const options = { crs: L.CRS.Simple, minZoom: -14, maxZoom: 9, zoomSnap: 0, zoomDelta: 0.75, zoomAnimation: false, attributionControl: false };
    this.map = L.map(container, { ...options, scrollWheelZoom: false, keyboardPanDelta: 40 });
    L.control.scale().addTo(this.map);
    this.fit(this.atlas.extent);
    this.map.on("move resize", () => this.paint());
    // The wheel scrolls the page until the map is chosen.
    this.map.on("focus", () => this.map.scrollWheelZoom.enable()).on("blur", () => this.map.scrollWheelZoom.disable());
    this.map.on("mousemove click", (event) => this.tell(/** @type {L.LeafletMouseEvent} */ (event).containerPoint));
    this.map.on("mouseout blur", () => (this.tip.hidden = true));
    this.map.on("moveend focus", () => container.matches(":focus-visible") && this.tell(this.map.getSize().divideBy(2)));
    new ResizeObserver(() => this.map.invalidateSize()).observe(container);
  }

  /** @param {Point[]} points */
  fit(points) {
    this.map.invalidateSize().fitBounds(L.latLngBounds(points.map(([east, north]) => [north, east])), { animate: false });
  }

  /** @param {L.LatLng} place @returns {Point} */
  lonLat({ lng, lat }) {
    const { south_west, cell_degrees, cell_m } = this.atlas;
    return [south_west[0] + (lng / cell_m) * cell_degrees[0], south_west[1] + (lat / cell_m) * cell_degrees[1]];
  }

  /** @param {Point} lonLat */
  place([lon, lat]) {
    const { south_west, cell_degrees, cell_m } = this.atlas;
    return L.latLng(((lat - south_west[1]) / cell_degrees[1]) * cell_m, ((lon - south_west[0]) / cell_degrees[0]) * cell_m);
  }

  /** @param {Showing} showing */
  show(showing) {
    this.now = { showing, water: this.layers.water(showing), reefs: this.layers.reefs(showing) };
    this.paint();
  }

  /** The pixel of the grid's corner, and the pixels in a metre. */
  frame() {
    const [middle, size, zoom] = [this.map.getCenter(), this.map.getSize(), 2 ** this.map.getZoom()];
    return { left: size.x / 2 - middle.lng * zoom, bottom: size.y / 2 + middle.lat * zoom, zoom, size };
  }

  /** The value of the cell nearest to a place, within a cell or two. @param {Float32Array} values @param {Point} place */
  near(values, [east, north]) {
    const { columns, rows, cell_m } = this.atlas;
    const [x, y] = [east / cell_m, north / cell_m];
    let [best, value] = [Infinity, NaN];
    for (let row = Math.max(0, Math.floor(y) - 2); row < Math.min(rows, y + 2); row++) {
      for (let column = Math.max(0, Math.floor(x) - 2); column < Math.min(columns, x + 2); column++) {
        const [own, distance] = [values[row * columns + column], Math.hypot(column + 0.5 - x, row + 0.5 - y)];
        if (!Number.isNaN(own) && distance < best) [best, value] = [distance, own];
      }
    }
    return value;
  }

  paint() {
    const [{ left, bottom, zoom, size }, pen, sharpness] = [this.frame(), this.canvas.getContext("2d"), Math.max(2, devicePixelRatio)];
    if (!pen || !this.now || size.x < 1 || size.y < 1) return;
    Object.assign(this.canvas, { width: size.x * sharpness, height: size.y * sharpness });
    this.canvas.parentElement?.style.setProperty("--shape", `${size.x} / ${size.y}`);
    pen.scale(sharpness, sharpness);
    pen.lineJoin = "round";
    const coast = new Path2D();
    coast.addPath(this.coast, new DOMMatrix().translate(left, bottom).scale(zoom * this.atlas.coast_m));
    pen.save();
    pen.clip(coast, "evenodd");
    pen.drawImage(this.waterPicture(this.now.showing, this.now.water), 0, 0);
    pen.restore();
    Object.assign(pen, { strokeStyle: "#6f8794", lineWidth: 1 }).stroke(coast);
    this.painted = [];
    for (const kind of ["zone", "reef", "planting"]) {
      for (const area of this.atlas.areas) if (area.kind === kind) this.paintArea(pen, area, this.now.showing, this.now.reefs);
    }
    this.paintNames(pen);
  }

  /** Colours each pixel by the four cells round it; white where those have no value. @param {Showing} showing @param {Float32Array} values */
  waterPicture({ water, units }, values) {
    const [{ left, bottom, zoom, size }, { columns, rows, cell_m }, { classes, factor }] = [this.frame(), this.atlas, water.scales[units]];
    const image = new ImageData(size.x, size.y);
    const pixels = new Uint32Array(image.data.buffer).fill(0xffffffff);
    const inks = new Uint32Array(Uint8Array.from(classes.colours.flatMap((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255))).buffer);
    for (let y = 0; y < size.y; y++) {
      const north = (bottom - y - 0.5) / zoom / cell_m - 0.5;
      for (let x = 0; x < size.x; x++) {
        const east = (x + 0.5 - left) / zoom / cell_m - 0.5;
        let sum = 0, weights = 0, gaps = 0;
        for (let corner = 0; corner < 4; corner++) {
          const column = Math.floor(east) + (corner & 1), row = Math.floor(north) + (corner >> 1);
          if (column < 0 || row < 0 || column >= columns || row >= rows || !this.layers.wet[row * columns + column]) continue;
          const value = values[row * columns + column], weight = (1 - Math.abs(east - column)) * (1 - Math.abs(north - row));
          if (Number.isNaN(value)) {
            gaps += weight;
          } else {
            sum += weight * value;
            weights += weight;
          }
        }
        if (weights > gaps) pixels[y * size.x + x] = inks[Layers.place(classes, (1.0001 * factor * sum) / weights)];
      }
    }
    const picture = element("canvas", { width: size.x, height: size.y });
    picture.getContext("2d")?.putImageData(image, 0, 0);
    return picture;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Area} area @param {Showing} showing @param {Float32Array | undefined} reefs */
  paintArea(pen, area, showing, reefs) {
    const [{ left, bottom, zoom }, { cell_m, dates, plans }] = [this.frame(), this.atlas];
    const [plan, date] = [showing.plan === undefined ? undefined : plans[showing.plan], dates[showing.time]];
    if (area.kind === "planting" && plan && !plan.plantings.some((each) => each.name === area.name && each.date <= date)) return;
    const classes = showing.reef && this.layers.reefClasses(showing, showing.reef);
    const colour = (/** @type {number} */ value) =>
      classes && showing.reef && !Number.isNaN(value) ? classes.colours[Layers.place(classes, value * showing.reef.scales[showing.units].factor)] : area.kind === "reef" ? "#c9ad7f" : "#d55e00";
    const own = area.kind === "planting" ? this.layers.planted(showing, area.name) : undefined;
    for (const rings of area.parts) {
      const [path, bounds] = [new Path2D(), L.bounds(rings[0].map((at) => L.point(at)))];
      const [middle, span, corner] = [bounds.getCenter(), bounds.getSize(), bounds.getTopLeft()];
      const isDot = zoom * Math.max(span.x, span.y) < LEAST_PIXELS;
      if (isDot) path.arc(left + zoom * middle.x, bottom - zoom * middle.y, LEAST_PIXELS / 2, 0, 2 * Math.PI);
      for (const ring of isDot ? [] : rings) {
        ring.forEach(([east, north], at) => path[at ? "lineTo" : "moveTo"](left + zoom * east, bottom - zoom * north));
        path.closePath();
      }
      this.painted.push({ area, path });
      const stroke = (/** @type {string} */ strokeStyle, /** @type {number} */ lineWidth) => Object.assign(pen, { strokeStyle, lineWidth }).stroke(path);
      const isClosed = plan?.closures.some(({ zone, from, until }) => zone === area.name && from <= date && date < until);
      pen.setLineDash(area.kind === "zone" || isClosed ? [5, 4] : []);
      if (isClosed) stroke(INK, area.kind === "zone" ? 3 : 7);
      if (area.kind === "zone") stroke(INK, 1);
      pen.setLineDash([]);
      if (area.kind === "zone") continue;
      if (area.kind === "planting") {
        stroke(plan?.colour ?? INK, plan ? 8 : 4);
        stroke("#fff", 3);
      }
      stroke("#6b5433", 1.8);
      Object.assign(pen, { fillStyle: colour(own ?? (reefs ? this.near(reefs, [middle.x, middle.y]) : NaN)) }).fill(path, "evenodd");
      if (isDot || !reefs || own !== undefined) continue;
      pen.save();
      pen.clip(path, "evenodd");
      for (let row = Math.floor(corner.y / cell_m); row * cell_m < corner.y + span.y; row++) {
        for (let column = Math.floor(corner.x / cell_m); column * cell_m < corner.x + span.x; column++) {
          const value = reefs[row * this.atlas.columns + column];
          if (value === undefined || Number.isNaN(value)) continue;
          pen.fillStyle = colour(value);
          pen.fillRect(left + zoom * column * cell_m - 0.3, bottom - zoom * (row + 1) * cell_m - 0.3, zoom * cell_m + 0.6, zoom * cell_m + 0.6);
        }
      }
      pen.restore();
    }
  }

  /** Names as many areas and places as have room, the plantings first. @param {CanvasRenderingContext2D} pen */
  paintNames(pen) {
    const { left, bottom, zoom, size } = this.frame();
    const areas = [...new Set(this.painted.map(({ area }) => area))].sort((a, b) => Number(b.kind === "planting") - Number(a.kind === "planting"));
    const places = this.atlas.places.filter(({ kind }) => kind !== "station");
    const names = [...areas.map(({ name, anchor, kind }) => ({ name, at: anchor, kind })), ...places];
    const pixel = (/** @type {Point} */ [east, north]) => L.point(left + zoom * east, bottom - zoom * north);
    const taken = names.map(({ at }) => L.bounds(pixel(at).subtract([6, 6]), pixel(at).add([6, 6])));
    Object.assign(pen, { lineWidth: 3, strokeStyle: "#ffffffd9", textBaseline: "middle" });
    for (const { name, at, kind } of names.slice(0, 300)) {
      const isPlace = !["reef", "zone", "planting"].includes(kind);
      Object.assign(pen, { font: `${kind === "planting" ? "bold " : ""}12px system-ui, sans-serif`, fillStyle: isPlace ? "#174a6b" : INK });
      const [{ x, y }, text] = [pixel(at), name.length > 30 ? `${name.slice(0, 29)}…` : name];
      const width = pen.measureText(text).width;
      if (kind === "port" || kind === "release") pen.fillRect(x - 3, y - 3, 6, 6);
      const corners = [[x + 12, y], [x - 12 - width, y], [x - width / 2, y - 17], [x - width / 2, y + 17]];
      const rooms = corners.map(([from, level]) => L.bounds([from, level - 7], [from + width, level + 7]));
      const room = rooms.find((each) => L.bounds([0, 0], size).contains(each) && !taken.some((other) => other.overlaps(each)));
      if (!room) continue;
      taken.push(room);
      pen.strokeText(text, room.getTopLeft().x, room.getCenter().y);
      pen.fillText(text, room.getTopLeft().x, room.getCenter().y);
    }
  }

  /** Shows the values at a pixel. @param {L.Point} pixel */
  tell(pixel) {
    const [pen, place, size] = [this.canvas.getContext("2d"), this.map.containerPointToLatLng(pixel), this.map.getSize()];
    if (!pen || !this.now) return;
    const [{ showing, water, reefs }, { columns, rows, cell_m }, sharpness] = [this.now, this.atlas, this.canvas.width / size.x];
    const area = this.painted.findLast(({ path }) => pen.isPointInPath(path, sharpness * pixel.x, sharpness * pixel.y, "evenodd"))?.area;
    const [column, row, [lon, lat]] = [Math.floor(place.lng / cell_m), Math.floor(place.lat / cell_m), this.lonLat(place)];
    const isWet = column >= 0 && column < columns && row >= 0 && row < rows && this.layers.wet[row * columns + column];
    const lines = area ? [area.name] : isWet ? [] : ["Land, or outside the model"];
    if (area && area.kind !== "zone" && reefs && showing.reef) {
      const here = this.near(reefs, [place.lng, place.lat]);
      const value = (area.kind === "planting" ? this.layers.planted(showing, area.name) : undefined) ?? (Number.isNaN(here) ? this.near(reefs, area.anchor) : here);
      if (!Number.isNaN(value)) lines.push(Layers.told(showing.reef, value, showing.units, showing.minus !== undefined));
    }
    if (isWet && !Number.isNaN(water[row * columns + column])) lines.push(Layers.told(showing.water, water[row * columns + column], showing.units));
    Object.assign(this.tip, { hidden: false, textContent: [...lines, `${lon.toFixed(4)}, ${lat.toFixed(4)}`].join("\n") });
    const [x, y] = [pixel.x > size.x / 2 ? pixel.x - 16 - this.tip.offsetWidth : pixel.x + 16, Math.min(pixel.y + 12, size.y - this.tip.offsetHeight - 4)];
    Object.assign(this.tip.style, { left: `${Math.max(0, x)}px`, top: `${y}px` });
  }
}
