import { type Day, runsOf } from "../model/day";
import { compareNotices, type Notice, toNotices } from "../model/notices";
import { type Run, runsAlike } from "../model/run";
import type { Entry, Schedule } from "../server/api";
import { type DayMeant, reasonOf, report, whatIf } from "../server/requests";
import { entryOfOverride } from "./wording";

const ALTERNATIVES = 3;

/** A schedule that could be had. */
export interface Outcome {
  /** Reporting these brings it about: the action's own, and then `overrides`. */
  entries: Entry[];
  overrides: Entry[];
  schedule: Schedule;
  /** Just the trains and the instructions that would differ. */
  runs: Map<string, Run>;
  notices: Notice[];
}

/** The answer to a what-if. */
export interface Trial {
  /** What was published when it was asked. */
  current: Schedule;
  /** The best first. */
  outcomes: Outcome[];
  soughtAlternatives: boolean;
}

const eventsOf = (entries: Entry[]) => entries.flatMap(({ event }) => event ?? []);

/** `latest` gives the day as it stands, which may change while the server works. */
export async function tryOut(
  latest: () => Day,
  entries: Entry[],
  soughtAlternatives: boolean,
): Promise<Trial> {
  const meant = latest().schedule;
  const answer = await whatIf(meant, eventsOf(entries), soughtAlternatives ? ALTERNATIVES : 0);
  const day = latest();
  const current = answer.current ?? day.schedule;
  const options = [{ schedule: answer.schedule, overrides: [] }, ...answer.alternatives];
  const outcomes = options.flatMap(({ schedule, overrides: pins }) => {
    if (!schedule) return [];
    const overrides = pins.map((pin) => entryOfOverride(day, pin));
    const runs = [...runsOf(day, schedule)].filter(
      ([id, run]) => !runsAlike(day.runs.get(id), run),
    );
    const notices = compareNotices(
      toNotices(current.instructions),
      schedule.instructions,
      day.now ?? 0,
      0,
    );
    return {
      entries: [...entries, ...overrides],
      overrides,
      schedule,
      runs: new Map(runs),
      notices: notices.filter(({ news }) => news),
    };
  });
  return { current, outcomes, soughtAlternatives };
}

/** Reports the events in turn. Safe to repeat. Several are first tried together. */
export async function apply(meant: DayMeant, entries: Entry[]): Promise<void> {
  const events = eventsOf(entries);
  if (events.length > 1) await whatIf(meant, events, 0);
  for (const [done, event] of events.entries()) {
    await report(meant, event).catch((error: unknown) => {
      const part = done > 0 ? `; the first ${done} of ${events.length} events were applied` : "";
      throw new Error(reasonOf(error) + part);
    });
  }
}
