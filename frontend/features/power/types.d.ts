// The answer of `api/ac`, defined in analysis/ac.py.

export interface LoadFlow {
  status: "solved" | "unfed" | "no_convergence" | "missing_data";
  loss_kw: number | null;
  lowest_voltage: number | null;
  lowest_node: string | null;
  voltages: Record<string, number>;
  sentence: string;
}

export interface AcCheck {
  given: LoadFlow;
  result: LoadFlow | null;
  notes: string[];
  sentence: string;
}

/** A row of the table, and a line of the profile. */
export interface Configuration {
  key: "file" | "run" | "optimum";
  name: string;
  flow: LoadFlow;
}
