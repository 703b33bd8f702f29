import { greatest } from "d3-array";
import { useEffect, useRef, useState } from "preact/hooks";
import { ActionPanel } from "./actions/action-panel";
import { type Draft, keyOf } from "./actions/draft";
import type { Graph } from "./graph/graph";
import { GraphView, ZOOM_STEP } from "./graph/graph-view";
import { Legend } from "./graph/legend";
import type { Target } from "./graph/scene";
import { useScene } from "./graph/use-scene";
import { useKeys } from "./keyboard";
import type { Day } from "./model/day";
import type { Notice } from "./model/notices";
import { courseOf, type Run, type Step, stepAt } from "./model/run";
import { formatMinute, HOUR } from "./model/time";
import { Alerts } from "./panels/alerts";
import { Figures } from "./panels/figures";
import { Icon } from "./panels/icon";
import { Instructions } from "./panels/instructions";
import { Lists, type Tab } from "./panels/lists";
import { TrainCard } from "./panels/train-card";
import { inRunningOrder } from "./panels/trains";
import { useParameter } from "./preferences";
import type { Axis, Cancellation } from "./server/api";
import type { Work } from "./work";

const RECEIPT_MS = 8000;
const PAN_STEP = 0.15;

/** The route that shows most of the train, and above all that step. `shown` wins a tie. */
function axisFor(day: Day, shown: Axis, run: Run, step?: Step): Axis {
  const cover = ({ stretches }: Axis) => {
    const segments = new Set(stretches.map(({ segment }) => segment));
    if (step && !segments.has(step.place.id)) return -1;
    return courseOf(run).filter(({ place }) => segments.has(place.id)).length;
  };
  return greatest([shown, ...day.railway.axes], cover) ?? shown;
}

/** What a click on the graph puts into a form that is open. */
function fieldsFrom(draft: Draft, target: Target): Partial<Draft> | undefined {
  if (target.kind === "mark" || draft.kind === "withdraw" || draft.kind === "alternatives")
    return undefined;
  const place = target.kind === "place" ? target.place : target.step.place;
  if (draft.kind === "closure") {
    const time = target.kind === "place" ? target.time : target.step.start;
    const span =
      time === undefined ? {} : { from: formatMinute(time), until: formatMinute(time + HOUR) };
    return { place: place.id, ...span };
  }
  if (target.kind === "place") return { step: keyOf({ place, visit: 0 }) };
  if (draft.kind === "meet" && target.run.id !== draft.train) return { otherTrain: target.run.id };
  return { train: target.run.id, step: keyOf(target.step) };
}

