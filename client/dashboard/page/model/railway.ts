import { type Axis, type DayStart, type Diversion, SegmentKind } from "../server/api";
import { sharedPrefix } from "./names";
import { secondsOf } from "./time";

/** A segment. */
export interface Place {
  id: string;
  name: string;
  isStation: boolean;
  tracks: string[];
  meetingTime: number;
  followingTime: number;
}

/** What stays the same all day. */
export class Railway {
  readonly places = new Map<string, Place>();
  readonly axes: Axis[];
  private readonly prefix: string;
  private readonly offers = new Map<string, Diversion[]>();

  constructor({ timetable, axes }: DayStart) {
    this.axes = axes;
    for (const { id, name, kind, tracks, safety } of timetable?.segments ?? []) {
      this.places.set(id, {
        id,
        name: name || id,
        isStation: kind !== SegmentKind.CONNECTION,
        tracks: tracks.map((track) => track.id),
        meetingTime: secondsOf(safety?.meeting ?? timetable?.safety?.meeting),
        followingTime: secondsOf(safety?.following ?? timetable?.safety?.following),
      });
    }
    const stations = [...this.places.values()].filter(({ isStation }) => isStation);
    this.prefix = sharedPrefix(stations.map(({ name }) => name));
    for (const diversion of timetable?.diversions ?? []) {
      for (const train of diversion.trains) {
        this.offers.set(train, [...this.diversionsOf(train), diversion]);
      }
    }
  }

  place(id: string): Place {
    const place = this.places.get(id);
    if (!place) throw new Error(`the timetable has no segment "${id}"`);
    return place;
  }

  /** The name of a place or a route, without the words that most stations' names begin with. */
  shorten(name: string): string {
    return name.replaceAll(this.prefix, "");
  }

  diversionsOf(train: string): Diversion[] {
    return this.offers.get(train) ?? [];
  }
}
