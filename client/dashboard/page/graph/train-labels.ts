import { conditionOf, latenessOf, type Step } from "../model/run";
import { MINUTE } from "../model/time";
import { font } from "./palette";
import type { Sheet } from "./sheet";
import type { Slot, Space } from "./space";
import type { Piece, Trace } from "./trace";

const LONGEST_ID = 14;
const HEIGHT = 10;
/** From a line to the middle of its label. */
const OFFSET = 10;
/** A line is labelled again after this many pixels. */
const REPEAT = 460;
const STRIDE = 26;
/** A label may cover lines only this much, or twice as much if the train is late. */
const MOST_CLUTTER = 0.2;
/** Browsers keep letters ready for each angle, so there should be few. */
const ANGLE_STEP = Math.PI / 60;

export interface LabelRequest {
  trace: Trace;
  isPreview: boolean;
  opacity: number;
}

interface Point {
  x: number;
  y: number;
  /** From the start of the line. */
  along: number;
  /** That leads to this point. */
  step: Step;
}

/** The unbroken lines that the pieces make on the sheet. */
function toLines({ x, y }: Sheet, pieces: Piece[]): Point[][] {
  const lines: Point[][] = [];
  let points: Point[] = [];
  const add = (px: number, py: number, step: Step) => {
    const last = points.at(-1);
    const along = last ? last.along + Math.hypot(px - last.x, py - last.y) : 0;
    if (along !== last?.along) points.push({ x: px, y: py, along, step });
  };
  for (const { step, from, to, joined } of pieces) {
    if (!joined) lines.push((points = []));
    add(x(step.start), y(from), step);
    add(x(step.end), y(to), step);
  }
  return lines;
}

function pointAt(points: Point[], along: number): [Point, number] | undefined {
  const index = points.findIndex((point, i) => i > 0 && point.along >= along);
  const [a, b] = [points[index - 1], points[index]];
  if (!a || !b) return undefined;
  const share = (along - a.along) / (b.along - a.along);
  return [
    { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share, along, step: b.step },
    index,
  ];
}

/** The slots on either side of a line about `along`, unless it bends too much there. */
function slotsAt(points: Point[], along: number, width: number): Slot[] {
  const [head, tail] = [pointAt(points, along - width / 2), pointAt(points, along + width / 2)];
  if (!head || !tail) return [];
  const [[a, first], [b, last]] = [head, tail];
  const angle = Math.round(Math.atan2(b.y - a.y, b.x - a.x) / ANGLE_STEP) * ANGLE_STEP;
  const [nx, ny] = [Math.sin(angle), -Math.cos(angle)];
  const [x, y] = [(a.x + b.x) / 2, (a.y + b.y) / 2];
  const bulges = points.slice(first, last).map((point) => (point.x - x) * nx + (point.y - y) * ny);
  const [over, under] = [Math.max(0, ...bulges), Math.min(0, ...bulges)];
  if (over - under > 8) return [];
  return [OFFSET + over, -OFFSET + under].map((offset) => {
    return { x: x + nx * offset, y: y + ny * offset, width, height: HEIGHT, angle };
  });
}

/** "110", "110 +12" with the delay in minutes, or "110 diverted +12". */
function textOf({ run }: Trace, step: Step): string {
  const letters = Array.from(run.id);
  const id = letters.length > LONGEST_ID ? `…${letters.slice(2 - LONGEST_ID).join("")}` : run.id;
  const delay = step.delay >= MINUTE ? `+${Math.round(step.delay / MINUTE)}` : "";
  return [id, conditionOf(run), delay].filter(Boolean).join(" ");
}

const widths = new Map<string, number>();

function widthOf(pen: CanvasRenderingContext2D, text: string): number {
  if (widths.size > 20_000) widths.clear();
  let width = widths.get(text);
  if (width === undefined) widths.set(text, (width = pen.measureText(text).width));
  return width;
}

/** The best place for a label on one part of a line. The choice moves with the graph. */
function choose(
  sheet: Sheet,
  space: Space,
  trace: Trace,
  points: Point[],
  from: number,
  to: number,
) {
  const { pen, plot } = sheet;
  const mostClutter = MOST_CLUTTER * (trace.run.worstDelay >= MINUTE ? 2 : 1);
  let best: { slot: Slot; text: string; step: Step; cost: number } | undefined;
  for (let along = from + STRIDE / 2; along < to; along += STRIDE) {
    const point = pointAt(points, along)?.[0];
    if (!point || point.x < plot.left || point.x > plot.right) continue;
    const { step } = point;
    // A label should stand where the train is latest.
    const hiddenDelay =
      (trace.run.worstDelay - step.delay) / Math.max(trace.run.worstDelay, MINUTE);
    const toll = 0.2 * hiddenDelay + 0.08 * Math.abs((along - from) / (to - from) - 0.4);
    if (best && best.cost <= toll) continue;
    const text = textOf(trace, step);
    for (const [side, slot] of slotsAt(points, along, widthOf(pen, text)).entries()) {
      const clutter = space.clutter(slot);
      const cost = 2 * clutter + toll + 0.03 * side + (Math.abs(slot.angle) < 0.3 ? 0.2 : 0);
      if (clutter <= mostClutter && cost < (best?.cost ?? Infinity))
        best = { slot, text, step, cost };
    }
  }
  return best;
}

/** Writes a label with a rim of paper, so that it can be read over a line. */
export function write({ pen, palette }: Sheet, slot: Slot, text: string, colour: string) {
  pen.save();
  pen.translate(slot.x, slot.y);
  pen.rotate(slot.angle);
  const opacity = pen.globalAlpha;
  pen.globalAlpha = opacity * 0.8;
  pen.fillStyle = palette.paper;
  pen.fillRect(-slot.width / 2 - 1.5, -slot.height / 2 - 1, slot.width + 3, slot.height + 2);
  pen.globalAlpha = opacity;
  pen.fillStyle = colour;
  pen.fillText(text, 0, 0.5);
  pen.restore();
}

export function noteLines({ x, y, from, until }: Sheet, space: Space, traces: Trace[]) {
  for (const { pieces } of traces) {
    for (const piece of pieces) {
      const { start, end } = piece.step;
      if (end >= from && start <= until)
        space.addLine(x(start), y(piece.from), x(end), y(piece.to));
    }
  }
}

/** Numbers the trains along their lines, in the order given, as far as there is room. */
export function drawLabels(sheet: Sheet, space: Space, requests: LabelRequest[]) {
  const { pen, palette } = sheet;
  pen.font = font(600, 11.5);
  pen.textAlign = "center";
  for (const { trace, isPreview, opacity } of requests) {
    const isCancelled = trace.run.steps.length === 0;
    pen.globalAlpha = opacity;
    for (const points of toLines(sheet, isCancelled ? trace.planned : trace.pieces)) {
      const length = points.at(-1)?.along ?? 0;
      const part = length / Math.max(1, Math.round(length / REPEAT));
      for (let from = 0; from < length - 1; from += part) {
        const label = choose(sheet, space, trace, points, from, from + part);
        if (!label) continue;
        const ink = isPreview ? "preview" : isCancelled ? "muted" : latenessOf(label.step.delay);
        space.take(label.slot);
        write(sheet, label.slot, label.text, palette[ink]);
      }
    }
  }
  pen.globalAlpha = 1;
}
