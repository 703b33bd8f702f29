import { useEffect, useState } from "preact/hooks";
import { advance, type Day } from "../model/day";
import type { Pulse, Update } from "./api";
import { follow } from "./stream";

export type Link =
  | { state: "connecting" }
  | { state: "live" }
  /** The server answers, but does not have the territory. */
  | { state: "vacant" }
  | { state: "locked"; reason: string }
  | { state: "lost"; reason: string; since: Date };

export interface Territory {
  link: Link;
  pulse?: Pulse;
  /** While the link is not live, the last that was known. */
  day?: Day;
}

function receive(before: Territory, update: Update): Territory {
  const pulse = update.pulse ?? before.pulse;
  if (!pulse?.territories.some(({ id }) => id === pulse.territory)) {
    return { link: { state: "vacant" }, pulse };
  }
  const waiting: Link = ["vacant", "locked"].includes(before.link.state)
    ? { state: "connecting" }
    : before.link;
  const link: Link = update.day ? { state: "live" } : waiting;
  return { link, pulse, day: advance(before.day, update, Date.now()) };
}

/** The live state of a territory, or with an empty id of the server's first. */
export function useTerritory(id: string): Territory {
  const [territory, setTerritory] = useState<Territory>({ link: { state: "connecting" } });
  useEffect(() => {
    setTerritory(({ pulse }) => ({ link: { state: "connecting" }, pulse }));
    return follow(id, {
      onUpdate(update) {
        setTerritory((before) => receive(before, update));
      },
      onLost(reason) {
        setTerritory((before) => {
          const since = before.link.state === "lost" ? before.link.since : new Date();
          return { ...before, link: { state: "lost", reason, since } };
        });
      },
      onLocked(reason) {
        setTerritory({ link: { state: "locked", reason } });
      },
      onPaused() {
        setTerritory((before) => ({ ...before, link: { state: "connecting" } }));
      },
    });
  }, [id]);
  return territory;
}
