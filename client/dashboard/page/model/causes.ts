import { type Day, entryOf } from "./day";
import type { Marks } from "./marks";
import type { Run, Step } from "./run";
import { formatDuration } from "./time";

const MOST_CAUSES = 3;

/** Where the train lost most time up to that step, if nothing says why. */
function greatestLoss(steps: Step[]): string[] {
  const losses = steps.map((step, i) => ({ step, loss: step.delay - (steps[i - 1]?.delay ?? 0) }));
  const [worst] = losses.sort((one, other) => other.loss - one.loss);
  return worst ? [`Loses ${formatDuration(worst.loss)} in ${worst.step.place.name}`] : [];
}

/** Why a train is late in one of its steps, as sentences with the root cause first. */
export function causesOf(day: Day, marks: Marks, run: Run, step: Step): string[] {
  if (step.delay === 0) return [];
  let steps = run.steps.slice(0, run.steps.indexOf(step) + 1);
  steps = steps.slice(steps.map(({ delay }) => delay).lastIndexOf(0) + 1);
  const roots: string[] = [];
  const holds: string[] = [];
  if (steps.some(({ planned }) => !planned)) {
    const advice = [...day.schedule.instructions, ...day.pastInstructions];
    const divert = advice.find(({ train, diversion }) => train === run.id && diversion);
    roots.push(divert?.text ?? "Takes a diversion");
  }
  for (const earlier of steps) {
    for (const flag of marks.flags) {
      if (flag.step !== earlier) continue;
      if (flag.kind === "disturbance") roots.push(flag.text);
      if (flag.kind !== "hold") continue;
      holds.push(flag.text);
      const root = entryOf(day, flag.cause);
      if (root) roots.push(root.text);
    }
    for (const { kind, place, from, until, text } of marks.zones) {
      const isIn = place === earlier.place && from < earlier.end && earlier.start < until;
      if (kind === "restriction" && isIn) roots.push(text);
    }
  }
  const causes = [...new Set(roots)].slice(0, MOST_CAUSES).concat(holds.slice(-2));
  return causes.length > 0 ? causes : greatestLoss(steps);
}
