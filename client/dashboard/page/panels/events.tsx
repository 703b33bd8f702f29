import { useState } from "preact/hooks";
import { type Day, isPosition, stands } from "../model/day";
import { formatMinute, timeOf } from "../model/time";
import type { Entry } from "../server/api";
import { LongList } from "./long-list";

/** The newest first. A withdrawal shows on the event that it withdrew. */
export function Events({ day, onWithdraw }: { day: Day; onWithdraw?: (id: string) => void }) {
  const [showsPositions, setShowsPositions] = useState(false);
  const isWithdrawal = ({ event }: Entry) => event?.kind.case === "withdrawal";
  const withdrawn = new Set(day.entries.filter(isWithdrawal).map(({ supersedes }) => supersedes));
  const entries = day.entries.filter(
    (entry) => !isWithdrawal(entry) && (showsPositions || !isPosition(entry)),
  );
  const row = (entry: Entry) => {
    const { id = "", time } = entry.event ?? {};
    const { text } = entry;
    const isStanding = stands(day, entry);
    return (
      <li key={id} class={isStanding ? "row" : "row dropped"}>
        <time>{time ? formatMinute(timeOf(time)) : "–"}</time>
        <span class="text" title={`Event ${id}`}>
          {text}
          {entry.sentBy && <span class="muted"> · {entry.sentBy}</span>}
        </span>
        {!isStanding && <span class="chip">{withdrawn.has(id) ? "withdrawn" : "revised"}</span>}
        {isStanding && onWithdraw && (
          <button
            class="quiet link"
            aria-label={`Withdraw: ${text}`}
            onClick={() => onWithdraw(id)}
          >
            Withdraw
          </button>
        )}
      </li>
    );
  };
  return (
    <>
      <LongList
        items={entries.reverse()}
        row={row}
        whenEmpty="No disturbance, closure or override today."
      />
      {day.entries.some(isPosition) && (
        <label class="option">
          <input
            type="checkbox"
            checked={showsPositions}
            onChange={() => setShowsPositions(!showsPositions)}
          />
          With the latest position reports
        </label>
      )}
    </>
  );
}
