// The debugger's answers, as defined in analysis/messages.py.

import type { Arc, Candidate, Failure } from "../../types.js";

export type Standing =
  | "waiting"
  | "unreached"
  | "other_island"
  | "loop"
  | "candidate"
  | "refused"
  | "unknown"
  | "selected"
  | "closed"
  | "opposite"
  | "unusable";

export interface WhyQuestion {
  t: number;
  arc: Arc;
  exact?: boolean;
  taken?: Arc[];
}

export type Evidence = Record<
  "loop" | "path" | "bottleneck" | "witness" | "lines" | "nodes",
  string[]
>;

export interface Term {
  line: string;
  cost: number;
  capacity: number | null;
  before: number;
  after: number;
  marginal: number;
}

export interface Why {
  t: number;
  arc: Arc;
  standing: Standing;
  sentence: string;
  evidence: Evidence;
  candidate: Candidate | null;
  terms: Term[];
  winner: Arc | null;
  lost: string | null;
  tied: boolean;
  completion: { outcome: Candidate["outcome"]; sentence: string } | null;
}

export interface Span {
  t: number;
  standing: Standing;
  code: string;
}

export interface History {
  steps: number;
  arcs: { arc: Arc; spans: Span[] }[];
  failure: Failure | null;
}

export interface Finding {
  t: number;
  arc: Arc;
  reason: string;
}

export interface Audit {
  event: "audit";
  feasible: boolean | null;
  false_accepts: Finding[];
  false_rejects: Finding[];
  unknown: Finding[];
  first_disagreement: number | null;
  fatal: Finding | null;
  alternatives: Arc[];
  sentence: string;
}
