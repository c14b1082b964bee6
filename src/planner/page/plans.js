// The plans on the page: what is kept of them, and the card on which each action is edited.
/* global element, figure */
/* exported ask, Plans, actionCard, priceWords */

const MATERIALS = [["limestone", "Limestone"], ["concrete", "Concrete"], ["shell", "Recycled shell"], ["fossil-shell", "Fossil shell"]];

/**
 * Asks the program. With a `body` it is a POST. A failure of any kind is an answer with an `error`.
 * @param {string} path @param {object} [body] @returns {Promise<any>}
 */
async function ask(path, body) {
  const json = { body: JSON.stringify(body), headers: { "content-type": "application/json" } };
  try {
    return await (await fetch(`/api/${path}`, body && { method: "POST", ...(body instanceof Blob ? { body } : json) })).json();
  } catch {
    return { error: "The program does not answer. Start `spatfall serve` again; your plans are kept in this browser." };
  }
}

/** The plans, which the browser keeps from one visit to the next. */
class Plans {
  /** @param {string} key */
  constructor(key) {
    this.key = `spatfall ${key}`;
    /** @type {DrawnPlan[]} */
    this.all = [{ name: "Plan 1", actions: [] }];
    try {
      this.all = JSON.parse(localStorage.getItem(this.key) ?? "null") ?? this.all;
    } catch {
      // A browser that keeps nothing starts with one empty plan.
    }
    this.place = 0;
    /** @type {WeakMap<Action, Price>} */
    this.prices = new WeakMap();
  }

  get current() {
    return this.all[this.place];
  }

  /** Whether the browser would keep them. */
  keep() {
    try {
      localStorage.setItem(this.key, JSON.stringify(this.all));
      return true;
    } catch {
      return false;
    }
  }

  /** The first of "Stem 1", "Stem 2" and so on that nothing has. @param {string} stem */
  freeName(stem) {
    const taken = this.all.flatMap((plan) => [plan, ...plan.actions]).map(({ name }) => name);
    let number = 1;
    while (taken.includes(`${stem} ${number}`)) number += 1;
    return `${stem} ${number}`;
  }

  /** Has an action checked and priced. An answer for what it no longer says is dropped. @param {Action} action */
  async price(action) {
    const asked = JSON.stringify(action);
    this.prices.delete(action);
    const price = await ask("price", action);
    if (asked === JSON.stringify(action)) this.prices.set(action, price);
  }
}

/** @param {Price | undefined} price @param {Units} units */
function priceWords(price, units) {
  if (!price || price.error) return price?.error ?? "Checking…";
  const { area_m2, volume_m3, cost_usd, warnings = [] } = price;
  const [m2, m3] = [area_m2 ?? 0, volume_m3 ?? 0];
  const size = units === "us" ? `${figure(m3 / 0.764555)} yd³ on ${figure(m2 / 4046.86)} acres` : `${figure(m3)} m³ on ${figure(m2 / 1e4)} ha`;
  return [...(typeof cost_usd === "number" ? [`$${Math.round(cost_usd).toLocaleString("en-US")} for ${size}.`] : []), ...warnings].join(" ");
}

/**
 * The fields of one action. Each change is made in it at once.
 * @param {Action} action @param {BayFacts} bay @param {{ changed: () => void, removed: () => void }} tell
 */
function actionCard(action, bay, { changed, removed }) {
  /** @param {string} label @param {HTMLInputElement | HTMLSelectElement} input @param {string} value @param {(value: string) => void} take */
  const field = (label, input, value, take) => {
    input.value = value;
    input.addEventListener("change", () => {
      if (input instanceof HTMLInputElement && input.type === "number" && !input.value) input.value = value;
      take(input.value.trim());
      changed();
    });
    return element("label", { className: "field" }, label, input);
  };
  const date = () => element("input", { type: "date", min: bay.start, max: bay.end });
  const { shape } = action;
  const fields = [field("Name", element("input", { maxLength: 80 }), action.name, (name) => (action.name = name))];
  if ("at" in shape) {
    fields.push(field("Area", element("input"), shape.area, (area) => (shape.area = area)));
    ["Longitude", "Latitude"].forEach((label, axis) => {
      fields.push(field(label, element("input", { type: "number", step: "any" }), String(shape.at[axis]), (value) => (shape.at[axis] = Number(value))));
    });
  }
  if (action.kind === "plant") {
    const materials = element("select", {}, ...MATERIALS.map(([value, words]) => element("option", { value }, words)));
    fields.push(
      field("Material", materials, action.material, (material) => (action.material = material)),
      field("Dose", element("input"), action.amount, (amount) => (action.amount = amount)),
      field("Date", date(), action.date, (value) => (action.date = value)),
      field("Price, if not the usual", element("input", { placeholder: "120 usd/yd3" }), action.cost ?? "", (cost) => (action.cost = cost || undefined)),
    );
  } else {
    fields.push(field("From", date(), action.from, (from) => (action.from = from)), field("Until", date(), action.until, (until) => (action.until = until)));
  }
  const remove = element("button", { type: "button", onclick: removed }, "Remove");
  return element("fieldset", {}, element("legend", {}, action.kind === "plant" ? "Planting" : "Closure"), ...fields, element("p", { role: "status" }), remove);
}
