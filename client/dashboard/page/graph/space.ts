import type { Box } from "./sheet";

const CELL = 3;
const LINE = 1;
const TEXT = 2;

/** A rectangle about a centre, turned by an angle. */
export interface Slot {
  x: number;
  y: number;
  width: number;
  height: number;
  angle: number;
}

/** What is already drawn where in the plot, so that labels can keep clear of it. */
export class Space {
  private readonly columns: number;
  private readonly cells: Uint8Array;

  constructor(private readonly box: Box) {
    this.columns = Math.max(0, Math.ceil((box.right - box.left) / CELL));
    this.cells = new Uint8Array(
      this.columns * Math.max(0, Math.ceil((box.bottom - box.top) / CELL)),
    );
  }

  addLine(x0: number, y0: number, x1: number, y1: number) {
    const count = Math.min(2000, Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)) / CELL));
    for (let i = 0; i < count; i++) {
      const cell = this.cellAt(x0 + ((x1 - x0) * i) / count, y0 + ((y1 - y0) * i) / count);
      if (this.cells[cell] === 0) this.cells[cell] = LINE;
    }
  }

  /** Nothing else may be written there. */
  take(slot: Slot) {
    this.scan({ ...slot, width: slot.width + 4, height: slot.height + 2 }, (cell) => {
      this.cells[cell] = TEXT;
      return true;
    });
  }

  /** The share of the slot that lines cross. Infinite if it is taken, or not all in the plot. */
  clutter(slot: Slot): number {
    let [all, crossed] = [0, 0];
    const isFree = this.scan(slot, (cell) => {
      all++;
      if (this.cells[cell] === LINE) crossed++;
      return cell >= 0 && this.cells[cell] !== TEXT;
    });
    return isFree ? crossed / all : Infinity;
  }

  private cellAt(x: number, y: number): number {
    const { left, top, right, bottom } = this.box;
    if (x < left || x >= right || y < top || y >= bottom) return -1;
    return Math.floor((y - top) / CELL) * this.columns + Math.floor((x - left) / CELL);
  }

  /** Visits the slot's cells for as long as `visit` returns true, and says if it always did. */
  private scan({ x, y, width, height, angle }: Slot, visit: (cell: number) => boolean): boolean {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [across, down] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
    for (let i = 0; i <= across; i++) {
      for (let j = 0; j <= down; j++) {
        const [u, v] = [width * (i / across - 0.5), height * (j / down - 0.5)];
        if (!visit(this.cellAt(x + u * cos - v * sin, y + u * sin + v * cos))) return false;
      }
    }
    return true;
  }
}
