// Numbers, dates and elements, for every page.
/* exported figure, signed, longDate, element, found */

/** Three figures, as the rest of a report has them. @param {number} value @returns {string} */
function figure(value) {
  const size = Math.abs(Number(value.toPrecision(3)));
  /** @type {[number, string][]} */
  const scales = [[1e12, " trillion"], [1e9, " billion"], [1e6, " million"], [0, ""]];
  const [scale, word] = scales.find(([least]) => size >= least) ?? [0, ""];
  const digits = size > 0 && size < 1e-4 ? size.toExponential(0) : (size / (scale || 1)).toLocaleString("en-US", { maximumSignificantDigits: 3 });
  return (value < 0 && size > 0 ? "−" : "") + digits + word;
}

/** @param {number} value @returns {string} */
function signed(value) {
  return (value > 0 ? "+" : "") + figure(value);
}

/** @param {string} iso @returns {string} */
function longDate(iso) {
  return new Date(iso).toLocaleDateString("en-GB", { day: "numeric", month: "long", year: "numeric", timeZone: "UTC" });
}

/**
 * A new element. Its text is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} [properties] @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * The element that a page is known to have.
 * @template {Element} Kind
 * @param {string} selector @param {new () => Kind} kind @param {ParentNode} [within] @returns {Kind}
 */
function found(selector, kind, within = document) {
  const match = within.querySelector(selector);
  if (!(match instanceof kind)) throw new Error(`the page has no ${selector}`);
  return match;
}
