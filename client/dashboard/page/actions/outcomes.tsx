import { FIGURES } from "../model/figures";
import { ColumnHeads } from "../panels/column-heads";
import { Difference } from "../panels/figures";
import { NoticeText } from "../panels/instructions";
import { Quality, type Schedule } from "../server/api";
import type { Outcome, Trial } from "./trial";

interface Props {
  trial: Trial;
  chosen: Outcome;
  onChoose: (outcome: Outcome) => void;
}

const MOST_NOTICES = 60;

function Cells({ schedule: { summary }, current }: { schedule: Schedule; current?: Schedule }) {
  return (
    <>
      {FIGURES.map((figure) => (
        <td key={figure.name}>
          {summary && figure.format(figure.of(summary))}
          {summary && current?.summary && (
            <Difference
              format={figure.format}
              value={figure.of(summary)}
              from={figure.of(current.summary)}
            />
          )}
        </td>
      ))}
    </>
  );
}

function Table({ trial, chosen, onChoose }: Props) {
  return (
    <table class="outcomes">
      <thead>
        <tr>
          <td />
          <ColumnHeads names={FIGURES.map(({ name }) => name)} />
        </tr>
      </thead>
      <tbody>
        {trial.outcomes[0]?.entries.length !== 0 && (
          <tr class="muted">
            <th scope="row">Current</th>
            <Cells schedule={trial.current} />
          </tr>
        )}
        {trial.outcomes.map((outcome, i) => (
          <tr
            key={i}
            class={outcome === chosen ? "outcome chosen" : "outcome"}
            onClick={() => onChoose(outcome)}
          >
            <th scope="row">
              <label>
                <input
                  type="radio"
                  name="outcome"
                  checked={outcome === chosen}
                  onChange={() => onChoose(outcome)}
                />
                {i > 0 ? `Option ${i}` : outcome.entries.length > 0 ? "What if" : "Best"}
              </label>
            </th>
            <Cells schedule={outcome.schedule} current={trial.current} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The figures of each outcome beside the current ones, and what the chosen one would change. */
export function Outcomes(props: Props) {
  const { trial, chosen } = props;
  const known = new Set(trial.current.alerts.map(({ text }) => text));
  const alerts = chosen.schedule.alerts.filter(({ text }) => !known.has(text));
  const left = chosen.notices.length - MOST_NOTICES;
  return (
    <>
      <Table {...props} />
      {trial.soughtAlternatives && trial.outcomes.length === 1 && (
        <p class="note">No other order of the trains was found.</p>
      )}
      {chosen.schedule.summary?.quality !== Quality.OPTIMAL && (
        <p class="note">This one is not proven optimal.</p>
      )}
      {chosen.overrides.map(({ text }) => (
        <p key={text} class="note">
          <strong>Pin:</strong> {text}
        </p>
      ))}
      {alerts.map(({ text }) => (
        <p key={text} class="note fault">
          {text}
        </p>
      ))}
      <h3 class="heading">
        {chosen.notices.length > 0
          ? "Instructions that would differ"
          : "No instruction would differ"}
      </h3>
      <ol>
        {chosen.notices.slice(0, MOST_NOTICES).map((notice) => (
          <li key={notice.key} class={`row notice ${notice.news?.kind ?? ""}`}>
            <NoticeText notice={notice} />
          </li>
        ))}
      </ol>
      {left > 0 && <p class="note">And {left} more.</p>}
    </>
  );
}
