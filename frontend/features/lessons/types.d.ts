// What `api/lessons` sends. It is defined in lessons/messages.py.

import type { Arc, Method, Network } from "../../types.js";

export type StepNumber = number | "end";

export interface Fact {
  kind: "fact";
  name: string;
  run: string;
  step: StepNumber;
  of: Arc | string | null;
}

export type Paragraph = (Fact | { kind: "text" | "math" | "strong"; text: string })[];

export interface Until {
  step: StepNumber | null;
  beat: 1 | 2;
  oracle: string | null;
  selector: string | null;
  rewire: boolean | null;
  improve: boolean | null;
  tab: string | null;
  paper_style: boolean | null;
}

export interface Task {
  ask: Paragraph[];
  done: Paragraph[];
  until: Until | null;
  find: Arc[];
  build: string | null;
  choices: { text: Paragraph; reply: Paragraph[]; right: boolean }[];
}

export interface Page {
  title: Paragraph;
  text: Paragraph[];
  run: string;
  step: StepNumber;
  beat: 1 | 2;
  tab: string | null;
  tool: string;
  paper_style: boolean;
  light: Arc[];
  task: Task | null;
}

export interface Lesson {
  id: string;
  title: string;
  runs: Record<string, Method & { network: string }>;
  networks: Record<string, Network>;
  pages: Page[];
}

export interface LessonEntry {
  id: string;
  title: string;
  summary: string;
  pages: number;
  own: boolean;
  faults: string[];
}
