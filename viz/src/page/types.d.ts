// What atlas.rs writes. Places are metres east and north of the grid's south-west corner.

type Point = [number, number];
type Units = "metric" | "us";

interface Classes {
  /** The lower end of each class, ascending. */
  from: number[];
  colours: string[];
}

interface Layer {
  key: string;
  title: string;
  /** One map after another, as steps from `low` in two bytes each: by plan if it is of the reefs, then by date. */
  packed: string;
  low: number;
  step: number;
  scales: Record<Units, { unit: string; factor: number; classes: Classes }>;
  /** Each planting's own figures, by plan and date; none under a plan that does not report them. */
  planted?: [string, number[][]][];
}

interface Area {
  name: string;
  kind: "reef" | "zone" | "planting";
  /** Polygons, each as its rings. */
  parts: Point[][][];
  anchor: Point;
}

interface Plan {
  /** Its place in run.json. */
  number: number;
  name: string;
  colour: string;
  plantings: { name: string; date: string }[];
  closures: { zone: string; from: string; until: string }[];
}

interface Atlas {
  columns: number;
  rows: number;
  cell_m: number;
  south_west: Point;
  cell_degrees: Point;
  extent: [Point, Point];
  /** SVG path data, with y running south, in units of `coast_m`. */
  coast: string;
  coast_m: number;
  /** A byte for each cell, from the south-west: 1 for water. */
  wet: string;
  areas: Area[];
  places: { name: string; kind: string; at: Point }[];
  dates: string[];
  plans: Plan[];
  reef_cells: number[];
  water: Layer[];
  reefs: Layer[];
}

/** What a map is to show. Plans are places in the atlas's list. */
interface Showing {
  water: Layer;
  reef?: Layer;
  plan?: number;
  /** The plan whose figures are taken away. */
  minus?: number;
  time: number;
  units: Units;
}
