import { least } from "d3-array";
import type { Day } from "../model/day";
import { type Run, spanOf, type Step, stepAt } from "../model/run";
import { formatMinute, HOUR, MINUTE } from "../model/time";

export const TITLES = {
  delay: "Report a delay",
  hold: "Hold a train",
  meet: "Pin a meet",
  cancel: "Cancel a train",
  closure: "Close a track",
  withdraw: "Withdraw an event",
  alternatives: "Alternatives",
};

/** An action as it stands in its form. Each kind reads only some of the fields. */
export interface Draft {
  kind: keyof typeof TITLES;
  /** For the event, so that applying it twice counts once. Any edit brings a new one. */
  id: string;
  train: string;
  /** From `keyOf`. For a cancellation, where the train is to end, or empty if it is not to run. */
  step: string;
  otherTrain: string;
  place: string;
  /** Empty for all. */
  track: string;
  minutes: string;
  from: string;
  until: string;
  event: string;
}

export type Wish = Partial<Draft> & Pick<Draft, "kind">;

export function newEventId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(5));
  return `desk-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export const keyOf = ({ place, visit }: Pick<Step, "visit"> & { place: { id: string } }) =>
  `${visit}:${place.id}`;

const isAhead = (day: Day, step: Step) => step.end >= (day.now ?? 0);

export function trainsFor(day: Day): Run[] {
  return [...day.runs.values()]
    .filter(({ steps }) => steps.length > 0)
    .sort((one, other) => one.id.localeCompare(other.id, undefined, { numeric: true }));
}

/** News of a delay may come late, but an order is for what lies ahead. */
export function stepsFor(day: Day, { kind, train }: Draft): Step[] {
  const steps = day.runs.get(train)?.steps ?? [];
  if (kind === "delay") return steps;
  const ahead = steps.filter((step) => isAhead(day, step));
  if (kind === "meet") return ahead.filter(({ place }) => place.tracks.length > 1);
  return kind === "cancel" ? ahead.filter(({ place }) => place.isStation) : ahead;
}

export function stepOf(day: Day, draft: Draft): Step | undefined {
  return stepsFor(day, draft).find((step) => keyOf(step) === draft.step);
}

/** The other trains that have yet to leave the draft's place, those nearest in time first. */
export function partnersFor(day: Day, draft: Draft): { run: Run; step: Step }[] {
  const ours = stepOf(day, draft);
  if (!ours) return [];
  const distance = (step: Step) =>
    Math.abs(step.start - ours.start) + (step.direction === ours.direction ? HOUR : 0);
  return [...day.runs.values()]
    .flatMap((run) => {
      const passes = run.steps.filter((step) => step.place === ours.place && isAhead(day, step));
      const step = run.id === draft.train ? undefined : least(passes, distance);
      return step ? { run, step } : [];
    })
    .sort((one, other) => distance(one.step) - distance(other.step));
}

/** Replaces each choice that is not, or no longer, on offer by the likeliest that is. */
function settle(day: Day, wished: Draft): Draft {
  const draft = { ...wished };
  const now = day.now ?? 0;
  if (!day.runs.get(draft.train)?.steps.length) {
    const trains = trainsFor(day);
    const toCome = trains.filter((run) => spanOf(run)[1] > now);
    draft.train = (least(toCome, (run) => spanOf(run)[0]) ?? trains[0])?.id ?? "";
  }
  const run = day.runs.get(draft.train);
  if (run && !stepOf(day, draft)) {
    const from =
      run.steps.find((step) => keyOf(step) === draft.step) ?? run.steps[stepAt(run, now)];
    const offered = stepsFor(day, draft);
    const later = offered.filter(({ end }) => end >= (from?.end ?? 0));
    const station = draft.kind === "delay" ? undefined : later.find(({ place }) => place.isStation);
    const step = station ?? later[0] ?? offered.at(-1);
    const cancelsAll = draft.kind === "cancel" && draft.step === "";
    draft.step = step && !cancelsAll ? keyOf(step) : "";
  }
  const partners = partnersFor(day, draft).map((partner) => partner.run.id);
  if (!partners.includes(draft.otherTrain)) draft.otherTrain = partners[0] ?? "";
  if (!day.railway.places.get(draft.place)?.tracks.includes(draft.track)) draft.track = "";
  return draft;
}

export function begin(day: Day, wish: Wish, time: number): Draft {
  const from = Math.ceil(Math.max(time, day.now ?? 0) / (5 * MINUTE)) * 5 * MINUTE;
  const places = [...day.railway.places.values()];
  const draft = settle(day, {
    id: newEventId(),
    train: "",
    step: "",
    otherTrain: "",
    place: (places.find(({ isStation }) => !isStation) ?? places[0])?.id ?? "",
    track: "",
    minutes: "5",
    from: formatMinute(from),
    until: formatMinute(from + HOUR),
    event: "",
    ...wish,
  });
  return draft.kind === "hold" ? withUsualHold(day, atNextStation(day, draft)) : draft;
}

function atNextStation(day: Day, draft: Draft): Draft {
  const from = stepOf(day, draft)?.end ?? 0;
  const station = stepsFor(day, draft).find(({ place, end }) => place.isStation && end >= from);
  return station ? { ...draft, step: keyOf(station) } : draft;
}

function withUsualHold(day: Day, draft: Draft): Draft {
  return { ...draft, until: formatMinute((stepOf(day, draft)?.end ?? 0) + 5 * MINUTE) };
}

export function edit(day: Day, draft: Draft, changes: Partial<Draft>): Draft {
  const edited = settle(day, { ...draft, ...changes, id: newEventId() });
  return draft.kind === "hold" && changes.until === undefined ? withUsualHold(day, edited) : edited;
}
