import { useLayoutEffect, useRef } from "preact/hooks";
import type { Draft } from "../actions/draft";
import { conditionOf, journeyOf, type Run, type Step } from "../model/run";
import { formatTime } from "../model/time";
import { ColumnHeads } from "./column-heads";
import { Delay } from "./delay";
import { CloseButton } from "./icon";

interface Props {
  run: Run;
  /** The one that was clicked, or else where the train is now. */
  step?: Step;
  now?: number;
  onAct?: (kind: Draft["kind"]) => void;
  onClose: () => void;
}

const ACTIONS: [Draft["kind"], string][] = [
  ["delay", "Report delay"],
  ["hold", "Hold"],
  ["meet", "Pin meet"],
  ["cancel", "Cancel train"],
];

/** The train that is being followed: what can be done with it, and its calls. */
export function TrainCard({ run, step, now = 0, onAct, onClose }: Props) {
  const calls = run.steps.filter(
    (each, i) => each.place.isStation || each === step || i === 0 || i === run.steps.length - 1,
  );
  const current = useRef<HTMLTableRowElement>(null);
  useLayoutEffect(() => {
    current.current?.scrollIntoView({ block: "center" });
  }, [run.id, step?.place, step?.visit]);
  return (
    <section class="panel lists card" aria-label={`Train ${run.id}`}>
      <header>
        <h2 class="one-line" title={`${run.id}, ${journeyOf(run)}`}>
          {run.id} <span class="muted">{journeyOf(run)}</span>
        </h2>
        {conditionOf(run) && <span class="chip">{conditionOf(run)}</span>}
        <CloseButton label="Stop following" onClick={onClose} />
      </header>
      {onAct && run.steps.length > 0 && (
        <div class="buttons">
          {ACTIONS.map(([kind, name], i) => (
            <button key={kind} class={i === 0 ? "primary" : ""} onClick={() => onAct(kind)}>
              {name}
            </button>
          ))}
        </div>
      )}
      <div class="scroll" tabIndex={0} role="group" aria-label="Calls">
        <table>
          <thead>
            <tr>
              <ColumnHeads names={["Place", "Track", "In", "Out", "Delay"]} />
            </tr>
          </thead>
          <tbody>
            {calls.map((call) => (
              <tr
                class={call.end < now ? "muted" : ""}
                aria-current={call === step}
                ref={call === step ? current : null}
              >
                <th scope="row">{call.place.name}</th>
                <td>{call.track}</td>
                <td>{formatTime(call.start)}</td>
                <td>{formatTime(call.end)}</td>
                <td>
                  <Delay seconds={call.delay} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
