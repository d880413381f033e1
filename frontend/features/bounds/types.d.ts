// Defined in analysis/bounds/messages.py.
import type { Arc, Bound } from "../../types.js";

export type Verdict = "holds" | "violated" | "says_nothing" | "unknown";

export interface Costs {
  lower_bound: number;
  optimum_without_capacities: number | null;
  optimum_without_capacities_proved: boolean;
  optimum: number | null;
  optimum_proved: boolean;
  improved: number | null;
  greedy: number | null;
  claimed_minimum: number | null;
}

export interface Assumption {
  name: string;
  statement: string;
  holds: boolean | null;
  sentence: string;
  breaches: { t: number; arc: Arc | null; sentence: string }[];
}

export interface Divergence {
  t: number | null;
  arcs: Arc[];
  costs: number[];
  unobserved: Arc[];
  sentence: string;
}

export interface BoundCheck {
  verdict: Verdict;
  exemption: string | null;
  sentence: string;
  bound: Bound | null;
  costs: Costs;
  assumptions: Assumption[];
  divergence: Divergence | null;
}

export interface SearchSpace {
  bases: number | null;
  bases_log10: number;
  feasible: number | null;
  reachable: number | null;
  reachable_feasible: number | null;
  all_feasible: boolean;
  all_reachable: boolean;
  reaches_optimum: boolean | null;
  sentence: string;
}