/** The graph, and the panels beside it. */
export function Desk({ day, work, theme }: { day: Day; work: Work; theme: string }) {
  const { run, step, draft, outcome, act } = work;
  const graph = useRef<Graph>(null);
  const [route, setRoute] = useParameter("route");
  const [safety, setSafety] = useParameter("safety");
  const [tab, setTab] = useState<Tab>("Events");
  const [receipt, setReceipt] = useState<{ text: string }>();
  const { axes } = day.railway;
  const axis = axes.find(({ name }) => name === route) ?? axes[0];
  if (!axis) throw new Error("the timetable has no segments");
  const isAboutTrain = draft && ["delay", "hold", "meet", "cancel"].includes(draft.kind);
  const followed = isAboutTrain ? draft.train : run?.id;
  const scene = useScene({ day, axis, theme, followed, showsSafetyTimes: safety !== "" }, outcome);
  useEffect(() => {
    const timer = setTimeout(() => setReceipt(undefined), RECEIPT_MS);
    return () => clearTimeout(timer);
  }, [receipt]);
  // A preview that is out of sight would look like one that changes nothing.
  useEffect(() => {
    if (outcome) graph.current?.camera.revealRuns([...outcome.runs.values()]);
  }, [outcome]);

  const follow = (train: string, at?: Step) => {
    const chosen = day.runs.get(train);
    if (!chosen) return;
    work.follow(train, at);
    const best = axisFor(day, axis, chosen, at);
    if (best !== axis) setRoute(best.name);
    if (at) graph.current?.camera.reveal(at.end);
    else graph.current?.camera.revealRuns([chosen]);
  };
  const followFromList = (train: string) => {
    follow(train);
    graph.current?.focus();
  };
  const followNotice = ({ instruction: { train, segment }, until }: Notice) => {
    const steps = day.runs.get(train)?.steps ?? [];
    follow(
      train,
      steps.find(({ place, end }) => place.id === segment && end >= until),
    );
  };
  const pick = (target: Target | undefined) => {
    if (draft) {
      const fields = target && fieldsFrom(draft, target);
      if (fields && !outcome) work.edit(fields);
    } else if (target?.kind === "train") {
      work.follow(target.run.id, target.step);
    } else if (target?.kind === "mark") {
      if ("event" in target.mark) act?.("withdraw", { event: target.mark.event });
      else work.follow(target.mark.run.id, target.mark.step);
    } else if (target && target.time === undefined) {
      act?.("closure", { place: target.place.id });
    } else {
      work.follow(undefined);
    }
  };
  const review = ({ train, lastSegment, visit }: Cancellation) => {
    act?.("cancel", { train, step: lastSegment && keyOf({ place: { id: lastSegment }, visit }) });
  };
  const back = () => {
    if (draft) work.discard();
    else work.follow(undefined);
    graph.current?.focus();
  };
  const toggleSafetyTimes = () => {
    setSafety(safety ? "" : "on");
  };
  const pointAt = (chosen: Run, at: Step | undefined) => {
    follow(chosen.id, at);
    if (at) graph.current?.pointAt(chosen, at);
  };

  useKeys({
    pan: (sign) => graph.current?.camera.pan(sign * PAN_STEP, 0),
    zoom: (sign) => graph.current?.camera.zoom(ZOOM_STEP ** sign),
    zoomLine: (sign) => graph.current?.camera.zoomLine(ZOOM_STEP ** sign),
    now: () => graph.current?.camera.reset(),
    wholeDay: () => graph.current?.camera.showWholeDay(),
    step(sign) {
      if (run && step) pointAt(run, run.steps[run.steps.indexOf(step) + sign] ?? step);
      else graph.current?.camera.pan(0, sign * PAN_STEP);
    },
    nextTrain(sign) {
      const runs = inRunningOrder(day);
      const next = runs.at(run ? (runs.indexOf(run) + sign) % runs.length : 0);
      if (next) pointAt(next, next.steps[stepAt(next, day.now ?? 0)]);
    },
    find() {
      if (draft) return;
      work.follow(undefined);
      setTab("Trains");
      setTimeout(() => document.getElementById("find-train")?.focus());
    },
    delay: () => act?.("delay"),
    hold: () => act?.("hold"),
    closure: () => act?.("closure"),
    meet: () => act?.("meet"),
    alternatives: () => act?.("alternatives"),
    safetyTimes: toggleSafetyTimes,
    back,
  });

  return (
    <main class="desk">
      <GraphView
        scene={scene}
        graph={graph}
        onPick={pick}
        onChooseAxis={setRoute}
        onToggleSafetyTimes={toggleSafetyTimes}
      >
        <p role="status" class="one-line">
          {outcome && <span class="preview-tag">Preview. Nothing has changed yet.</span>}
          {!outcome && receipt && (
            <span class="receipt">
              <Icon name="check" /> Applied. {receipt.text}
            </span>
          )}
        </p>
      </GraphView>
      <aside>
        {!draft && <Figures day={day} onAlternatives={act && (() => act("alternatives"))} />}
        <Alerts schedule={day.schedule} onFollow={follow} onReview={act && review} />
        {draft && (
          <ActionPanel
            key={work.form}
            day={day}
            draft={draft}
            outcome={outcome}
            isLive={act !== undefined}
            onEdit={work.edit}
            onPreview={work.preview}
            onClose={back}
            onApplied={(entries) => {
              setReceipt({ text: entries.map(({ text }) => text).join("; ") });
              work.discard();
              work.follow(undefined);
              graph.current?.focus();
            }}
          />
        )}
        <div class="stack" hidden={draft !== undefined}>
          <Instructions day={day} followed={run?.id} onPick={followNotice} />
          {run ? (
            <TrainCard run={run} step={step} now={day.now} onAct={act} onClose={back} />
          ) : (
            <Lists
              day={day}
              tab={tab}
              onChooseTab={setTab}
              onFollow={followFromList}
              onWithdraw={act && ((event) => act("withdraw", { event }))}
            />
          )}
        </div>
      </aside>
      <Legend scene={scene} />
    </main>
  );
}
