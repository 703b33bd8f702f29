import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { plainLine } from "./lines";
import { EXAMPLE_LINE, EXAMPLE_RING, rigFor } from "./rig";
import { eventually, Screen, shows } from "./screen";

test("sets the figures against doing nothing, and marks what is new", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  const instructions = screen.region("Instructions");
  await shows(instructions, /Nothing to do/);

  rig.run("report", "delay", "110", "b11", "10m", "--id", "door");
  await shows(screen.region("Figures"), /Proven optimal.* Total delay 7h 22m 15h 23m −52%/);
  await shows(instructions, /08:14 Hold 107 at Conversano until 08:24, to meet 110 10m NEW 08:26/);
  await screen.click("Mark 5 as seen");
  await eventually(async () => assert.doesNotMatch(await instructions.innerText(), /NEW/));

  rig.run("report", "delay", "110", "b11", "11m", "--replaces", "door");
  await shows(instructions, /until 08:25, to meet 110 11m CHANGED/);
  await shows(screen.region("Events"), /11m longer .* 10m longer .* REVISED/);
  rig.run("report", "withdraw", "door");
  await shows(instructions, /Instructions 0 .*to meet 110 11m DROPPED/);
});

test("doing nothing takes no account of overrides", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  rig.run("hold", "107", "Conversano", "8:30");
  await shows((await Screen.open(t, rig)).region("Figures"), /Total delay 7h 34m 15h 23m/);
});

test("says that the server is lost, and catches up when it is back", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  const screen = await Screen.open(t, rig);
  const { page } = screen;

  await rig.server.stop("SIGKILL");
  await shows(page.getByRole("alert"), /Connection lost .* out of date/);
  assert.ok(await page.getByRole("button", { name: "Report delay" }).isDisabled());
  await shows(screen.region("Instructions"), /Hold 107/);

  await rig.restartServer();
  rig.run("report", "cancel", "131");
  await page.getByRole("alert").waitFor({ state: "detached" });
  await shows(screen.region("Events"), /Events 2 .*131 is cancelled .*110 needs 10m longer/);
  assert.doesNotMatch(await screen.region("Instructions").innerText(), /NEW/);
});

test("notices a server that hangs, and a dashboard that restarts", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const { page } = await Screen.open(t, rig);

  rig.server.child.kill("SIGSTOP");
  await shows(page.getByRole("alert"), /Connection lost/);
  rig.server.child.kill("SIGCONT");
  await shows(page.getByRole("banner"), /Live/);

  assert.equal(await rig.dashboard.stop("SIGINT"), 0);
  await shows(page.getByRole("alert"), /Connection lost/);
  await rig.restartDashboard();
  await shows(page.getByRole("banner"), /Live/);
});

test("shows names written in HTML as plain text", async (t) => {
  const train = "<img src=x onerror=alert(1)>";
  const station = "<b>Ash</b>&amp;";
  const line = plainLine({
    stations: [station, "Birch"],
    trains: [train, "2", "3"],
    headway: 300,
    runningTime: 300,
  });
  const rig = await rigFor(t, [line]);
  rig.run("report", "delay", train, "s0", "20m", "--id", "<i>id</i>");
  const screen = await Screen.open(t, rig);
  const literal = /<img src=x onerror=alert\(1\)>/;

  await shows(
    screen.region("Events"),
    /<img src=x onerror=alert\(1\)> needs 20m longer in <b>Ash<\/b>&amp;/,
  );
  await shows(screen.region("Instructions"), literal);
  const { x, y } = await screen.hover("very-late", /^<img src=x onerror=alert\(1\)> \+20m/);
  await screen.page.mouse.click(x, y);
  await screen.click("Report delay", screen.region(`Train ${train}`));
  await shows(screen.form, literal);
  assert.equal(await screen.page.locator("img[src=x], b, i").count(), 0);
});

test("waits for a territory, offers a choice, and follows a new day", async (t) => {
  const rig = await rigFor(t, []);
  const screen = await Screen.open(t, rig);
  const { page } = screen;
  await shows(page.getByRole("main"), /no timetable yet/);

  rig.load(EXAMPLE_LINE);
  await shows(screen.region("Events"), /Trains 46/);
  rig.load(EXAMPLE_RING);
  await page.getByLabel("Territory", { exact: true }).selectOption("otter-ring");
  rig.run("report", "cancel", "N1", "--territory", "otter-ring");
  await shows(screen.region("Events"), /Trains 12 .*N1 is cancelled/);

  await page.reload();
  await shows(screen.region("Events"), /N1 is cancelled/);
  rig.load(EXAMPLE_RING);
  await shows(screen.region("Events"), /Events 0/);
  rig.run("delete", "otter-ring");
  await shows(page.getByRole("main"), /no territory “otter-ring”/);
});

test("shows alerts and every kind of event", async (t) => {
  const rig = await rigFor(t, ["examples/heron-valley.json"]);
  const screen = await Screen.open(t, rig);
  rig.run("replay", "examples/heron-valley-events.jsonl");
  await shows(screen.region("Events"), /Extra train T9 .* WITHDRAWN .* REVISED/);
  await shows(screen.region("Alerts"), /Alert /);
  await screen.page.getByLabel("position reports").check();
  await shows(screen.region("Events"), /X1 entered Ashby/);
});

test("a read-only page offers no action", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE], "--read-only");
  rig.run("report", "delay", "110", "b11", "10m");
  const screen = await Screen.open(t, rig);
  await shows(screen.region("Events"), /110 needs 10m/);
  const actions = screen.page.getByRole("button", {
    name: /Report|Close track|Pin|Withdraw|Alternatives/,
  });
  assert.equal(await actions.count(), 0);
  await screen.press("j", "d");
  assert.equal((await actions.count()) + (await screen.form.count()), 0);
});

test("passes axe's accessibility rules in both themes", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig, "?theme=light");
  rig.run("report", "delay", "110", "b11", "10m");
  await shows(screen.region("Instructions"), /NEW/);
  await screen.page.evaluate(axe.source);
  const audit = async () => {
    const { violations } = await screen.page.evaluate<axe.AxeResults>("axe.run()");
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target.join()}`)),
      [],
    );
  };
  for (const theme of ["light", "dark"]) {
    assert.equal(await screen.page.locator("html").getAttribute("data-theme"), theme);
    await audit();
    await screen.press("j", "a");
    await shows(screen.form, /Option 1/);
    await audit();
    await screen.press("Escape");
    await audit();
    await screen.press("Escape", "t");
  }
});
