import type { Picture } from "./picture";
import type { Target } from "./scene";
import type { Sheet } from "./sheet";
import type { Piece } from "./trace";
import { clamp } from "./viewport";

/** How near to a line the pointer must be, in pixels. */
const REACH = 8;

export interface Pointed {
  target: Target;
  x: number;
  y: number;
}

function distanceTo({ x, y }: Sheet, { step, from, to }: Piece, px: number, py: number): number {
  const [x0, x1] = [x(step.start), x(step.end)];
  if (px < x0 - REACH || px > x1 + REACH) return Infinity;
  const [dx, dy] = [x1 - x0, to - from];
  const share = clamp(((px - x0) * dx + (py - y(from)) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(px - x0 - share * dx, py - y(from) - share * dy);
}

function nearestTrain({ sheet, traces, previews }: Picture, px: number, py: number) {
  let nearest: Target | undefined;
  let least = REACH;
  for (const [i, { run, pieces, planned }] of [...previews, ...traces].entries()) {
    for (const piece of run.steps.length > 0 ? pieces : planned) {
      const distance = distanceTo(sheet, piece, px, py);
      if (distance >= least) continue;
      least = distance;
      nearest = {
        kind: "train",
        run,
        step: piece.step,
        isPreview: i < previews.length,
        falls: piece.to > piece.from,
      };
    }
  }
  return nearest;
}

/** What is at a point of the picture: a symbol before a train, and a train before a zone. */
export function targetAt(picture: Picture, px: number, py: number): Target | undefined {
  const { plot, ruler, from, until, y } = picture.sheet;
  if (py < plot.top || py > plot.bottom || px > plot.right) return undefined;
  const level = py - y(0);
  if (px < plot.left) {
    const name = picture.names.find((each) => Math.abs(each.y - py) <= 7);
    const band = name?.band ?? ruler.bandAt(level, 2);
    return band && { kind: "place", place: band.place };
  }
  const marks = picture.spots
    .filter(({ box }) => px >= box.left && px <= box.right && py >= box.top && py <= box.bottom)
    .map(({ mark }) => mark);
  const symbol = marks.find((mark) => "step" in mark && mark.kind !== "hold");
  if (symbol) return { kind: "mark", mark: symbol };
  const train = nearestTrain(picture, px, py);
  if (train) return train;
  if (marks[0]) return { kind: "mark", mark: marks[0] };
  const band = ruler.bandAt(level, 3);
  const time = from + ((px - plot.left) / (plot.right - plot.left)) * (until - from);
  return band && { kind: "place", place: band.place, time };
}

/** The middle of a train's step, if it is in the picture. */
export function pointAtStep(
  { sheet: { x, y }, traces }: Picture,
  train: string,
  index: number,
): Pointed | undefined {
  const trace = traces.find(({ run }) => run.id === train);
  const piece = trace?.pieces.find(({ step }) => step === trace.run.steps[index]);
  if (!trace || !piece) return undefined;
  const { step, from, to } = piece;
  return {
    target: { kind: "train", run: trace.run, step, isPreview: false, falls: to > from },
    x: x((step.start + step.end) / 2),
    y: y((from + to) / 2),
  };
}
