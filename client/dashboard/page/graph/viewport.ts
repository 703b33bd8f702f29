import { median } from "d3-array";
import type { Day } from "../model/day";
import { courseOf, spanOf } from "../model/run";
import { HOUR, MINUTE } from "../model/time";

const LEAST_SPAN = 10 * MINUTE;
const MOST_MAGNIFICATION = 16;
/** Where the line for now stands, as a share of the width, while the graph keeps up with it. */
const NOW_AT = 0.2;

/** The part of the day, and of the line, that is in view. */
export interface Viewport {
  start: number;
  span: number;
  /** How many times as high as the graph the line is drawn. */
  magnification: number;
  /** The share of the line that lies above the top. */
  scroll: number;
}

export const clamp = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(most, value));

/** From a little before the first train to a little after the last, or now. */
export function extentOf(day: Day): [number, number] {
  const times = [...day.runs.values()].filter((run) => courseOf(run).length > 0).flatMap(spanOf);
  if (day.now !== undefined) times.push(day.now);
  if (times.length === 0) return [0, HOUR];
  const [first, last] = [Math.min(...times), Math.max(...times)];
  return [Math.max(0, first - 15 * MINUTE), last + 15 * MINUTE];
}

export function confine(view: Viewport, [first, last]: [number, number]): Viewport {
  const span = clamp(view.span, LEAST_SPAN, Math.max(last - first, HOUR));
  const magnification = clamp(view.magnification, 1, MOST_MAGNIFICATION);
  return {
    start: clamp(view.start, Math.max(0, first - span * NOW_AT), Math.max(first, last - span / 2)),
    span,
    magnification,
    scroll: clamp(view.scroll, 0, 1 - 1 / magnification),
  };
}

/** Zooms in by `factor`, about the time at that share of the width. */
export function zoomTime(view: Viewport, factor: number, at: number, extent: [number, number]) {
  const { span } = confine({ ...view, span: view.span / factor }, extent);
  return { ...view, span, start: view.start + at * (view.span - span) };
}

/** Likewise, about the place at that share of the height. */
export function zoomLine(view: Viewport, factor: number, at: number): Viewport {
  const magnification = clamp(view.magnification * factor, 1, MOST_MAGNIFICATION);
  const scroll = view.scroll + at / view.magnification - at / magnification;
  return { ...view, magnification, scroll };
}

export function atNow(view: Viewport, now: number): Viewport {
  return { ...view, start: now - view.span * NOW_AT };
}

/**
 * The hours that matter: those that follow now, or the first instruction, or the first train. They
 * hold more than a whole journey, or less where the trains would crowd a graph of that width.
 */
export function openingView(day: Day, trainsShown: number, width: number): Viewport {
  const extent = extentOf(day);
  const journey = median([...day.runs.values()].map(spanOf), ([start, end]) => end - start) ?? HOUR;
  const headway = (extent[1] - extent[0]) / Math.max(1, trainsShown);
  const span = clamp(Math.min(1.5 * (journey + HOUR), (headway * width) / 45), HOUR, 4 * HOUR);
  const view = { start: extent[0], span, magnification: 1, scroll: 0 };
  const focus = day.now ?? day.notices[0]?.from;
  return confine(focus === undefined ? view : atNow(view, focus), extent);
}
