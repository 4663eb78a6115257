// The JSON of the API, which openapi.json explains, and what the page saves.
import type { View } from "../../plan/diagram/web/types.js";
export type { View };

export type Upload = { name: string; data?: string; text?: string };
export type Setting = { name: string; value: string };
export type Problem = { file: Upload; canal?: Upload; settings?: Setting[]; start?: Upload; keep?: Upload };

export type Section = { heading: string; lines: string[] };

export type Result = {
  status: "optimal" | "feasible" | "infeasible" | "unknown";
  objective: "waiting" | "completion" | "makespan" | "lateness";
  value?: number;
  bound?: number;
  /** Only a run that has ended has these two. */
  evidence?: "certificate" | "exact" | "guarantee" | "highs";
  stopped?: "finished" | "time-limit" | "gap" | "interrupted" | "memory-limit";
  seconds: number;
  origin?: number;
  plan?: Upload;
  loosened?: boolean;
  reasons?: Section[];
  report?: Section[];
  notes?: string[];
};

export type BadCell = { row: number; column: number; cause: string };
export type Job = { id: string; priority: number; row?: number };

export type Reading = {
  kind: "list" | "instance" | "displib";
  noun: string;
  error?: string;
  problems?: BadCell[];
  notes?: string[];
  cells?: string[][];
  header?: number;
  title?: string;
  jobs?: Job[];
  places?: string[];
  begins?: string;
  usual?: Record<string, string | undefined>;
  commands?: Record<"solve" | "check" | "verify", string>;
  view?: View;
};

export type Change = { kind: string } & Record<string, unknown>;
export type Edited = { problem: Problem; title: string };
export type RunEvent = { event: "started" | "progress" | "result" | "failed"; run?: string; result?: Result; view?: View; certificate?: Upload; error?: string };

export type Example = { title: string; about: string; problem: Problem };
export type Start = { examples: Example[]; given?: Problem; source?: string; limits: { fileBytes: number; seconds: number } };
export type Label = { id: string; title: string; source?: string; revision: number; saved: string };

/** A problem as it was after an edit, and its best result. */
export type Step = Edited & { result?: Result };
export type History = { steps: Step[]; at: number };

export type Field = {
  name: string;
  label: string;
  value?: string;
  hint?: string;
  placeholder?: string;
  required?: boolean;
  type?: "number" | "checkbox" | "file" | "lines";
  range?: [number, number];
  /** Values and their labels. */
  choices?: string[][];
};
