import { scaleLinear } from "d3-scale";
import type { Day } from "../model/day";
import { latenessOf } from "../model/run";
import { formatMinute } from "../model/time";
import { font, type Palette } from "./palette";
import type { Box } from "./sheet";
import { ticks } from "./time-axis";
import { extentOf, type Viewport } from "./viewport";

const COLUMN = 4;
const LABELS = 13;

/** The strip under the graph: the whole day's trains, how many of them are late, and the view. */
export class Overview {
  private readonly scale;
  /** For each column, how many trains are running, and how many of those are late. */
  private readonly columns: { all: number; late: number }[];

  constructor(
    private readonly day: Day,
    private readonly box: Box,
  ) {
    this.scale = scaleLinear(extentOf(day), [box.left, box.right]);
    const count = Math.max(0, Math.floor((box.right - box.left) / COLUMN));
    this.columns = Array.from({ length: count }, () => ({ all: 0, late: 0 }));
    const [first = 0, last = 1] = this.scale.domain();
    const perSecond = (box.right - box.left) / COLUMN / (last - first);
    for (const { steps } of day.runs.values()) {
      for (const { start, end, delay } of steps) {
        for (let i = Math.ceil((start - first) * perSecond); i < (end - first) * perSecond; i++) {
          const column = this.columns[i];
          if (column) column.all++;
          if (column && latenessOf(delay) !== "on-time") column.late++;
        }
      }
    }
  }

  isOf(day: Day, { left, top, right }: Box): boolean {
    return (
      day === this.day && left === this.box.left && top === this.box.top && right === this.box.right
    );
  }

  timeAt(x: number): number {
    return this.scale.invert(x);
  }

  draw(pen: CanvasRenderingContext2D, palette: Palette, view: Viewport) {
    const { left, top, right } = this.box;
    const floor = this.box.bottom - LABELS;
    const unit = (floor - top - 2) / Math.max(1, ...this.columns.map(({ all }) => all));
    for (const [i, { all, late }] of this.columns.entries()) {
      pen.fillStyle = palette["grid-strong"];
      pen.fillRect(left + i * COLUMN, floor - all * unit, COLUMN - 1, all * unit);
      pen.fillStyle = palette.late;
      pen.fillRect(left + i * COLUMN, floor - late * unit, COLUMN - 1, late * unit);
    }
    pen.font = font(400, 10);
    pen.fillStyle = palette.muted;
    pen.textAlign = "center";
    for (const time of ticks(this.timeAt(left), this.timeAt(right - 12), right - left, 44)) {
      pen.fillText(formatMinute(time), this.scale(time), floor + 8);
    }
    pen.textAlign = "right";
    pen.fillText("Day", left - 10, (top + floor) / 2);
    if (this.day.now !== undefined) {
      pen.fillStyle = palette.now;
      pen.fillRect(Math.round(this.scale(this.day.now)) - 1, top, 2, floor - top);
    }
    const from = Math.max(left, this.scale(view.start));
    const until = Math.min(right, this.scale(view.start + view.span));
    pen.strokeStyle = palette.text;
    pen.lineWidth = 1;
    pen.beginPath();
    pen.roundRect(
      Math.floor(from) + 0.5,
      top - 0.5,
      Math.max(3, Math.round(until - from)),
      floor - top + 2,
      3,
    );
    pen.stroke();
  }
}
