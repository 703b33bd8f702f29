import { useLayoutEffect, useRef } from "preact/hooks";
import { causesOf } from "../model/causes";
import type { Place } from "../model/railway";
import { conditionOf, journeyOf } from "../model/run";
import { formatDuration, formatTime } from "../model/time";
import { Delay } from "../panels/delay";
import type { Pointed } from "./pointing";
import type { Scene, Target } from "./scene";

const GAP = 16;

function TrainTip({ scene, target }: { scene: Scene; target: Target & { kind: "train" } }) {
  const { run, step, isPreview } = target;
  const runs = run.steps.length > 0;
  const planned = runs ? step.planned : step;
  const [enters, leaves] = step.place.isStation ? ["Arrives", "Departs"] : ["Enters", "Leaves"];
  const rows = [
    [enters, planned && formatTime(planned.start), formatTime(step.start)],
    [leaves, planned && formatTime(planned.end), formatTime(step.end)],
    ...(step.place.tracks.length > 1 ? [["Track", planned?.track, step.track]] : []),
  ];
  const causes =
    isPreview === Boolean(scene.preview?.runs.has(run.id))
      ? causesOf(scene.day, scene.marks, run, step)
      : [];
  return (
    <>
      <p class="tip-title">
        <strong>{run.id}</strong>
        {conditionOf(run) && <span class="chip">{conditionOf(run)}</span>}
        {runs && <Delay seconds={step.delay} />}
      </p>
      <p class="muted">{journeyOf(run)}</p>
      <table>
        <thead>
          <tr>
            <th>{step.place.name}</th>
            <th>Timetable</th>
            <th>{isPreview ? "What if" : "Schedule"}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, before, after]) => (
            <tr>
              <td>{name}</td>
              <td class="muted">{before === "" ? "any" : (before ?? "–")}</td>
              <td>{runs ? after : "–"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {causes.length > 0 && (
        <ul class="causes">
          {causes.map((cause) => (
            <li>{cause}</li>
          ))}
        </ul>
      )}
    </>
  );
}

function PlaceTip({ place }: { place: Place }) {
  const count = place.tracks.length;
  const line = count === 1 ? "Single track" : count === 2 ? "Double track" : `${count} tracks`;
  return (
    <>
      <strong>{place.name}</strong>
      <p>{place.isStation ? `Station with ${count} ${count === 1 ? "track" : "tracks"}` : line}</p>
      <p class="muted">
        Safety times: {formatDuration(place.meetingTime)} meeting,{" "}
        {formatDuration(place.followingTime)} following
      </p>
    </>
  );
}

/** Stands beside the point, clear of the line if its parent has room. */
export function Tooltip({ scene, pointed }: { scene: Scene; pointed: Pointed }) {
  const element = useRef<HTMLDivElement>(null);
  const { target, x, y } = pointed;
  useLayoutEffect(() => {
    const tip = element.current;
    const parent = tip?.offsetParent;
    if (!tip || !parent) return;
    const beside = (at: number, size: number, room: number, prefersBefore: boolean) => {
      const [before, after] = [at - GAP - size, at + GAP];
      const isBefore = after + size > room || (prefersBefore && before >= 0);
      return Math.round(Math.max(0, isBefore ? before : after));
    };
    const left = beside(x, tip.offsetWidth, parent.clientWidth, false);
    const top = beside(
      y,
      tip.offsetHeight,
      parent.clientHeight,
      target.kind === "train" && target.falls,
    );
    tip.style.translate = `${left}px ${top}px`;
  });
  return (
    <div class="tooltip" role="tooltip" ref={element}>
      {target.kind === "train" && <TrainTip scene={scene} target={target} />}
      {target.kind === "place" && <PlaceTip place={target.place} />}
      {target.kind === "mark" && <p>{target.mark.text}</p>}
    </div>
  );
}
