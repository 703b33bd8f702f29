import type { Day } from "../model/day";
import { type Figure, FIGURES, isObjective } from "../model/figures";
import { Quality, type Summary } from "../server/api";
import { Icon } from "./icon";

interface Change {
  value: number;
  from: number;
  /** Of the amount by which they differ. */
  format: (amount: number) => string;
}

export function Difference({ value, from, format }: Change) {
  if (value === from) return null;
  return (
    <span class={value < from ? "difference better" : "difference worse"}>
      {value < from ? "−" : "+"}
      {format(Math.abs(value - from))}
    </span>
  );
}

/** In percent, where that makes sense. */
function Saving({ figure, advised, idle }: { figure: Figure; advised: Summary; idle: Summary }) {
  const from = figure.of(idle);
  if (figure.of(advised) === from) return <span class="muted">none</span>;
  const percent = (amount: number) =>
    amount < from / 200 ? "<1%" : `${Math.round((100 * amount) / from)}%`;
  return (
    <Difference
      value={figure.of(advised)}
      from={from}
      format={from > 0 ? percent : figure.format}
    />
  );
}

function Verdict({ summary }: { summary: Summary }) {
  if (summary.quality === Quality.OPTIMAL && !summary.solving) {
    return (
      <p class="verdict better">
        <Icon name="check" /> <strong>Proven optimal</strong>
      </p>
    );
  }
  const bound = FIGURES.find((figure) => isObjective(figure, summary))?.format(
    Math.round(summary.lowerBound),
  );
  return (
    <p class="verdict worse">
      <Icon name="wait" /> <strong>{summary.solving ? "Still solving" : "Not proven"}</strong>
      <span class="muted" title="No schedule does better on the objective">
        bound {bound}
      </span>
    </p>
  );
}

/** The four figures against doing nothing, and whether the schedule is proven. */
export function Figures({ day, onAlternatives }: { day: Day; onAlternatives?: () => void }) {
  const { summary } = day.schedule;
  const { advised, doNothing } = day.comparison ?? {};
  if (!summary) return null;
  return (
    <section class="panel figures" aria-label="Figures">
      <header>
        <Verdict summary={summary} />
        {onAlternatives && (
          <button title="A" onClick={onAlternatives}>
            Alternatives
          </button>
        )}
      </header>
      <table>
        <thead>
          <tr>
            <td />
            <th scope="col">Advised</th>
            <th scope="col" title="With no overrides, and every train in its timetabled order">
              Doing nothing
            </th>
            <th scope="col">Change</th>
          </tr>
        </thead>
        <tbody>
          {FIGURES.map((figure) => (
            <tr key={figure.name} class={isObjective(figure, summary) ? "objective" : ""}>
              <th scope="row" title={isObjective(figure, summary) ? "The objective" : undefined}>
                {figure.name}
              </th>
              <td class="value">{figure.format(figure.of(summary))}</td>
              <td class="muted">{doNothing ? figure.format(figure.of(doNothing)) : "–"}</td>
              <td>
                {advised && doNothing && (
                  <Saving figure={figure} advised={advised} idle={doNothing} />
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
