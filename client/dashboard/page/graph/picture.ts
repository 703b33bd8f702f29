import { latenessOf, type Step } from "../model/run";
import { drawDiagram, drawNames, drawTracks, type Name, placeNames } from "./line-axis";
import { drawFlag, drawZone, labelSpots, type Spot } from "./mark-symbols";
import type { Scene } from "./scene";
import { type Sheet, within } from "./sheet";
import { Space } from "./space";
import { drawNowLine, drawNowTag, drawTimeGrid, drawTimeLabels, shadePast } from "./time-axis";
import { partOf, type Trace, type Tracer } from "./trace";
import { drawLabels, noteLines } from "./train-labels";
import { drawGlow, drawPreview, drawSafetyTimes, drawTimetable, drawTrains } from "./train-lines";

/** With fewer pixels than this to a train, only late ones and the one followed are labelled. */
const LEAST_APART = 6;
const MOST_LABELS = 250;

/** One frame as it was drawn. */
export interface Picture {
  sheet: Sheet;
  traces: Trace[];
  previews: Trace[];
  spots: Spot[];
  names: Name[];
}

function opacityIn({ preview, followed }: Scene, id: string): number {
  if (preview) return preview.runs.has(id) ? 0.45 : 1;
  return followed === undefined || followed === id ? 1 : 0.6;
}

function drawFlags(sheet: Sheet, scene: Scene, tracer: Tracer): Spot[] {
  const { marks, preview } = scene;
  const layerOf = ({ kind }: { kind: string }) => Number(kind !== "hold");
  return [...marks.flags]
    .sort((one, other) => layerOf(one) - layerOf(other))
    .flatMap((flag) => {
      const trace = tracer.trace(flag.run);
      if (trace.start > sheet.until || trace.end < sheet.from) return [];
      const piece = trace.pieces.find(({ step }) => step === flag.step);
      const isPreview =
        "event" in flag ? preview?.events.has(flag.event) : preview?.steps.has(flag.step);
      return piece ? drawFlag(sheet, flag, piece, isPreview ?? false) : [];
    });
}

function drawWords({ sheet, traces, previews, spots }: Picture, scene: Scene) {
  const { plot, x } = sheet;
  const { now } = scene.day;
  const importance = ({ run }: Trace) => (run.id === scene.followed ? 1e9 : run.worstDelay);
  const isCrowded = traces.length * LEAST_APART > plot.right - plot.left;
  const named = traces
    .filter((trace) => !isCrowded || latenessOf(importance(trace)) !== "on-time")
    .sort((one, other) => importance(other) - importance(one))
    .slice(0, MOST_LABELS);
  const space = new Space(plot);
  noteLines(sheet, space, [...(isCrowded ? named : traces), ...previews]);
  if (now !== undefined) space.addLine(x(now), plot.top, x(now), plot.bottom);
  labelSpots(sheet, space, spots);
  drawLabels(sheet, space, [
    ...previews.slice(0, MOST_LABELS).map((trace) => ({ trace, isPreview: true, opacity: 1 })),
    ...named.map((trace) => {
      return { trace, isPreview: false, opacity: Math.max(0.7, opacityIn(scene, trace.run.id)) };
    }),
  ]);
}

/** Draws the scene, layer on layer. */
export function drawPicture(sheet: Sheet, scene: Scene, tracer: Tracer): Picture {
  const { pen, palette, plot, from, until } = sheet;
  const { day, marks, preview } = scene;
  const traces = tracer.within(day.runs.values(), from, until);
  const changed = tracer.within(preview?.runs.values() ?? [], from, until);
  const isChanged = (step: Step) => preview?.steps.has(step) ?? false;
  const previews = changed.map((trace) => partOf(trace, isChanged));
  const picture: Picture = { sheet, traces, previews, spots: [], names: placeNames(sheet) };
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  within(pen, plot, () => {
    pen.fillStyle = palette.paper;
    pen.fillRect(plot.left, plot.top, plot.right - plot.left, plot.bottom - plot.top);
    if (day.now !== undefined) shadePast(sheet, day.now);
    drawTimeGrid(sheet);
    drawTracks(sheet);
    if (scene.showsSafetyTimes) drawSafetyTimes(sheet, traces);
    const zones = marks.zones.flatMap((zone) =>
      drawZone(sheet, zone, preview?.events.has(zone.event) ?? false),
    );
    const followed = traces.find(({ run }) => run.id === scene.followed);
    if (followed && !preview) drawGlow(sheet, followed);
    drawTimetable(sheet, traces);
    drawTrains(sheet, traces, ({ run }) => opacityIn(scene, run.id));
    drawTrains(
      sheet,
      changed.map((trace) => partOf(trace, (step) => !isChanged(step))),
      () => 1,
    );
    drawPreview(sheet, previews);
    if (day.now !== undefined) drawNowLine(sheet, day.now);
    picture.spots = [...zones, ...drawFlags(sheet, scene, tracer)];
    drawWords(picture, scene);
  });
  within(pen, { ...plot, left: 0, right: plot.left }, () => {
    drawDiagram(sheet);
  });
  pen.strokeStyle = palette["grid-strong"];
  pen.lineWidth = 1;
  pen.strokeRect(
    plot.left - 0.5,
    plot.top - 0.5,
    plot.right - plot.left + 2,
    plot.bottom - plot.top + 1,
  );
  drawNames(sheet, picture.names);
  drawTimeLabels(sheet, day.now);
  if (day.now !== undefined) drawNowTag(sheet, day.now);
  return picture;
}
