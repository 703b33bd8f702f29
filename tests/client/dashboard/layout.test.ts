import assert from "node:assert/strict";
import { test } from "node:test";
import { Ruler } from "../../../client/dashboard/page/graph/ruler";
import { Space } from "../../../client/dashboard/page/graph/space";
import { Tracer } from "../../../client/dashboard/page/graph/trace";
import { extentOf } from "../../../client/dashboard/page/graph/viewport";
import { advance } from "../../../client/dashboard/page/model/day";
import { sharedPrefix } from "../../../client/dashboard/page/model/names";
import { formatDuration, parseTime, timeOf } from "../../../client/dashboard/page/model/time";
import { parseUpdate } from "../../../client/dashboard/page/server/stream";

const station = (id: string) => ({
  id,
  kind: "SEGMENT_KIND_STATION",
  tracks: [{ id: "1" }, { id: "2" }],
});
const block = (id: string) => ({ id, kind: "SEGMENT_KIND_CONNECTION", tracks: [{ id: "1" }] });
const stretch = (segment: string, from: number, to: number) => ({
  segment,
  from,
  to,
  forward: "DIRECTION_ODD",
});

function dayOf(update: object) {
  const day = advance(undefined, parseUpdate(JSON.stringify(update)), 0);
  assert.ok(day);
  return day;
}

/** A, blocks of 1 km and 3 km, and B; C is on a branch. The train passes these, one a minute. */
function traceOf(route: string[], direction: string) {
  const movements = route.map((segment, i) => ({
    segment,
    track: "1",
    start: `8:0${i}`,
    end: `8:0${i + 1}`,
  }));
  const trains = [{ id: "t", direction, movements }];
  const stretches = [
    stretch("A", 0, 0),
    stretch("a", 0, 1000),
    stretch("b", 1000, 4000),
    stretch("B", 4000, 4000),
  ];
  const segments = [station("A"), block("a"), block("b"), station("B"), block("c"), station("C")];
  const day = dayOf({
    day: { timetable: { segments, trains }, axes: [{ stretches }] },
    schedule: { trains },
  });
  const [axis, run] = [day.railway.axes[0], day.runs.get("t")];
  assert.ok(axis && run);
  // Each station takes 8 pixels and each block 5, which leaves 100 for each kilometre.
  return new Tracer(new Ruler(day.railway, axis, 426)).trace(run);
}

const levelsOf = (route: string[], direction = "DIRECTION_ODD") =>
  traceOf(route, direction).pieces.map(({ from, to }) => [from, to]);

test("a train runs from track to track, with blocks at their lengths", () => {
  assert.deepEqual(levelsOf(["A", "a", "b", "B"]), [
    [0, 0],
    [0, 113],
    [113, 418],
    [418, 418],
  ]);
});

test("the places before and after say which way it runs, or else its direction", () => {
  assert.deepEqual(levelsOf(["b", "a"]), [
    [418, 113],
    [113, 8],
  ]);
  assert.deepEqual(levelsOf(["a"]), [[8, 113]]);
  assert.deepEqual(levelsOf(["a"], "DIRECTION_EVEN"), [[113, 8]]);
});

test("a line breaks off where its train takes a branch, and visits are counted", () => {
  const { pieces } = traceOf(["b", "B", "c", "C", "c", "B"], "DIRECTION_ODD");
  assert.deepEqual(
    pieces.map(({ step, joined, entersAxis, leavesAxis }) => [
      step.visit,
      joined,
      entersAxis,
      leavesAxis,
    ]),
    [
      [0, false, false, false],
      [1, true, false, true],
      [2, false, true, false],
    ],
  );
});

test("a segment of no stated kind is a station", () => {
  const segments = [{ id: "A" }, block("a")];
  const { railway } = dayOf({ day: { timetable: { segments } }, schedule: {} });
  assert.equal(railway.place("A").isStation, true);
  assert.equal(railway.place("a").isStation, false);
});

test("the day reaches back to a train that starts at midnight", () => {
  const trains = [{ id: "t", movements: [{ segment: "a", start: "0:00", end: "1:00" }] }];
  const day = dayOf({
    day: { timetable: { segments: [block("a")], trains } },
    schedule: { trains },
  });
  assert.deepEqual(extentOf(day), [0, 75 * 60]);
});

test("a label may cross a line at a price, but never another label or the edge", () => {
  const space = new Space({ left: 0, top: 0, right: 300, bottom: 300 });
  const slot = (x: number, y: number, angle = 0) => ({ x, y, width: 60, height: 10, angle });
  space.take(slot(100, 100, 1));
  space.addLine(200, 0, 200, 300);
  assert.equal(space.clutter(slot(110, 115)), Infinity);
  assert.equal(space.clutter(slot(20, 200)), Infinity);
  assert.equal(space.clutter(slot(125, 100, 1)), 0);
  assert.ok(space.clutter(slot(200, 200)) > 0 && space.clutter(slot(200, 200)) < 0.1);
});

test("a timetable's times are read in every form that the server accepts", () => {
  for (const text of ["19:05", "19.05", "19.05.00", " 19:05:00 ", "7:05 PM", "7.05\u202fp.m."])
    assert.equal(timeOf(text), 68_700);
  assert.deepEqual(
    ["12:05 AM", "7:05 am", "12:05 PM", "25:10:30"].map(timeOf),
    [300, 25_500, 43_500, 90_630],
  );
});

test("times are read as people type them, and durations are rounded whole", () => {
  for (const text of ["7:05", "07.05", "0705", "705", " 07:05:00 "])
    assert.equal(parseTime(text), 25_500);
  for (const text of ["", "7", "7:5", "7:60", "-7:05", "7:05 PM"])
    assert.equal(parseTime(text), undefined);
  assert.deepEqual([0, 45, 270, 3590, 7170].map(formatDuration), [
    "0m",
    "45s",
    "4m 30s",
    "1h 00m",
    "2h 00m",
  ]);
});

test("words that most long names begin with are found", () => {
  const halts = ["Halt of Ashby", "Halt of Birch Mill", "Halt of Birch Mill Junction", "Cray"];
  assert.equal(sharedPrefix(halts), "Halt of ");
  assert.equal(sharedPrefix([...halts, "Dunmore"]), "");
  assert.equal(sharedPrefix(["Halt A", "Halt B", "Halt C", "Halt D"]), "");
});
