import { type Day, isPosition, stands } from "../model/day";
import { Events } from "./events";
import { Trains } from "./trains";

export type Tab = "Events" | "Trains";

interface Props {
  day: Day;
  tab: Tab;
  onChooseTab: (tab: Tab) => void;
  onFollow: (train: string) => void;
  onWithdraw?: (id: string) => void;
}

/** The events or the trains, as chosen. */
export function Lists({ day, tab, onChooseTab, onFollow, onWithdraw }: Props) {
  const counts: [Tab, number][] = [
    ["Events", day.entries.filter((entry) => stands(day, entry) && !isPosition(entry)).length],
    ["Trains", day.runs.size],
  ];
  return (
    <section class="panel lists" aria-label={tab}>
      <header class="tabs">
        {counts.map(([name, count]) => (
          <button key={name} aria-pressed={name === tab} onClick={() => onChooseTab(name)}>
            {name} <span class="count">{count}</span>
          </button>
        ))}
      </header>
      {tab === "Events" ? (
        <Events day={day} onWithdraw={onWithdraw} />
      ) : (
        <Trains day={day} onFollow={onFollow} />
      )}
    </section>
  );
}
