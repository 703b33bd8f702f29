import { type Lateness, latenessOf } from "../model/run";
import { TrainStatus } from "../server/api";
import { line, type Sheet } from "./sheet";
import type { Piece, Trace } from "./trace";
import { clamp } from "./viewport";

/** Lateness shows in the weight of a line as well as in its colour. */
const WIDTHS: Record<Lateness, number> = { "on-time": 1.4, late: 2.1, "very-late": 2.9 };
/** With more trains than this in view, those on time are drawn finer, and then fainter. */
const CROWD = 50;

function stroke({ pen, x, y, from, until }: Sheet, pieces: Piece[]) {
  pen.beginPath();
  let isDown = false;
  for (const piece of pieces) {
    const { start, end } = piece.step;
    if (end < from || start > until) continue;
    if (!isDown || !piece.joined) pen.moveTo(x(start), y(piece.from));
    else if (piece.band.place.isStation) pen.lineTo(x(start), y(piece.from));
    if (end > start || piece.to !== piece.from) pen.lineTo(x(end), y(piece.to));
    isDown = true;
  }
  pen.stroke();
}

export function drawTimetable(sheet: Sheet, traces: Trace[]) {
  const { pen, palette } = sheet;
  pen.strokeStyle = palette.timetable;
  pen.lineWidth = 1;
  for (const { planned } of traces) if (planned.length > 0) stroke(sheet, planned);
}

/** A ring where a train leaves or joins the route shown, and a bar where it ends too soon. */
function drawEnds({ pen, palette, x, y }: Sheet, { run, pieces }: Trace) {
  const ring = (time: number, level: number) => {
    pen.beginPath();
    pen.arc(x(time), y(level), 2.5, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  };
  pen.fillStyle = palette.paper;
  pen.lineWidth = 1.25;
  for (const { step, from, to, entersAxis, leavesAxis } of pieces) {
    if (entersAxis) ring(step.start, from);
    if (leavesAxis) ring(step.end, to);
  }
  const last = pieces.at(-1);
  if (run.status === TrainStatus.UNSPECIFIED || !last || last.step !== run.steps.at(-1)) return;
  pen.strokeStyle = palette["very-late"];
  pen.lineWidth = 3;
  line(pen, x(last.step.end), y(last.to) - 6, x(last.step.end), y(last.to) + 6);
}

function drawTrain(sheet: Sheet, trace: Trace, opacity: number, inView: number) {
  const { pen, palette } = sheet;
  const { pieces } = trace;
  for (let first = 0, next = 0; first < pieces.length; first = next) {
    const lateness = latenessOf(pieces[first]?.step.delay ?? 0);
    while (next < pieces.length && latenessOf(pieces[next]?.step.delay ?? 0) === lateness) next++;
    const recedes = lateness === "on-time" && inView > CROWD;
    pen.strokeStyle = palette[lateness];
    pen.globalAlpha = opacity * (recedes ? clamp((2 * CROWD) / inView, 0.45, 1) : 1);
    pen.lineWidth = recedes ? 1 : WIDTHS[lateness] * (inView > 3 * CROWD ? 0.6 : 1);
    stroke(sheet, pieces.slice(first, next));
  }
  drawEnds(sheet, trace);
}

/** The later a train, the more it is on top. */
export function drawTrains(sheet: Sheet, traces: Trace[], opacityOf: (trace: Trace) => number) {
  for (const trace of [...traces].sort((one, other) => one.run.worstDelay - other.run.worstDelay)) {
    drawTrain(sheet, trace, opacityOf(trace), traces.length);
  }
  sheet.pen.globalAlpha = 1;
}

export function drawPreview(sheet: Sheet, traces: Trace[]) {
  const { pen, palette } = sheet;
  for (const trace of traces) {
    pen.strokeStyle = palette.preview;
    pen.lineWidth = 2.4;
    pen.setLineDash([8, 4]);
    stroke(sheet, trace.pieces);
    pen.setLineDash([]);
    drawEnds(sheet, trace);
  }
}

/** Lays a glow under a train. */
export function drawGlow(sheet: Sheet, { pieces, planned }: Trace) {
  const { pen, palette } = sheet;
  pen.strokeStyle = palette.highlight;
  pen.lineWidth = 10;
  stroke(sheet, pieces.length > 0 ? pieces : planned);
}

/** After each movement, how long its track stays barred to a train that follows or one that meets. */
export function drawSafetyTimes({ pen, palette, x, y, from, until }: Sheet, traces: Trace[]) {
  pen.fillStyle = palette["on-time"];
  for (const { pieces } of traces) {
    for (const { step, band, to } of pieces) {
      const { isStation, meetingTime, followingTime } = step.place;
      if (step.start > until || step.end + Math.max(meetingTime, followingTime) < from) continue;
      const [top, height] = isStation ? [y(to) - 2.5, 5] : [y(band.top), band.bottom - band.top];
      const bar = (start: number, end: number, opacity: number) => {
        pen.globalAlpha = opacity;
        pen.fillRect(x(start), top, x(end) - x(start), height);
      };
      if (!isStation) bar(step.start, step.end, 0.06);
      bar(step.end, step.end + meetingTime, 0.17);
      bar(step.end, step.end + followingTime, 0.22);
    }
  }
  pen.globalAlpha = 1;
}
