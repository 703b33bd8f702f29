import type {
  Comparison,
  DayStart,
  Entry,
  Instruction,
  Schedule,
  Train,
  Update,
} from "../server/api";
import { acknowledge, compareNotices, type Notice, toNotices } from "./notices";
import { Railway } from "./railway";
import { type Run, toRun } from "./run";
import { timeOf } from "./time";

const MOST_POSITIONS = 200;
const MOST_PAST_HOLDS = 2000;

/** A territory's day at one revision. It is never changed, and shares what it can with the next. */
export interface Day {
  /** Tells this day from another, across reconnections. */
  key: string;
  railway: Railway;
  /** The timetable's trains, and the extra ones. */
  trains: Map<string, Train>;
  runs: Map<string, Run>;
  /** Without its trains. */
  schedule: Schedule;
  now?: number;
  /** In the order of the log. */
  entries: Entry[];
  /** The ids of the events that no longer stand. */
  superseded: Set<string>;
  notices: Notice[];
  /** Those whose time has come while the page was open. They explain later delays. */
  pastInstructions: Instruction[];
  comparison?: Comparison;
}

function begin(before: Day | undefined, start: DayStart, schedule: Schedule): Day {
  const { key, timetable } = start;
  const same = before?.key === key ? before : undefined;
  return {
    key,
    // A preview that is open refers to its places.
    railway: same?.railway ?? new Railway(start),
    trains: new Map(timetable?.trains.map((train) => [train.id, train])),
    runs: new Map(),
    schedule,
    entries: [],
    superseded: new Set(),
    notices: same?.notices ?? toNotices(schedule.instructions),
    pastInstructions: same?.pastInstructions ?? [],
  };
}

/** The log's wording, without seconds that are zero and without ids that the page does not show. */
function reworded(entry: Entry): Entry {
  const kind = entry.event?.kind;
  let text = entry.text.replace(/\b((?:at|from|until) \d+:\d\d):00\b/g, "$1");
  if (entry.event?.replaces) text = text.replace(` (revises ${entry.event.replaces})`, "");
  const startsWithName =
    kind?.case === "closure"
      ? !kind.value.track
      : kind?.case !== "hold" && kind?.case !== "extraTrain";
  return { ...entry, text: startsWithName ? text : text.charAt(0).toUpperCase() + text.slice(1) };
}

function takeEvents(day: Day, news: Entry[]): Day {
  const trains = new Map(day.trains);
  const superseded = new Set(day.superseded);
  for (const { event, supersedes } of news) {
    if (supersedes) superseded.add(supersedes);
    if (event?.kind.case === "extraTrain") trains.set(event.kind.value.id, event.kind.value);
  }
  const all = [...day.entries, ...news.map(reworded)];
  let surplus = all.filter(isPosition).length - MOST_POSITIONS;
  const entries = all.filter((entry) => !isPosition(entry) || surplus-- <= 0);
  return { ...day, trains, superseded, entries };
}

function takeSchedule(day: Day, schedule: Schedule, at: number): Day {
  const now = schedule.now ? timeOf(schedule.now) : undefined;
  const before = acknowledge(day.notices, 0, at);
  const notices = compareNotices(before, schedule.instructions, now ?? 0, at);
  const kept = new Set(notices.map(({ key }) => key));
  const done = before.filter(({ key, news }) => !kept.has(key) && news?.kind !== "dropped");
  const past = [...day.pastInstructions, ...done.map(({ instruction }) => instruction)];
  return {
    ...day,
    runs: new Map([...day.runs, ...runsOf(day, schedule)]),
    schedule: { ...schedule, trains: [] },
    now,
    notices,
    pastInstructions: past.slice(-MOST_PAST_HOLDS),
  };
}

/** The day after an update that came at `at`, in milliseconds of real time. */
export function advance(before: Day | undefined, update: Update, at: number): Day | undefined {
  let day = update.day && update.schedule ? begin(before, update.day, update.schedule) : before;
  if (!day) return undefined;
  if (update.events.length > 0) day = takeEvents(day, update.events);
  if (update.schedule) day = takeSchedule(day, update.schedule, at);
  return update.comparison ? { ...day, comparison: update.comparison } : day;
}

export function runsOf({ railway, trains }: Day, schedule: Schedule): Map<string, Run> {
  return new Map(
    schedule.trains.map((train) => [train.id, toRun(railway, trains.get(train.id), train)]),
  );
}

export function isPosition({ event }: Entry): boolean {
  return event?.kind.case === "position";
}

/** Whether the event counts, and so can be withdrawn. */
export function stands(day: Day, { event }: Entry): boolean {
  return event !== undefined && event.kind.case !== "withdrawal" && !day.superseded.has(event.id);
}

export function entryOf(day: Day, id: string): Entry | undefined {
  return id ? day.entries.find(({ event }) => event?.id === id) : undefined;
}
