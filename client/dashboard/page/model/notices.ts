import type { Instruction } from "../server/api";
import { secondsOf, timeOf } from "./time";

/** How long an instruction stays marked if nobody acknowledges it. */
const MARK_MS = 3 * 60_000;

/** An instruction, and what is news about it. */
export interface Notice {
  /** The same for as long as it is in essence the same instruction. */
  key: string;
  instruction: Instruction;
  /** When it takes effect, and when it is over. They differ for a hold. */
  from: number;
  until: number;
  /** A dropped one is no longer advised, though its time has not come. */
  news?: {
    kind: "new" | "changed" | "dropped";
    at: number;
    /** When it first appeared, if that was news. */
    newAt?: number;
  };
}

export function toNotices(instructions: Instruction[]): Notice[] {
  const seen = new Map<string, number>();
  return instructions.map((instruction) => {
    const { kind, train, segment, otherTrain } = instruction;
    const essence = [kind, train, segment, otherTrain].join("\n");
    const count = seen.get(essence) ?? 0;
    seen.set(essence, count + 1);
    const until = timeOf(instruction.time);
    return {
      key: `${essence}\n${count}`,
      instruction,
      from: Math.max(0, until - secondsOf(instruction.wait)),
      until,
    };
  });
}

/** The instructions in time order, marked by how they differ from `before`. */
export function compareNotices(
  before: Notice[],
  instructions: Instruction[],
  now: number,
  at: number,
): Notice[] {
  const left = new Map(before.map((notice) => [notice.key, notice]));
  const notices = toNotices(instructions).map((notice): Notice => {
    const old = left.get(notice.key);
    left.delete(notice.key);
    if (!old || old.news?.kind === "dropped")
      return { ...notice, news: { kind: "new", at, newAt: at } };
    if (old.instruction.text === notice.instruction.text) return { ...notice, news: old.news };
    return { ...notice, news: { kind: "changed", ...old.news, at } };
  });
  for (const old of left.values()) {
    if (old.until < now) continue;
    notices.push(old.news?.kind === "dropped" ? old : { ...old, news: { kind: "dropped", at } });
  }
  return notices.sort((one, other) => one.from - other.from);
}

/** Without the marks that were acknowledged at `seenAt`, or have grown old by `at`. */
export function acknowledge(notices: Notice[], seenAt: number, at: number): Notice[] {
  const since = Math.max(seenAt, at - MARK_MS);
  return notices.flatMap((notice) => {
    const { news } = notice;
    if (!news || news.at <= since)
      return news?.kind === "dropped" ? [] : { ...notice, news: undefined };
    const wasSeen = news.newAt !== undefined && news.newAt <= since;
    return wasSeen ? { ...notice, news: { kind: "changed", at: news.at } } : notice;
  });
}
