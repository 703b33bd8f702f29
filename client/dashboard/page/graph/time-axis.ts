import { range } from "d3-array";
import { formatMinute, HOUR, MINUTE } from "../model/time";
import { font } from "./palette";
import type { Sheet } from "./sheet";

const STEPS = [1, 2, 5, 10, 20, 30, 60, 120, 180, 360, 720, 1440, 5760].map(
  (step) => step * MINUTE,
);
const NOW_TAG_WIDTH = 46;
const GRID_APART = 24;

/** The round times from one to another that lie on the grid, at least `apart` pixels apart. */
export function ticks(from: number, until: number, width: number, apart = GRID_APART): number[] {
  const least = (pixels: number, unit: number) =>
    STEPS.find((step) => step % unit === 0 && (step / (until - from)) * width >= pixels) ??
    until - from;
  const step = least(apart, least(GRID_APART, 1));
  return range(Math.ceil(from / step) * step, until + 1, step);
}

export function drawTimeGrid({ pen, palette, plot, from, until, x }: Sheet) {
  for (const time of ticks(from, until, plot.right - plot.left)) {
    pen.fillStyle = time % HOUR === 0 ? palette["grid-strong"] : palette.grid;
    pen.fillRect(Math.floor(x(time)), plot.top, 1, plot.bottom - plot.top);
  }
}

export function drawTimeLabels({ pen, palette, plot, from, until, x }: Sheet, now?: number) {
  pen.textAlign = "center";
  for (const time of ticks(from, until, plot.right - plot.left, 48)) {
    const isCovered = now !== undefined && Math.abs(x(time) - x(now)) < NOW_TAG_WIDTH;
    if (isCovered || x(time) > plot.right - 14) continue;
    pen.font = time % HOUR === 0 ? font(650, 12) : font(400, 11);
    pen.fillStyle = time % HOUR === 0 ? palette.text : palette.muted;
    pen.fillText(formatMinute(time), x(time), plot.top - 13);
  }
}

export function shadePast({ pen, palette, plot, x }: Sheet, now: number) {
  pen.fillStyle = palette.past;
  pen.fillRect(plot.left, plot.top, Math.max(0, x(now) - plot.left), plot.bottom - plot.top);
}

export function drawNowLine({ pen, palette, plot, x }: Sheet, now: number) {
  pen.fillStyle = palette.now;
  pen.fillRect(Math.round(x(now)) - 1, plot.top, 2, plot.bottom - plot.top);
}

export function drawNowTag({ pen, palette, plot, from, until, x }: Sheet, now: number) {
  if (now < from || now > until) return;
  const at = Math.round(x(now));
  pen.fillStyle = palette.now;
  pen.fillRect(at - 1, plot.top - 6, 2, 6);
  pen.beginPath();
  pen.roundRect(at - NOW_TAG_WIDTH / 2, plot.top - 23, NOW_TAG_WIDTH, 19, 4);
  pen.fill();
  pen.fillStyle = palette.paper;
  pen.font = font(700, 12);
  pen.textAlign = "center";
  pen.fillText(formatMinute(now), at, plot.top - 13);
}
