import type { Day } from "../model/day";
import type { Flag, Marks, Zone } from "../model/marks";
import type { Place } from "../model/railway";
import type { Run, Step } from "../model/run";
import type { Axis } from "../server/api";

/** All that the graph shows. */
export interface Scene {
  day: Day;
  axis: Axis;
  /** Those of the what-if, while there is one. */
  marks: Marks;
  /** The trains that a what-if changes, those of their steps that it does, and its events' ids. */
  preview?: { runs: Map<string, Run>; steps: Set<Step>; events: Set<string> };
  followed?: string;
  showsSafetyTimes: boolean;
  theme: string;
}

/** What is under the pointer. */
export type Target =
  /** `falls` if its line runs down the graph there. */
  | { kind: "train"; run: Run; step: Step; isPreview: boolean; falls: boolean }
  | { kind: "mark"; mark: Zone | Flag }
  /** On its name, or else on empty paper. */
  | { kind: "place"; place: Place; time?: number };
