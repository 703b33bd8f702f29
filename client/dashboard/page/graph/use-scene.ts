import { useMemo } from "preact/hooks";
import type { Outcome } from "../actions/trial";
import { stands } from "../model/day";
import { marksOf } from "../model/marks";
import { changedSteps } from "../model/run";
import type { Scene } from "./scene";

/** The scene, with its marks, and with a what-if drawn over it if there is one. */
export function useScene(
  parts: Omit<Scene, "marks" | "preview">,
  outcome: Outcome | undefined,
): Scene {
  const { day, axis, followed, showsSafetyTimes, theme } = parts;
  const overlay = useMemo(() => {
    const pending = outcome?.entries ?? [];
    const withdrawn = new Set(pending.map(({ supersedes }) => supersedes));
    const entries = [...day.entries, ...pending].filter(
      (entry) => stands(day, entry) && !withdrawn.has(entry.event?.id ?? ""),
    );
    const runs = outcome ? new Map([...day.runs, ...outcome.runs]) : day.runs;
    const { instructions } = outcome?.schedule ?? day.schedule;
    const events = new Set(pending.map(({ event }) => event?.id ?? ""));
    const steps = [...(outcome?.runs.values() ?? [])].flatMap((run) => [
      ...changedSteps(day.runs.get(run.id), run),
    ]);
    return {
      marks: marksOf(day.railway, runs, entries, [...day.pastInstructions, ...instructions]),
      preview: outcome && { runs: outcome.runs, steps: new Set(steps), events },
    };
  }, [day, outcome]);
  return useMemo(
    () => ({ day, axis, followed, showsSafetyTimes, theme, ...overlay }),
    [day, axis, followed, showsSafetyTimes, theme, overlay],
  );
}
