import type { Palette } from "./palette";
import type { Ruler } from "./ruler";

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** What one frame is drawn on. */
export interface Sheet {
  pen: CanvasRenderingContext2D;
  palette: Palette;
  /** Inside the axes. */
  plot: Box;
  ruler: Ruler;
  /** The times at the plot's edges. */
  from: number;
  until: number;
  x: (time: number) => number;
  /** From a height on the ruler. */
  y: (level: number) => number;
}

/** Sizes a canvas to its element, clears it, and returns a pen that counts in CSS pixels. */
export function freshPen(canvas: HTMLCanvasElement, width: number, height: number) {
  const ratio = window.devicePixelRatio;
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down)
    [canvas.width, canvas.height] = [across, down];
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("this browser cannot draw the graph");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}

/** Draws inside a box, and leaves the pen as it was. */
export function within(pen: CanvasRenderingContext2D, box: Box, draw: () => void) {
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.right - box.left, box.bottom - box.top);
  pen.clip();
  draw();
  pen.restore();
}

export function line(
  pen: CanvasRenderingContext2D,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
) {
  pen.beginPath();
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
  pen.stroke();
}

/** The middle of the pixel, so that a thin line is sharp. */
export const crisp = (position: number) => Math.floor(position) + 0.5;
