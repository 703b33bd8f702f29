import { max } from "d3-array";
import type { Railway } from "../model/railway";
import type { Axis } from "../server/api";
import { font } from "./palette";
import { type Band, middleOf, trackLevel } from "./ruler";
import { crisp, line, type Sheet } from "./sheet";
import { clamp } from "./viewport";

// From the plot leftwards: the track diagram, the leaders, the names, the kilometres.
const DIAGRAM = 24;
const LEADERS = 12;
const KILOMETRES = 42;
const MARGIN = 10;
const NAME_HEIGHT = 13;

/** A station's name beside the graph, or that of an end of the line. */
export interface Name {
  text: string;
  band: Band;
  meters: number;
  /** Where it belongs, and where there was room for it. */
  at: number;
  y: number;
  rank: number;
}

/** How wide the margin for this axis is. */
export function gutterWidth(
  pen: CanvasRenderingContext2D,
  railway: Railway,
  axis: Axis,
  width: number,
) {
  pen.font = font(600, 12);
  const stations = axis.stretches
    .map(({ segment }) => railway.place(segment))
    .filter((place) => place.isStation);
  const names = [axis.firstEnd, axis.lastEnd, ...stations.map(({ name }) => name)];
  const longest = max(names, (name) => pen.measureText(railway.shorten(name)).width) ?? 0;
  const kilometres = axis.measured ? KILOMETRES : 0;
  return Math.ceil(clamp(longest + 1, 24, width * 0.15)) + DIAGRAM + LEADERS + kilometres + MARGIN;
}

/** Moves names apart as little as it takes, within the two limits. */
function spread(names: Name[], top: number, bottom: number) {
  const groups: { first: number; count: number; y: number }[] = [];
  for (const [first, { at }] of names.entries()) {
    let group = { first, count: 1, y: at };
    for (;;) {
      group.y = clamp(group.y, top, bottom - (group.count - 1) * NAME_HEIGHT);
      const last = groups.at(-1);
      if (!last || last.y + last.count * NAME_HEIGHT <= group.y) break;
      const count = last.count + group.count;
      const y = (last.y * last.count + (group.y - last.count * NAME_HEIGHT) * group.count) / count;
      group = { first: last.first, count, y };
      groups.pop();
    }
    groups.push(group);
  }
  for (const { first, count, y } of groups) {
    for (const [i, name] of names.slice(first, first + count).entries())
      name.y = y + i * NAME_HEIGHT;
  }
}

/** The names in view. Where all cannot fit, the stations with most tracks go first. */
export function placeNames({ ruler, plot, y }: Sheet): Name[] {
  const { bands, axis } = ruler;
  const name = (text: string, band: Band, level: number, meters: number, rank: number): Name => {
    return { text: ruler.railway.shorten(text), band, meters, at: y(level), y: y(level), rank };
  };
  let names = bands.flatMap((band, i) => {
    const [isFirst, isLast] = [i === 0, i === bands.length - 1];
    if (band.place.isStation) {
      const rank = isFirst || isLast ? Infinity : band.place.tracks.length;
      return name(band.place.name, band, middleOf(band), band.meters, rank);
    }
    const length = axis.stretches[i]?.to ?? 0;
    return [
      ...(isFirst ? [name(axis.firstEnd, band, band.top, 0, Infinity)] : []),
      ...(isLast ? [name(axis.lastEnd, band, band.bottom, length, Infinity)] : []),
    ];
  });
  names = names.filter(({ at }) => at >= plot.top && at <= plot.bottom);
  if (names.length * NAME_HEIGHT > (plot.bottom - plot.top) * 0.95) {
    const kept: Name[] = [];
    for (const each of [...names].sort(
      (one, other) => other.rank - one.rank || one.at - other.at,
    )) {
      if (kept.every(({ at }) => Math.abs(at - each.at) >= NAME_HEIGHT)) kept.push(each);
    }
    names = names.filter((each) => kept.includes(each));
  }
  spread(names, plot.top + 5, plot.bottom - 5);
  return names;
}

function fitted(pen: CanvasRenderingContext2D, text: string, width: number): string {
  if (pen.measureText(text).width <= width) return text;
  // Names that begin alike, as the stations of one town do, differ at the end.
  const letters = Array.from(text);
  const cut = (keep: number) =>
    `${letters
      .slice(0, Math.ceil(keep / 2))
      .join("")
      .trimEnd()}…${letters
      .slice(-Math.floor(keep / 2))
      .join("")
      .trimStart()}`;
  let keep = Math.min(letters.length - 1, 48);
  while (keep > 2 && pen.measureText(cut(keep)).width > width) keep--;
  return cut(keep);
}

