import type { Cancellation, Schedule } from "../server/api";
import { Icon } from "./icon";

interface Props {
  schedule: Schedule;
  onFollow: (train: string) => void;
  onReview?: (cancellation: Cancellation) => void;
}

/** What the schedule cannot put right, what it proposes, and its warnings. */
export function Alerts({ schedule: { alerts, proposals, summary }, onFollow, onReview }: Props) {
  const warnings = summary?.warnings ?? [];
  const isEmpty = alerts.length + proposals.length + warnings.length === 0;
  return (
    <section
      class="alerts"
      aria-label="Alerts"
      aria-live="polite"
      tabIndex={isEmpty ? undefined : 0}
    >
      {alerts.map(({ text, trains: [train] }) => (
        <div key={text} class="alert">
          <Icon name="alert" />
          <p>
            <strong>Alert</strong> {text}
          </p>
          {train !== undefined && <button onClick={() => onFollow(train)}>Show</button>}
        </div>
      ))}
      {proposals.map(({ text, cancellation }) => (
        <div key={cancellation?.train} class="alert mild">
          <Icon name="help" />
          <p>
            <strong>Proposal</strong> {text}
          </p>
          {onReview && cancellation && (
            <button onClick={() => onReview(cancellation)}>Review</button>
          )}
        </div>
      ))}
      {warnings.map((text) => (
        <div key={text} class="alert mild">
          <Icon name="alert" />
          <p>
            <strong>Warning</strong> {text}
          </p>
        </div>
      ))}
    </section>
  );
}
