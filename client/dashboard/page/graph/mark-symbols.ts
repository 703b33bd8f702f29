import type { Flag, Zone } from "../model/marks";
import { latenessOf } from "../model/run";
import { font } from "./palette";
import { middleOf, trackLevel } from "./ruler";
import { type Box, line, type Sheet, within } from "./sheet";
import type { Space } from "./space";
import type { Piece } from "./trace";
import { write } from "./train-labels";

/** A mark as it was drawn, for the pointer to find. */
export interface Spot {
  mark: Zone | Flag;
  box: Box;
  colour: string;
}

const boxAbout = (x: number, y: number, reach: number): Box => {
  return { left: x - reach, top: y - reach, right: x + reach, bottom: y + reach };
};

function boxOf({ ruler, plot, x, y }: Sheet, { place, track, from, until }: Zone): Box | undefined {
  const band = ruler.band(place);
  const [left, right] = [Math.max(x(from), plot.left - 2), Math.min(x(until), plot.right + 2)];
  if (!band || left >= right) return undefined;
  if (!place.isStation) return { left, right, top: y(band.top), bottom: y(band.bottom) };
  const [top, bottom] = track
    ? [trackLevel(band, track), trackLevel(band, track)]
    : [band.top, band.bottom];
  return { left, right, top: y(top) - 3.5, bottom: y(bottom) + 3.5 };
}

/** A closure is cross-hatched, a closed track of several is hatched, and a restriction is ruled. */
export function drawZone(sheet: Sheet, zone: Zone, isPreview: boolean): Spot[] {
  const { pen, palette } = sheet;
  const box = boxOf(sheet, zone);
  if (!box) return [];
  const { left, top, right, bottom } = box;
  const isClosure = zone.kind === "closure";
  const colour = isPreview ? palette.preview : isClosure ? palette.closure : palette.late;
  const height = bottom - top;
  pen.fillStyle = pen.strokeStyle = colour;
  pen.lineWidth = 1;
  within(pen, box, () => {
    pen.globalAlpha = 0.09;
    pen.fillRect(left, top, right - left, height);
    pen.globalAlpha = height < 12 ? 0.8 : 0.3;
    for (let at = left - height; at < right; at += 8) {
      if (!isClosure) line(pen, at, top, at, bottom);
      else line(pen, at, bottom, at + height, top);
      if (isClosure && !zone.track) line(pen, at, top, at + height, bottom);
    }
  });
  pen.strokeRect(left, top, right - left, height);
  return [{ mark: zone, box, colour }];
}

function polygon({ pen }: Sheet, x: number, y: number, corners: [number, number][]) {
  pen.beginPath();
  for (const [dx, dy] of corners) pen.lineTo(x + dx, y + dy);
  pen.closePath();
}

/** Fills the path, with a rim of paper. */
function stamp({ pen, palette }: Sheet, colour: string) {
  pen.strokeStyle = palette.paper;
  pen.lineWidth = 3;
  pen.stroke();
  pen.fillStyle = colour;
  pen.fill();
}

function diamond(sheet: Sheet, x: number, y: number, size: number) {
  polygon(sheet, x, y, [
    [0, -size],
    [size, 0],
    [0, size],
    [-size, 0],
  ]);
}

function drawMovedMeet(
  sheet: Sheet,
  flag: Flag & { kind: "moved-meet" },
  piece: Piece,
  colour: string,
) {
  const { pen, palette, ruler, x, y } = sheet;
  const [atX, atY] = [
    x(flag.time),
    y(piece.band.place.isStation ? middleOf(piece.band) : piece.to),
  ];
  const band = ruler.band(flag.was?.place);
  if (flag.was && band) {
    const [wasX, wasY] = [x(flag.was.time), y(middleOf(band))];
    pen.strokeStyle = colour;
    pen.lineWidth = 1.25;
    pen.setLineDash([1.5, 3.5]);
    // Bowed, so as not to be taken for a train.
    pen.beginPath();
    pen.moveTo(wasX, wasY);
    pen.quadraticCurveTo(atX, wasY, atX, atY);
    pen.stroke();
    pen.setLineDash([]);
    diamond(sheet, wasX, wasY, 5);
    pen.fillStyle = palette.paper;
    pen.fill();
    pen.stroke();
  }
  diamond(sheet, atX, atY, 6.5);
  stamp(sheet, colour);
  return boxAbout(atX, atY, 7);
}

