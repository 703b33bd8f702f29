// Events in the making, each with the sentence that the dispatcher confirms.

import { create, type MessageInitShape } from "@bufbuild/protobuf";
import { type Day, entryOf } from "../model/day";
import { formatDuration, formatTime, HOUR, MINUTE, parseTime } from "../model/time";
import { type Entry, EntrySchema, type Event, type EventSchema } from "../server/api";
import { type Draft, newEventId, partnersFor, stepOf } from "./draft";

type Kind = NonNullable<MessageInitShape<typeof EventSchema>["kind"]>;

function readTime(field: string, text: string): number {
  const time = parseTime(text);
  if (time === undefined) throw new Error(`${field}: "${text}" is not a time; write it like 08:30`);
  return time;
}

function readEnd(text: string, after: number, what: string): number {
  const time = readTime("Until", text);
  if (time > after) return time;
  const hint =
    after - time > 12 * HOUR ? `; after midnight, write ${formatTime(time + 24 * HOUR)}` : "";
  throw new Error(`Until: ${formatTime(time)} is not after ${what}, ${formatTime(after)}${hint}`);
}

function readMinutes(text: string): number {
  const minutes = /^\+?(\d{1,6}(?:[.,]\d{1,2})?) ?(?:m|min)?$/i.exec(text.trim())?.[1];
  const seconds = Math.round(Number(minutes?.replace(",", ".")) * MINUTE);
  if (seconds > 0) return seconds;
  throw new Error(`Minutes: "${text}" is not a number above zero; write it like 12 or 2.5`);
}

function closure(day: Day, draft: Draft): [Kind, string] {
  const place = day.railway.place(draft.place);
  const start = readTime("From", draft.from);
  const now = day.now ?? 0;
  const end =
    start < now ? readEnd(draft.until, now, "now") : readEnd(draft.until, start, "the start");
  const [from, until] = [formatTime(start), formatTime(end)];
  const what = draft.track ? `Track ${draft.track} of ${place.name}` : place.name;
  return [
    { case: "closure", value: { segment: place.id, track: draft.track, from, until } },
    `${what} is closed from ${from} until ${until}`,
  ];
}

function ofTrain(day: Day, draft: Draft): [Kind, string] {
  const { train } = draft;
  if (draft.kind === "cancel" && draft.step === "") {
    return [{ case: "cancellation", value: { train } }, `${train} is cancelled`];
  }
  const step = stepOf(day, draft);
  if (!step) throw new Error(`${train} has no such place ahead of it`);
  const { place, visit } = step;
  const at = { train, segment: place.id, visit };
  if (draft.kind === "delay") {
    const seconds = readMinutes(draft.minutes);
    const extent = { case: "duration" as const, value: { seconds: BigInt(seconds) } };
    const text = `${train} needs ${formatDuration(seconds)} longer in ${place.name}`;
    return [{ case: "disturbance", value: { ...at, extent } }, text];
  }
  if (draft.kind === "hold") {
    const until = formatTime(
      readEnd(draft.until, step.planned?.end ?? step.start, "its timetabled departure"),
    );
    return [
      { case: "hold", value: { ...at, until } },
      `Hold ${train} at ${place.name} until ${until}`,
    ];
  }
  if (draft.kind === "cancel") {
    const value = { train, lastSegment: place.id, visit };
    return [{ case: "cancellation", value }, `${train} is cut short at ${place.name}`];
  }
  const other = partnersFor(day, draft).find(({ run }) => run.id === draft.otherTrain);
  if (!other) throw new Error(`No such train has yet to pass ${place.name}`);
  const value = { ...at, otherTrain: other.run.id, otherVisit: other.step.visit };
  return [{ case: "pinMeet", value }, `${train} meets ${other.run.id} at ${place.name}`];
}

function withdrawal(day: Day, { event }: Draft): [Kind, string] {
  return [
    { case: "withdrawal", value: { event } },
    `Withdraw: ${entryOf(day, event)?.text ?? event}`,
  ];
}

/** The draft's event, if it has one. Throws an Error that names the field at fault. */
export function entriesOf(day: Day, draft: Draft): Entry[] {
  if (draft.kind === "alternatives") return [];
  const describe =
    draft.kind === "closure" ? closure : draft.kind === "withdraw" ? withdrawal : ofTrain;
  const [kind, text] = describe(day, draft);
  const supersedes = draft.kind === "withdraw" ? draft.event : "";
  return [create(EntrySchema, { event: { id: draft.id, kind }, text, supersedes })];
}

/** One of the pins that bring an alternative about. */
export function entryOfOverride(day: Day, event: Event): Entry {
  const pin = event.kind.case === "pinOrder" ? event.kind.value : undefined;
  const text = pin
    ? `${pin.first} goes before ${pin.second} in ${day.railway.place(pin.segment).name}`
    : "An override";
  return create(EntrySchema, { event: { ...event, id: newEventId() }, text });
}
