import { type Entry, HoldReason, type Instruction, InstructionKind } from "../server/api";
import type { Place, Railway } from "./railway";
import { formatDelay, type Run, type Step } from "./run";
import { formatMinute, secondsOf, timeOf } from "./time";

/** A span of time in which a place, or one track of it, cannot be used as usual. */
export interface Zone {
  kind: "closure" | "restriction";
  place: Place;
  track: string;
  from: number;
  until: number;
  label: string;
  text: string;
  event: string;
}

/** Something to say of one step of a train. */
export type Flag = { run: Run; step: Step; label: string; text: string } & (
  | { kind: "disturbance" | "override"; event: string }
  | { kind: "hold"; from: number; until: number; beforeStart: boolean; cause: string }
  | { kind: "moved-meet"; time: number; was: { place: Place; time: number } | undefined }
);

export interface Marks {
  zones: Zone[];
  flags: Flag[];
}

function zoneOf(railway: Railway, { event, text }: Entry): Zone[] {
  if (event?.kind.case !== "closure" && event?.kind.case !== "speedRestriction") return [];
  const { segment, from, until } = event.kind.value;
  const place = railway.place(segment);
  const zone = { place, from: timeOf(from), until: timeOf(until), text, event: event.id };
  if (event.kind.case === "closure") {
    const track = place.tracks.length > 1 ? event.kind.value.track : "";
    return [{ ...zone, kind: "closure", track, label: track ? `Track ${track} closed` : "Closed" }];
  }
  const { extent } = event.kind.value;
  const label = extent.case === "speedKmh" ? `${extent.value} km/h` : "Slow";
  return [{ ...zone, kind: "restriction", track: "", label }];
}

function flagOfEvent(runs: Map<string, Run>, { event, text }: Entry): Flag[] {
  const flag = (
    kind: "disturbance" | "override",
    label: string,
    at: { train: string; segment: string; visit: number },
  ): Flag[] => {
    const run = runs.get(at.train);
    const step = run?.steps.find(
      ({ place, visit }) => place.id === at.segment && visit === at.visit,
    );
    return run && step ? [{ kind, label, run, step, text, event: event?.id ?? "" }] : [];
  };
  switch (event?.kind.case) {
    case "disturbance": {
      const { extent } = event.kind.value;
      const label =
        extent.case === "until"
          ? `until ${formatMinute(timeOf(extent.value))}`
          : formatDelay(secondsOf(extent.value));
      return flag("disturbance", label, event.kind.value);
    }
    case "hold":
      return flag("override", "Held", event.kind.value);
    case "pinMeet":
      return flag("override", "Meet pinned", event.kind.value);
    case "pinTrack":
      return flag("override", "Track pinned", event.kind.value);
    case "pinOrder": {
      const { first, segment, firstVisit } = event.kind.value;
      return flag("override", "Goes first", { train: first, segment, visit: firstVisit });
    }
    default:
      return [];
  }
}

function timetabledMeet(one: Run, other: Run | undefined, segment: string) {
  for (const ours of one.planned.filter(({ place }) => place.id === segment)) {
    const theirs = other?.planned.find(
      ({ place, start, end }) => place === ours.place && start <= ours.end && end >= ours.start,
    );
    if (theirs) return { place: ours.place, time: Math.max(ours.start, theirs.start) };
  }
  return undefined;
}

function flagsOfInstruction(runs: Map<string, Run>, instruction: Instruction): Flag[] {
  const { kind, segment, text } = instruction;
  const beforeStart = kind === InstructionKind.START_LATE;
  if (kind !== InstructionKind.HOLD && !beforeStart) return [];
  const until = timeOf(instruction.time);
  const run = runs.get(instruction.train);
  // A hold that is past may have ended at another time than advised.
  const distance = (step: Step) => Math.abs((beforeStart ? step.start : step.end) - until);
  const step = run?.steps
    .filter(({ place }) => place.id === segment)
    .sort((one, other) => distance(one) - distance(other))[0];
  if (!run || !step) return [];
  const from = until - secondsOf(instruction.wait);
  const cause = instruction.causeEvent;
  const flags: Flag[] = [
    { kind: "hold", run, step, label: "", text, from, until, beforeStart, cause },
  ];
  if (instruction.reason === HoldReason.MEET && instruction.timetabledMeet) {
    const other = runs.get(instruction.otherTrain);
    const theirs = other?.steps.find(({ place, end }) => place === step.place && end >= step.start);
    const time = Math.min(Math.max(step.start, theirs?.start ?? until), step.end);
    const was = timetabledMeet(run, other, instruction.timetabledMeet);
    flags.push({ kind: "moved-meet", run, step, label: "", text, time, was });
  }
  return flags;
}

/** What the graph shows of the events that stand, and of the instructions. */
export function marksOf(
  railway: Railway,
  runs: Map<string, Run>,
  entries: Entry[],
  instructions: Instruction[],
): Marks {
  return {
    zones: entries.flatMap((entry) => zoneOf(railway, entry)),
    flags: [
      ...instructions.flatMap((instruction) => flagsOfInstruction(runs, instruction)),
      ...entries.flatMap((entry) => flagOfEvent(runs, entry)),
    ],
  };
}
