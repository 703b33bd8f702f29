import type { Day } from "../model/day";
import { type Run, spanOf } from "../model/run";
import { atNow, confine, extentOf, type Viewport, zoomLine, zoomTime } from "./viewport";

/** Moves the graph's viewport over a day. It keeps up with now until the user moves it in time. */
export class Camera {
  keepsUp = true;
  extent: [number, number] = [0, 1];
  private day?: Day;
  private current?: Viewport;

  constructor(private readonly onMove: () => void) {}

  /** `opening` is asked at first, on a new day, and after a reset. */
  view(opening: () => Viewport): Viewport {
    if (!this.current) this.keepsUp = true;
    return (this.current = confine(this.current ?? opening(), this.extent));
  }

  /** `holdsStill` is for a pointer that may be about to click. It lasts while now is in view. */
  show(day: Day, holdsStill: boolean) {
    const [before, { now }] = [this.day, day];
    [this.day, this.extent] = [day, extentOf(day)];
    if (before?.key !== day.key) this.current = undefined;
    if (!this.current || !this.keepsUp || now === undefined || now === before?.now) return;
    const { start, span } = this.current;
    if (!holdsStill || now < start || now > start + 0.6 * span)
      this.current = atNow(this.current, now);
  }

  /** By shares of the width and of the height. */
  pan(across: number, down: number) {
    this.move(across === 0, (view) => ({
      ...view,
      start: view.start + across * view.span,
      scroll: view.scroll + down / view.magnification,
    }));
  }

  /** By a share of the day. */
  skip(share: number) {
    const [first, last] = this.extent;
    this.move(false, (view) => ({ ...view, start: view.start + share * (last - first) }));
  }

  /** About that share of the width, or else about now or the middle. */
  zoom(factor: number, at?: number) {
    const now = at === undefined && this.keepsUp ? this.day?.now : undefined;
    this.move(at === undefined, (view) => {
      const zoomed = zoomTime(view, factor, at ?? 0.5, this.extent);
      return now === undefined ? zoomed : atNow(zoomed, now);
    });
  }

  zoomLine(factor: number, at = 0.5) {
    this.move(true, (view) => zoomLine(view, factor, at));
  }

  reset() {
    this.current = undefined;
    this.onMove();
  }

  showWholeDay() {
    const [first, last] = this.extent;
    this.move(false, () => ({ start: first, span: last - first, magnification: 1, scroll: 0 }));
  }

  centreOn(time: number) {
    this.move(false, (view) => ({ ...view, start: time - view.span / 2 }));
  }

  /** Moves only if that time is not in view. */
  reveal(time: number) {
    const { start = 0, span = 0 } = this.current ?? {};
    if (time < start || time > start + 0.95 * span) this.centreOn(time);
  }

  /** Likewise, for that share of the line. */
  revealLevel(share: number) {
    this.move(true, (view) => {
      const seen = (share - view.scroll) * view.magnification;
      return seen >= 0 && seen <= 1 ? view : { ...view, scroll: share - 0.5 / view.magnification };
    });
  }

  /** Moves to the earliest of the trains, unless half of one is in view. */
  revealRuns(runs: Run[]) {
    const { start = 0, span = 0 } = this.current ?? {};
    const spans = runs.map(spanOf).sort(([one], [other]) => one - other);
    const isSeen = ([first, last]: [number, number]) =>
      Math.min(last, start + span) - Math.max(first, start) >= Math.min(last - first, span) / 2;
    if (spans[0] && !spans.some(isSeen)) this.centreOn((spans[0][0] + spans[0][1]) / 2);
  }

  private move(mayKeepUp: boolean, change: (view: Viewport) => Viewport) {
    if (!this.current) return;
    this.current = confine(change(this.current), this.extent);
    this.keepsUp &&= mayKeepUp;
    this.onMove();
  }
}
