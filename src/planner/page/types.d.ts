// What passes between the page and src/planner/.

/** In longitude and latitude. Each polygon is its edge, and then its holes. */
type Shape = { at: Point; area: string } | { polygons: Point[][][] };

/** Quantities are text with their units, as in a scenario. */
type Action =
  | { kind: "plant"; name: string; shape: Shape; material: string; amount: string; date: string; cost?: string }
  | { kind: "close"; name: string; shape: Shape; from: string; until: string };

interface DrawnPlan {
  name: string;
  actions: Action[];
}

interface Price {
  error?: string;
  area_m2?: number | null;
  volume_m3?: number | null;
  cost_usd?: number | null;
  warnings?: string[];
}

interface BayFacts {
  name: string;
  /** Tells this scenario from any other. */
  key: string;
  start: string;
  end: string;
  own_plans: string[];
  replicates: number;
  most_bytes: number;
  atlas: Atlas;
}

type SummaryRow = { plan: string; metric: string } & Record<"mean" | "low" | "high" | "change" | "change_low" | "change_high" | "chance_of_gain", number | null>;

interface Status {
  state?: "idle" | "running" | "done" | "cancelled" | "failed";
  error?: string;
  stage?: string;
  share?: number;
  /** Each plan's change in market oysters at the end and on average, and in the oysters landed. */
  first?: { plan: string; change: number[]; replicates: number }[];
  outcome?: { error?: string; summary?: SummaryRow[]; limits?: string[]; warnings?: string[]; out?: string } | null;
}
