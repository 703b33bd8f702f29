import { useState } from "preact/hooks";
import { begin, type Draft, edit, keyOf } from "./actions/draft";
import type { Outcome } from "./actions/trial";
import type { Day } from "./model/day";
import { type Run, spanOf, type Step, stepAt } from "./model/run";

interface State {
  /** Of the day to which the rest belongs. */
  key?: string;
  train?: string;
  /** From `keyOf`, once a step of the train was picked. */
  step?: string;
  draft?: Draft;
  /** The id that the draft began with. */
  form?: string;
  outcome?: Outcome;
}

/** What the dispatcher is in the middle of: the train followed, the form, and its preview. */
export interface Work extends Pick<State, "draft" | "form" | "outcome"> {
  run?: Run;
  /** The one that was picked, or else where the train is now. */
  step?: Step;
  follow: (train?: string, step?: Step) => void;
  /** Opens a form, about the followed train unless `fields` say otherwise. Absent if it may not. */
  act?: (kind: Draft["kind"], fields?: Partial<Draft>) => void;
  edit: (changes: Partial<Draft>) => void;
  preview: (outcome: Outcome) => void;
  discard: () => void;
}

/** A new day starts afresh. */
export function useWork(day: Day | undefined, mayAct: boolean): Work {
  const [anyState, setState] = useState<State>({});
  const ofToday = (state: State): State => (state.key === day?.key ? state : { key: day?.key });
  const change = (changes: State) => {
    setState((before) => ({ ...ofToday(before), ...changes }));
  };
  const { train, step: picked, draft, form, outcome } = ofToday(anyState);
  const run = train === undefined ? undefined : day?.runs.get(train);
  const step =
    run?.steps.find((each) => keyOf(each) === picked) ?? run?.steps[stepAt(run, day?.now ?? 0)];

  const act: Work["act"] = (kind, fields) => {
    if (!day) return;
    const hasStarted = run && spanOf(run)[0] < (day.now ?? 0);
    const at = step && (kind !== "cancel" || hasStarted) ? keyOf(step) : "";
    const about = step && { train: run?.id, step: at, place: step.place.id };
    const time =
      step?.start ?? day.now ?? Math.min(...[...day.runs.values()].map((each) => spanOf(each)[0]));
    const begun = begin(day, { kind, ...about, ...fields }, time);
    change({ draft: begun, form: begun.id, outcome: undefined });
  };
  return {
    run,
    step,
    draft,
    form,
    outcome,
    follow(id, at) {
      change({ train: id, step: at && keyOf(at) });
    },
    act: mayAct ? act : undefined,
    edit(changes) {
      if (day && draft) change({ draft: edit(day, draft, changes), outcome: undefined });
    },
    preview(chosen) {
      change({ outcome: chosen });
    },
    discard() {
      change({ draft: undefined, outcome: undefined });
    },
  };
}
