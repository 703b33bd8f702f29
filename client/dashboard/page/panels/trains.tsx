import { useState } from "preact/hooks";
import type { Day } from "../model/day";
import { conditionOf, journeyOf, type Run, spanOf, stepAt } from "../model/run";
import { formatMinute } from "../model/time";
import { Delay } from "./delay";
import { LongList } from "./long-list";

/** The trains in the order in which they start, with those that have ended last. */
export function inRunningOrder(day: Day): Run[] {
  const hasEnded = (run: Run) => Number(spanOf(run)[1] < (day.now ?? 0));
  return [...day.runs.values()].sort(
    (one, other) => hasEnded(one) - hasEnded(other) || spanOf(one)[0] - spanOf(other)[0],
  );
}

export function Trains({ day, onFollow }: { day: Day; onFollow: (train: string) => void }) {
  const [query, setQuery] = useState("");
  const sought = query.trim().toLowerCase();
  const isExact = ({ id }: Run) => Number(id.toLowerCase() === sought);
  const runs = inRunningOrder(day)
    .filter((run) => !sought || `${run.id} ${journeyOf(run)}`.toLowerCase().includes(sought))
    .sort((one, other) => isExact(other) - isExact(one));
  const row = (run: Run) => {
    const ahead = run.steps.slice(stepAt(run, day.now ?? 0));
    return (
      <li key={run.id}>
        <button class="row" onClick={() => onFollow(run.id)}>
          <time>{formatMinute(spanOf(run)[0])}</time>
          <span class="text one-line">
            <strong>{run.id}</strong> <span class="muted">{journeyOf(run)}</span>
          </span>
          <span>
            {conditionOf(run) && <span class="chip">{conditionOf(run)}</span>}{" "}
            {ahead.length > 0 && <Delay seconds={Math.max(...ahead.map(({ delay }) => delay))} />}
          </span>
        </button>
      </li>
    );
  };
  return (
    <>
      <input
        id="find-train"
        type="search"
        aria-label="Find a train"
        placeholder="Find a train"
        value={query}
        onInput={(event) => setQuery(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key === "Enter" && runs[0]) onFollow(runs[0].id);
        }}
      />
      <LongList items={runs} row={row} whenEmpty="No such train." />
    </>
  );
}
