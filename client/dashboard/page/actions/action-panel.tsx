import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Day } from "../model/day";
import { CloseButton } from "../panels/icon";
import type { Entry } from "../server/api";
import { reasonOf } from "../server/requests";
import { type Draft, TITLES } from "./draft";
import { Fields } from "./fields";
import { Outcomes } from "./outcomes";
import { apply, type Outcome, type Trial, tryOut } from "./trial";
import { entriesOf } from "./wording";

interface Props {
  day: Day;
  draft: Draft;
  isLive: boolean;
  /** What the graph is showing of this draft. */
  outcome?: Outcome;
  onEdit: (changes: Partial<Draft>) => void;
  onPreview: (outcome: Outcome) => void;
  onApplied: (entries: Entry[]) => void;
  onClose: () => void;
}

/** How the draft with that id has fared. */
interface Progress {
  id: string;
  doing?: "Working it out…" | "Applying…";
  fault?: string;
  trial?: Trial;
}

function sentenceOf(day: Day, draft: Draft): string | undefined {
  try {
    return entriesOf(day, draft)[0]?.text;
  } catch {
    return undefined; // The fault is named when the form is sent, not while it is being typed.
  }
}

/** A draft's form. Enter previews it, and only the Apply button changes anything. */
export function ActionPanel(props: Props) {
  const { day, draft, outcome, isLive } = props;
  const [anyProgress, setProgress] = useState<Progress>();
  const { doing, fault, trial } = anyProgress?.id === draft.id ? anyProgress : ({} as Progress);
  const form = useRef<HTMLFormElement>(null);
  const latest = useRef(props);
  latest.current = props;

  /** An answer about a draft that has since been edited or closed is dropped. */
  const attempt = (what: Progress["doing"], work: () => Promise<Trial | undefined>) => {
    const { id } = draft;
    const isWanted = () => form.current !== null && latest.current.draft.id === id;
    if (doing || !isLive) return;
    setProgress({ id, trial, doing: what });
    work().then(
      (answer) => {
        if (!isWanted()) return;
        setProgress({ id, trial: answer });
        const shown =
          answer?.outcomes[draft.kind === "alternatives" ? 1 : 0] ?? answer?.outcomes[0];
        if (shown) latest.current.onPreview(shown);
      },
      (error: unknown) => {
        if (isWanted())
          setProgress({ id, trial, fault: reasonOf(error).replace(`event "${id}": `, "") });
      },
    );
  };
  const preview = (seeksAlternatives: boolean) => {
    attempt("Working it out…", async () =>
      tryOut(() => latest.current.day, entriesOf(day, draft), seeksAlternatives),
    );
  };
  const commit = () => {
    attempt("Applying…", async () => {
      const entries = outcome?.entries ?? entriesOf(day, draft);
      await apply(day.schedule, entries);
      latest.current.onApplied(entries);
      return undefined;
    });
  };

  useLayoutEffect(() => {
    const first = (selector: string) => form.current?.querySelector<HTMLElement>(selector);
    const field = first(".fields input") ?? first("select") ?? first("[type=submit]");
    field?.focus();
    if (field instanceof HTMLInputElement) field.select();
  }, []);
  useEffect(() => {
    if (draft.kind === "alternatives" || draft.kind === "withdraw")
      preview(draft.kind === "alternatives");
  }, []);

  const isStale = trial && !doing && trial.current.eventSequence !== day.schedule.eventSequence;
  const hasEvents = draft.kind !== "alternatives" || Boolean(outcome?.entries.length);
  return (
    <form
      ref={form}
      class="panel action"
      aria-label={TITLES[draft.kind]}
      onSubmit={(event) => {
        event.preventDefault();
        preview(draft.kind === "alternatives" || Boolean(trial?.soughtAlternatives));
      }}
    >
      <header>
        <h2>{TITLES[draft.kind]}</h2>
        <CloseButton label="Discard" onClick={props.onClose} />
      </header>
      <div class="scroll">
        <Fields day={day} draft={draft} onEdit={props.onEdit} />
        {trial && outcome && <Outcomes trial={trial} chosen={outcome} onChoose={props.onPreview} />}
      </div>
      <footer>
        <p class="summary">{sentenceOf(day, draft)}</p>
        {fault && (
          <p class="fault" role="alert">
            {fault}
          </p>
        )}
        <p class="muted" role="status">
          {doing ?? (isStale && "There have been events since this preview.")}
        </p>
        <div class="buttons">
          <button type="submit" disabled={!isLive}>
            {trial ? "Preview again" : "Preview"}
          </button>
          {draft.kind !== "alternatives" && (
            <button type="button" disabled={!isLive} onClick={() => preview(true)}>
              Alternatives
            </button>
          )}
          <button type="button" class="primary" disabled={!isLive || !hasEvents} onClick={commit}>
            Apply
          </button>
        </div>
      </footer>
    </form>
  );
}
