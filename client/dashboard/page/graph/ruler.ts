import { sum } from "d3-array";
import type { Place, Railway } from "../model/railway";
import type { Axis, Direction } from "../server/api";

const WIDEST_TRACK_GAP = 8;
/** A station with more tracks than this packs them closer. */
const MOST_GAPS = 5;
/** The most of the height that stations take up. */
const STATIONS_SHARE = 0.22;
const LEAST_CONNECTION = 5;

/** Where a place lies on the graph, in pixels from the top of the line. */
export interface Band {
  place: Place;
  index: number;
  top: number;
  bottom: number;
  meters: number;
  /** The direction of trains that run down the graph. */
  down: Direction;
}

/** An axis laid out over a height: connections at their lengths, stations as wide as their tracks. */
export class Ruler {
  readonly bands: Band[] = [];
  private readonly byPlace = new Map<Place, Band>();

  constructor(
    readonly railway: Railway,
    readonly axis: Axis,
    readonly height: number,
  ) {
    const stretches = axis.stretches.map((stretch, i) => {
      const place = railway.place(stretch.segment);
      const gaps = place.isStation ? Math.min(place.tracks.length - 1, MOST_GAPS) : 0;
      const lead = stretch.from - (axis.stretches[i - 1]?.to ?? stretch.from);
      return { stretch, place, gaps, lead, length: stretch.to - stretch.from };
    });
    const gaps = sum(stretches, (each) => each.gaps);
    const meters = sum(stretches, ({ lead, length }) => lead + length);
    const connections = stretches.filter(({ length }) => length > 0).length;
    const gap = Math.min(WIDEST_TRACK_GAP, (height * STATIONS_SHARE) / Math.max(gaps, 1));
    const least = Math.min(LEAST_CONNECTION, (height * 0.2) / Math.max(connections, 1));
    const scale = meters > 0 ? (height - gaps * gap - connections * least) / meters : 0;

    let y = meters > 0 ? 0 : (height - gaps * gap) / 2;
    for (const [index, { stretch, place, ...size }] of stretches.entries()) {
      const top = y + size.lead * scale;
      y = top + size.gaps * gap + (size.length > 0 ? least + size.length * scale : 0);
      const band = { place, index, top, bottom: y, meters: stretch.from, down: stretch.forward };
      this.bands.push(band);
      this.byPlace.set(place, band);
    }
  }

  band(place: Place | undefined): Band | undefined {
    return place && this.byPlace.get(place);
  }

  /** The band at that height, a station if one is within `reach`. */
  bandAt(y: number, reach: number): Band | undefined {
    const within = (margin: number) => (band: Band) =>
      y >= band.top - margin && y <= band.bottom + margin;
    return (
      this.bands.filter(within(reach)).find(({ place }) => place.isStation) ??
      this.bands.find(within(0))
    );
  }
}

export const middleOf = ({ top, bottom }: Band) => (top + bottom) / 2;

/** The height of a station's track. */
export function trackLevel(band: Band, track: string): number {
  const { tracks } = band.place;
  const index = tracks.indexOf(track);
  if (index < 0 || tracks.length === 1) return middleOf(band);
  return band.top + ((band.bottom - band.top) * index) / (tracks.length - 1);
}