export function drawNames({ pen, palette, plot, ruler }: Sheet, names: Name[]) {
  const right = plot.left - DIAGRAM - LEADERS;
  const left = MARGIN + (ruler.axis.measured ? KILOMETRES : 0);
  pen.textAlign = "right";
  pen.strokeStyle = palette.track;
  pen.lineWidth = 1;
  for (const { text, meters, at, y, rank } of names) {
    pen.font = rank > 1 ? font(600, 12) : font(400, 11.5);
    pen.fillStyle = rank > 1 ? palette.text : palette.muted;
    pen.fillText(fitted(pen, text, right - left), right, y + 0.5);
    if (Math.abs(at - y) > 2) line(pen, right + 3, y, right + LEADERS + 2, at);
    if (!ruler.axis.measured) continue;
    pen.font = font(400, 10.5);
    pen.fillStyle = palette.muted;
    pen.fillText((meters / 1000).toFixed(1), left - 12, y + 0.5);
  }
  if (ruler.axis.measured) pen.fillText("km", left - 12, plot.top - 13);
}

/** A rail for each track of a connection, up to three, and a box for each station. */
export function drawDiagram({ pen, palette, plot, ruler, y }: Sheet) {
  const centre = plot.left - DIAGRAM / 2 - 1;
  pen.fillStyle = palette.muted;
  for (const { place, top, bottom } of ruler.bands.filter((band) => !band.place.isStation)) {
    const rails = Math.min(place.tracks.length, 3);
    for (let rail = 0; rail < rails; rail++) {
      pen.fillRect(centre - 1 + (rail - (rails - 1) / 2) * 4, y(top), 2, bottom - top);
    }
  }
  pen.lineWidth = 1.5;
  pen.strokeStyle = palette.text;
  for (const { place, top, bottom } of ruler.bands.filter((band) => band.place.isStation)) {
    const isLoop = place.tracks.length > 1;
    pen.fillStyle = isLoop ? palette.paper : palette.muted;
    pen.beginPath();
    if (isLoop) pen.roundRect(centre - 6, y(top) - 1.5, 12, bottom - top + 3, 3);
    else pen.rect(centre - 5, Math.round(y(top)) - 1, 10, 2);
    pen.fill();
    if (isLoop) pen.stroke();
  }
}

/** Tints double track, and rules the stations' tracks and the ends of blocks. */
export function drawTracks({ pen, palette, plot, ruler, y }: Sheet) {
  pen.lineWidth = 1;
  const rule = (level: number, colour: string, dash: number[]) => {
    pen.strokeStyle = colour;
    pen.setLineDash(dash);
    line(pen, plot.left, crisp(y(level)), plot.right, crisp(y(level)));
  };
  const bands = ruler.bands.filter(
    ({ top, bottom }) => y(bottom) >= plot.top && y(top) <= plot.bottom,
  );
  // Many tracks in view would outshine the trains.
  const dash = (plot.bottom - plot.top) / bands.length < 20 ? [2, 4] : [4, 4];
  pen.fillStyle = palette["double-track"];
  for (const { place, top, bottom } of bands) {
    if (place.isStation || place.tracks.length === 1) continue;
    pen.fillRect(
      plot.left,
      Math.round(y(top)),
      plot.right - plot.left,
      Math.round(y(bottom)) - Math.round(y(top)),
    );
  }
  for (const band of bands) {
    const { place, index, top, bottom } = band;
    if (place.isStation) {
      // Tracks that would run into each other are shown by the outer two.
      const isPacked = (bottom - top) / Math.max(1, place.tracks.length - 1) < 2.5;
      const levels = isPacked ? [top, bottom] : place.tracks.map((id) => trackLevel(band, id));
      for (const level of new Set(levels)) rule(level, palette.track, dash);
      continue;
    }
    const above = ruler.bands[index - 1];
    if (!above?.place.isStation) rule(top, above ? palette.grid : palette["grid-strong"], []);
    if (index === ruler.bands.length - 1) rule(bottom, palette["grid-strong"], []);
  }
  pen.setLineDash([]);
}
