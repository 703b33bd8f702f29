import assert from "node:assert/strict";
import { test } from "node:test";
import { EXAMPLE_LINE, EXAMPLE_RING, rigFor } from "./rig";
import { eventually, Screen, shows } from "./screen";

async function nowAt(screen: Screen): Promise<number | undefined> {
  return (await screen.ink("now")).sample.at(-1)?.x;
}

test("hovering gives a train's times and the cause of its delay", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  const screen = await Screen.open(t, rig);
  await screen.hover("very-late", /^109 \+28m .* Conversano - Castellana Grotte Timetable/);
  await shows(
    screen.tooltip,
    /Enters 08:38 09:06 .* 110 needs 10m longer .* \(was at Castellana Grotte\)/,
  );
  await screen.hover("closure", /^110 needs 10m longer in Conversano - Castellana Grotte$/);
});

test("opens at now, pans, zooms and comes back", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "130", "b11", "10m");
  const screen = await Screen.open(t, rig);
  const { mouse } = screen.page;
  await screen.draws("now");
  const start = (await nowAt(screen)) ?? NaN;
  const isAt = (x: number) =>
    eventually(async () =>
      assert.ok(Math.abs(((await nowAt(screen)) ?? NaN) - x) <= 2, `now is not at ${x}`),
    );

  await mouse.move(500, 400);
  await mouse.down();
  await mouse.move(700, 400, { steps: 4 });
  await mouse.up();
  await isAt(start + 200);
  // A turn of 500 doubles the distance from the pointer.
  await mouse.wheel(0, -500);
  await isAt(700 + 2 * (start + 200 - 700));
  await screen.press("n");
  await isAt(start);

  rig.run("report", "delay", "140", "b11", "1m", "--at", "20:00");
  await shows(screen.page.getByRole("banner"), /20:00/);
  await isAt(start);
});

test("draws safety times on request", async (t) => {
  const screen = await Screen.open(t, await rigFor(t, [EXAMPLE_LINE]));
  const blank = async () => (await screen.ink("paper")).count;
  await screen.draws("on-time");
  const without = await blank();
  await screen.click("Safety times");
  await eventually(async () => assert.ok((await blank()) < without * 0.9));
});

test("on a network, shows the route that is chosen or that a followed train takes", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_RING]);
  rig.run("report", "closure", "viaduct", "8:45", "10:20");
  const screen = await Screen.open(t, rig);
  const route = screen.page.getByRole("combobox", { name: "Route" });
  const names = await route.locator("option").allInnerTexts();
  await route.selectOption(names.find((name) => name.includes("Bramley")) ?? "");
  await screen.hover("closure", /Otter Viaduct is closed/);

  await screen
    .region("Instructions")
    .getByRole("button", { name: /Divert N3/ })
    .click();
  await eventually(async () => assert.match(await route.inputValue(), /Dunnock/));
  await shows(screen.region("Train N3"), /DIVERTED .* Dunnock/);
});

test("with Shift the wheel zooms distance, and the strip below moves the view", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  const screen = await Screen.open(t, rig);
  const { mouse, keyboard } = screen.page;
  await screen.draws("very-late");

  // The trains are very late only at the far end of the line.
  await mouse.move(500, 140);
  await keyboard.down("Shift");
  await mouse.wheel(0, -800);
  await keyboard.up("Shift");
  await screen.draws("very-late", false);
  await screen.draws("now");

  const graph = await screen.page.getByRole("application").boundingBox();
  assert.ok(graph);
  await mouse.click(graph.width * 0.8, graph.y + graph.height - 25);
  await screen.draws("now", false);
});