/** Thickens the end of the train's line. One that has yet to start is on no track, and is faint. */
function drawHold(
  { pen, x, y }: Sheet,
  flag: Flag & { kind: "hold" },
  { step, from, to }: Piece,
  colour: string,
): Box {
  const wait = flag.until - flag.from;
  const share = Math.min(1, wait / Math.max(1, step.end - step.start));
  const [x0, y0, x1, y1] = flag.beforeStart
    ? [x(step.start - wait), y(from), x(step.start), y(from)]
    : [
        x(step.end - share * (step.end - step.start)),
        y(to - share * (to - from)),
        x(step.end),
        y(to),
      ];
  pen.strokeStyle = colour;
  pen.lineWidth = y0 === y1 ? 6 : 4.5;
  pen.globalAlpha = flag.beforeStart ? 0.4 : 1;
  line(pen, x0, y0, x1, y1);
  pen.globalAlpha = 1;
  return { left: x0, right: x1, top: Math.min(y0, y1) - 3, bottom: Math.max(y0, y1) + 3 };
}

/** `piece` is that of the flag's step. */
export function drawFlag(sheet: Sheet, flag: Flag, piece: Piece, isPreview: boolean): Spot {
  const { pen, palette, x, y } = sheet;
  const ink = (name: keyof typeof palette) => palette[isPreview ? "preview" : name];
  const { step } = flag;
  if (flag.kind === "hold") {
    const colour = ink(latenessOf(step.delay));
    return { mark: flag, box: drawHold(sheet, flag, piece, colour), colour };
  }
  if (flag.kind === "moved-meet") {
    return { mark: flag, box: drawMovedMeet(sheet, flag, piece, ink("text")), colour: ink("text") };
  }
  const [atX, atY] = [x((step.start + step.end) / 2), y((piece.from + piece.to) / 2)];
  const colour = ink(flag.kind === "disturbance" ? "closure" : "text");
  if (flag.kind === "disturbance") {
    polygon(sheet, atX, atY, [
      [0, -9],
      [8.5, 6],
      [-8.5, 6],
    ]);
    stamp(sheet, colour);
    pen.fillStyle = palette.paper;
    pen.fillRect(atX - 1, atY - 4, 2, 5);
    pen.fillRect(atX - 1, atY + 2.5, 2, 2);
  } else {
    pen.beginPath();
    pen.roundRect(atX - 6, atY - 6, 12, 12, 2);
    stamp(sheet, colour);
    pen.fillStyle = palette.paper;
    pen.fillRect(atX - 2, atY - 2, 4, 4);
  }
  return { mark: flag, box: boxAbout(atX, atY, 9), colour };
}

/** Keeps labels off the symbols, and writes each mark's own where there is most room. */
export function labelSpots(sheet: Sheet, space: Space, spots: Spot[]) {
  const { pen } = sheet;
  const measured = spots.map((spot) => {
    const { left, top, right, bottom } = spot.box;
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    return { ...spot, slot: { x, y, width: right - left, height: bottom - top, angle: 0 } };
  });
  for (const { mark, slot } of measured) {
    if ("step" in mark && mark.kind !== "hold") space.take(slot);
  }
  pen.font = font(700, 11);
  pen.textAlign = "center";
  for (const { mark, slot, colour } of measured.filter((spot) => spot.mark.label)) {
    const width = pen.measureText(mark.label).width;
    const [dx, dy] = [(slot.width + width) / 2 + 7, slot.height / 2 + 10];
    const fitsInside = slot.width > width + 6 && slot.height > 14;
    const shifts = fitsInside
      ? [
          [0, 0],
          [-slot.width / 4, 0],
          [slot.width / 4, 0],
        ]
      : [
          [dx, 0],
          [-dx, 0],
          [0, -dy],
          [0, dy],
        ];
    const [best] = shifts
      .map(([byX = 0, byY = 0]) => ({
        x: slot.x + byX,
        y: slot.y + byY,
        width,
        height: 10,
        angle: 0,
      }))
      .map((place) => ({ place, clutter: space.clutter(place) }))
      .filter(({ clutter }) => clutter < Infinity)
      .sort((one, other) => one.clutter - other.clutter);
    if (!best) continue;
    space.take(best.place);
    write(sheet, best.place, mark.label, colour);
  }
}
