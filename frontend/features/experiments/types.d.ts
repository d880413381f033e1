// Defined in analysis/experiments/.
import type { Verdict } from "../bounds/types.js";

export interface Figures {
  n: number;
  m: number;
  m_observed: number;
  cost: number;
  claimed_minimum: number;
  optimum: number | null;
  probability: number;
  optimum_proved?: boolean;
  verdict?: Verdict;
}

export interface TableRow {
  name: string;
  printed: Figures | null;
  example: string | null;
  computed: Figures | null;
}

export interface Point {
  kind: string;
  nodes: number;
  density: number;
  sources: number;
  tightness: number;
  seed: number;
  oracle: string;
  selector: string;
  status: string;
  ratio: number | null;
  true_ratio: number | null;
  optimum_proved: boolean;
  verdict: Verdict;
}
