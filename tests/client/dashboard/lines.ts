// Invented timetables.

import { formatTime } from "../../../client/dashboard/page/model/time";

interface Shape {
  stations: string[];
  /** Odd and even in turn. */
  trains: string[];
  /** In seconds: from one train's start to the next's, and from station to station. */
  headway: number;
  runningTime: number;
}

/** A double-track line on which all trains run from end to end, and wait 30 s at each station. */
export function plainLine({ stations, trains, headway, runningTime }: Shape) {
  const tracks = [
    { id: "1", direction: "DIRECTION_ODD" },
    { id: "2", direction: "DIRECTION_EVEN" },
  ];
  const segments = stations.flatMap((name, i) => [
    ...(i > 0
      ? [
          {
            id: `c${i}`,
            kind: "SEGMENT_KIND_CONNECTION",
            tracks,
            lengthMeters: 2000 + ((i * 700) % 2100),
          },
        ]
      : []),
    { id: `s${i}`, name, kind: "SEGMENT_KIND_STATION", tracks },
  ]);
  return {
    territory: "plain",
    name: stations[0],
    serviceDate: "2027-05-10",
    timeZone: "Europe/London",
    safety: { meeting: "30s", following: "30s" },
    segments,
    trains: trains.map((id, n) => {
      let time = 5 * 3600 + n * headway;
      const route = n % 2 === 0 ? segments : [...segments].reverse();
      const movements = route.map((segment) => ({
        segment: segment.id,
        start: formatTime(time),
        end: formatTime((time += "name" in segment ? 30 : runningTime)),
      }));
      return { id, direction: tracks[n % 2]?.direction, movements };
    }),
  };
}
