// An atlas's layers: their values, their colours and their keys.
/* global element, figure, signed */
/* exported Layers */

/** From losses to gains: ColorBrewer's purple and orange, which colour-blind readers can tell apart. */
const DIVERGING = ["#542788", "#8073ac", "#b2abd2", "#d8daeb", "#ffffff", "#fee0b6", "#fdb863", "#e08214", "#b35806"];

/** @param {string} base64 @returns {Uint8Array<ArrayBuffer>} */
function unpack(base64) {
  return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
}

class Layers {
  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.atlas = atlas;
    this.wet = unpack(atlas.wet);
    this.wetCells = [...this.wet.keys()].filter((cell) => this.wet[cell]);
    /** @type {Map<Layer, DataView>} */
    this.steps = new Map();
    /** @type {Map<string, Classes>} */
    this.differences = new Map();
  }

  /** One of a layer's maps, with NaN in the cells that it lacks. @param {Layer} layer @param {number[]} cells @param {number} index */
  map(layer, cells, index) {
    const steps = this.steps.get(layer) ?? new DataView(unpack(layer.packed).buffer);
    this.steps.set(layer, steps);
    const first = (index * cells.length) % (steps.byteLength / 2);
    const values = new Float32Array(this.wet.length).fill(NaN);
    cells.forEach((cell, at) => {
      const step = steps.getUint16(2 * (first + at), true);
      if (step < 65535) values[cell] = layer.low + step * layer.step;
    });
    return values;
  }

  /** @param {Showing} showing */
  water({ water, time }) {
    return this.map(water, this.wetCells, time);
  }

  /** The reefs' figures, or their difference between two plans. @param {Showing} showing */
  reefs({ reef, plan, minus, time }) {
    if (!reef || plan === undefined) return undefined;
    const of = (/** @type {number} */ which) => this.map(reef, this.atlas.reef_cells, which * this.atlas.dates.length + time);
    const [own, other] = [of(plan), minus === undefined ? undefined : of(minus)];
    return other ? own.map((value, cell) => value - other[cell]) : own;
  }

  /** The same for a planting, if it has figures of its own. @param {Showing} showing @param {string} name */
  planted({ reef, plan, minus, time }, name) {
    const plans = reef?.planted?.find(([own]) => own === name)?.[1];
    const value = plans && plan !== undefined ? plans[plan][time] - (minus === undefined ? 0 : plans[minus][time]) : NaN;
    return Number.isNaN(value) ? undefined : value;
  }

  /** The classes of the reefs, which are the same on every date. @param {Showing} showing @param {Layer} reef @returns {Classes} */
  reefClasses(showing, reef) {
    const { classes, factor } = reef.scales[showing.units];
    if (showing.minus === undefined) return classes;
    const key = [reef.key, showing.plan, showing.minus, showing.units].join();
    let known = this.differences.get(key);
    if (!known) {
      const largest = (/** @type {number} */ time) => this.reefs({ ...showing, time })?.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0) ?? 0;
      const most = factor * Math.max(...this.atlas.dates.map((_, time) => largest(time))) || 1;
      const ladder = [-3, -2, -1, 0].flatMap((power) => [1, 3].map((lead) => lead * 10 ** (power + Math.floor(Math.log10(most)))));
      const ends = ladder.filter((end) => end < 0.7 * most).slice(-4);
      known = { from: [-Infinity, ...ends.map((end) => -end).reverse(), ...ends], colours: DIVERGING };
      this.differences.set(key, known);
    }
    return known;
  }

  /** Which class holds a value. @param {Classes} classes @param {number} value */
  static place({ from }, value) {
    let at = from.length - 1;
    while (at > 0 && value < from[at]) at -= 1;
    return at;
  }

  /** A value with its title and unit. @param {Layer} layer @param {number} value @param {Units} units @param {boolean} [isChange] */
  static told(layer, value, units, isChange = false) {
    const { factor, unit } = layer.scales[units];
    return `${layer.title}: ${(isChange ? signed : figure)(value * factor)} ${unit}`.trim();
  }

  /** The keys to what is showing. @param {Showing} showing @returns {HTMLElement[]} */
  keys(showing) {
    const key = (/** @type {Layer} */ layer, /** @type {Classes} */ { from, colours }, prefix = "") => {
      const swatches = colours.map((colour) => {
        const swatch = element("i");
        swatch.style.background = colour;
        return swatch;
      });
      const ends = from.map((end) => element("span", {}, Number.isFinite(end) ? figure(end) : ""));
      const title = [prefix + (prefix ? layer.title.toLowerCase() : layer.title), layer.scales[showing.units].unit].filter(Boolean).join(", ");
      return element("div", { className: "legend" }, title, element("div", {}, ...swatches), element("div", {}, ...ends));
    };
    const { reef, water, units, minus } = showing;
    const reefs = reef ? [key(reef, this.reefClasses(showing, reef), minus === undefined ? "" : "The difference in ")] : [];
    return [...reefs, key(water, water.scales[units].classes)];
  }
}
