import { Direction, type ScheduledTrain, type Train, TrainStatus } from "../server/api";
import type { Place, Railway } from "./railway";
import { formatDuration, MINUTE, secondsOf, timeOf } from "./time";

/** A movement, as timetabled or as scheduled. */
export interface Step {
  place: Place;
  /** Empty where the timetable leaves it open. */
  track: string;
  start: number;
  end: number;
  delay: number;
  direction: Direction;
  /** As an event counts it: zero where the train passes the place once. */
  visit: number;
  /** What the timetable has for a scheduled step, unless that is a leg of a diversion. */
  planned?: Step;
}

/** A train's day. */
export interface Run {
  id: string;
  /** None if it is cancelled. */
  steps: Step[];
  planned: Step[];
  status: TrainStatus;
  isExtra: boolean;
  isDiverted: boolean;
  worstDelay: number;
}

export type Lateness = "on-time" | "late" | "very-late";

export function latenessOf(delay: number): Lateness {
  return delay < MINUTE ? "on-time" : delay < 15 * MINUTE ? "late" : "very-late";
}

/** Numbers the passes of each place, first along the timetable and then along each diversion. */
function numberVisits(routes: string[][]): number[][] {
  const passes = new Map<string, number>();
  const numbers = routes.map((route) =>
    route.map((id) => passes.set(id, (passes.get(id) ?? 0) + 1).get(id) ?? 0),
  );
  return routes.map((route, r) =>
    route.map((id, i) => (passes.get(id) === 1 ? 0 : (numbers[r]?.[i] ?? 0))),
  );
}

/** `train` is the timetable's entry for it, or that of the event that added it. */
export function toRun(railway: Railway, train: Train | undefined, scheduled: ScheduledTrain): Run {
  const movements = train?.movements ?? [];
  const offers = railway.diversionsOf(scheduled.id);
  const routes = [movements, ...offers.map(({ legs }) => legs)];
  const visits = numberVisits(routes.map((route) => route.map(({ segment }) => segment)));
  let direction = train?.direction ?? Direction.ODD;
  const planned = movements.map((movement, i): Step => {
    if (movement.direction !== Direction.UNSPECIFIED) direction = movement.direction;
    const [start, end] = [timeOf(movement.start), timeOf(movement.end)];
    const place = railway.place(movement.segment);
    const visit = visits[0]?.[i] ?? 0;
    return { place, track: movement.track, start, end, delay: 0, direction, visit };
  });

  const route = 1 + offers.findIndex(({ id }) => id === scheduled.diversion?.id);
  let next = 0;
  let leg = 0;
  const steps = scheduled.movements.map((movement): Step => {
    const place = railway.place(movement.segment);
    const [start, end] = [timeOf(movement.start), timeOf(movement.end)];
    const step = { place, track: movement.track, start, end, delay: secondsOf(movement.delay) };
    if (movement.diverted) {
      const turn = routes[route]?.[leg]?.direction ?? Direction.UNSPECIFIED;
      if (turn !== Direction.UNSPECIFIED) direction = turn;
      return { ...step, direction, visit: visits[route]?.[leg++] ?? 0 };
    }
    // Passes over what a diversion bypasses.
    const isBypassed = (plan?: Step) =>
      plan && (plan.place !== place || plan.end < end - step.delay);
    while (leg > 0 && isBypassed(planned[next])) next++;
    const plan = planned[next++];
    direction = plan?.direction ?? direction;
    return { ...step, direction, visit: plan?.visit ?? 0, planned: plan };
  });
  return {
    id: scheduled.id,
    steps,
    planned,
    status: scheduled.status,
    isExtra: scheduled.extra,
    isDiverted: scheduled.diversion !== undefined,
    worstDelay: steps.reduce((worst, { delay }) => Math.max(worst, delay), 0),
  };
}

export function runsAlike(one: Run | undefined, other: Run): boolean {
  return one?.steps.length === other.steps.length && changedSteps(one, other).size === 0;
}

/** The steps of `after` that `before` does not have at the same place in its run. */
export function changedSteps(before: Run | undefined, after: Run): Set<Step> {
  return new Set(
    after.steps.filter(({ place, track, start, end }, i) => {
      const old = before?.steps[i];
      return old?.place !== place || old.track !== track || old.start !== start || old.end !== end;
    }),
  );
}

/** The steps that show where a train goes: the timetable's, if it does not run. */
export function courseOf(run: Run): Step[] {
  return run.steps.length > 0 ? run.steps : run.planned;
}

export function spanOf(run: Run): [start: number, end: number] {
  const steps = courseOf(run);
  return [steps[0]?.start ?? 0, steps.at(-1)?.end ?? 0];
}

/** The index of the step that the train is in at that time, or else of the nearest. */
export function stepAt(run: Run, time: number): number {
  const index = run.steps.findIndex(({ end }) => end > time);
  return index < 0 ? run.steps.length - 1 : index;
}

/** "Ashby → Cray". A connection "Ashby - Birch" at an end counts as its far station. */
export function journeyOf(run: Run): string {
  const places = courseOf(run).map(({ place }) => place);
  const endOf = (outer?: Place, inner?: Place) => {
    const parts = outer && !outer.isStation ? outer.name.split(/ [-–] /) : [];
    const beyond = parts.filter((part) => part !== inner?.name);
    return (parts.length === 2 && beyond.length === 1 ? beyond[0] : outer?.name) ?? "";
  };
  return `${endOf(places[0], places[1])} → ${endOf(places.at(-1), places.at(-2))}`;
}

/** "cancelled", "diverted" and the like, or nothing for a train that just runs. */
export function conditionOf(run: Run): string {
  if (run.status === TrainStatus.CANCELLED) return "cancelled";
  if (run.status === TrainStatus.STRANDED) return "stranded";
  if (run.status === TrainStatus.CUT_SHORT) return "cut short";
  return run.isDiverted ? "diverted" : run.isExtra ? "extra" : "";
}

export function formatDelay(delay: number): string {
  return delay === 0 ? "on time" : `+${formatDuration(delay)}`;
}
