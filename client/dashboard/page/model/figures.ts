import { Objective, type Summary } from "../server/api";
import { formatDuration, secondsOf } from "./time";

export interface Figure {
  name: string;
  objective: Objective;
  of: (summary: Summary) => number;
  format: (value: number) => string;
}

const formatCount = (count: number) => count.toLocaleString("en");

export const FIGURES: Figure[] = [
  {
    name: "Total delay",
    objective: Objective.TOTAL_DELAY,
    of: (summary) => secondsOf(summary.totalDelay),
    format: formatDuration,
  },
  {
    name: "Final delay",
    objective: Objective.FINAL_DELAY,
    of: (summary) => secondsOf(summary.finalDelay),
    format: formatDuration,
  },
  {
    name: "Delayed trains",
    objective: Objective.DELAYED_TRAINS,
    of: (summary) => summary.delayedTrains,
    format: formatCount,
  },
  {
    name: "Delayed movements",
    objective: Objective.DELAYED_MOVEMENTS,
    of: (summary) => summary.delayedMovements,
    format: formatCount,
  },
];

export function isObjective(figure: Figure, { objective }: Summary): boolean {
  return (
    figure.objective === (objective === Objective.UNSPECIFIED ? Objective.TOTAL_DELAY : objective)
  );
}
