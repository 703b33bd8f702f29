import type { Run, Step } from "../model/run";
import { type Band, type Ruler, trackLevel } from "./ruler";

/** One step's stroke: from (step.start, from) to (step.end, to). */
export interface Piece {
  step: Step;
  band: Band;
  from: number;
  to: number;
  /** It goes on from the piece before it. */
  joined: boolean;
  /** The train comes from, or goes on to, a place that is not on this axis. */
  entersAxis: boolean;
  leavesAxis: boolean;
}

/** A train's lines on one ruler. */
export interface Trace {
  run: Run;
  pieces: Piece[];
  /** The timetable's, or none where the schedule would hide them. */
  planned: Piece[];
  start: number;
  end: number;
}

function toPieces(ruler: Ruler, steps: Step[], trackOf: (step: Step) => string): Piece[] {
  return steps.flatMap((step, i) => {
    const band = ruler.band(step.place);
    if (!band) return [];
    // Which side a neighbouring step is on, and the height at which it is reached.
    const contact = (other: Step | undefined) => {
      const theirs = ruler.band(other?.place);
      if (!other || !theirs || Math.abs(theirs.index - band.index) !== 1) return undefined;
      const above = theirs.index < band.index;
      const edge = above ? band.top : band.bottom;
      return { above, y: other.place.isStation ? trackLevel(theirs, trackOf(other)) : edge };
    };
    const [before, after] = [contact(steps[i - 1]), contact(steps[i + 1])];
    const runsDown = before?.above ?? (after ? !after.above : step.direction === band.down);
    const level = step.place.isStation ? trackLevel(band, trackOf(step)) : undefined;
    return {
      step,
      band,
      from: level ?? before?.y ?? (runsDown ? band.top : band.bottom),
      to: level ?? after?.y ?? (runsDown ? band.bottom : band.top),
      joined: before !== undefined,
      entersAxis: !before && i > 0,
      leavesAxis: !after && i + 1 < steps.length,
    };
  });
}

function toTrace(ruler: Ruler, run: Run): Trace {
  const chosen = new Map(run.steps.map((step) => [step.planned, step.track]));
  const plannedTrack = (step: Step) => step.track || (chosen.get(step) ?? "");
  const keepsTimetable =
    run.steps.length === run.planned.length &&
    run.steps.every(
      ({ planned, start, end, track }) =>
        planned?.start === start && planned.end === end && plannedTrack(planned) === track,
    );
  const pieces = toPieces(ruler, run.steps, ({ track }) => track);
  const planned = keepsTimetable ? [] : toPieces(ruler, run.planned, plannedTrack);
  return {
    run,
    pieces,
    planned,
    start: Math.min(pieces[0]?.step.start ?? Infinity, planned[0]?.step.start ?? Infinity),
    end: Math.max(pieces.at(-1)?.step.end ?? -Infinity, planned.at(-1)?.step.end ?? -Infinity),
  };
}

/** Just the pieces of some steps. */
export function partOf(trace: Trace, has: (step: Step) => boolean): Trace {
  const pieces = trace.pieces.flatMap((piece, i) => {
    const before = trace.pieces[i - 1];
    return has(piece.step)
      ? { ...piece, joined: piece.joined && !!before && has(before.step) }
      : [];
  });
  return { ...trace, pieces, planned: [] };
}

/** Traces each run once. */
export class Tracer {
  private readonly traces = new WeakMap<Run, Trace>();

  constructor(readonly ruler: Ruler) {}

  trace(run: Run): Trace {
    let trace = this.traces.get(run);
    if (!trace) this.traces.set(run, (trace = toTrace(this.ruler, run)));
    return trace;
  }

  within(runs: Iterable<Run>, from: number, until: number): Trace[] {
    return [...runs]
      .map((run) => this.trace(run))
      .filter(({ start, end }) => start <= until && end >= from);
  }
}
