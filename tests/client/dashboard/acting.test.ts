import assert from "node:assert/strict";
import { test } from "node:test";
import { EXAMPLE_LINE, EXAMPLE_RING, rigFor } from "./rig";
import { eventually, Screen, shows } from "./screen";

test("a delay reported on a clicked train is previewed, then changes graph and instructions", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  const { form, page } = screen;
  await screen.draws("very-late", false);

  const { x, y } = await screen.hover(
    "on-time",
    /^104 .* Conversano - Castellana Grotte Timetable/,
  );
  await page.mouse.click(x, y);
  await screen.click("Report delay", screen.region("Train 104"));
  await form.getByLabel("Minutes").fill("20");
  await screen.click("Preview");
  await shows(
    form,
    /Instructions that would differ .*Hold 104 .* 104 needs 20m longer in Conversano - Castellana Grotte/,
  );
  await screen.draws("preview");
  assert.match(rig.run("history", "events"), /No events/);

  await screen.click("Apply");
  await shows(
    screen.region("Instructions"),
    /Hold 104 at Conversano until 06:33, to meet 103 .* NEW/,
  );
  await screen.draws("very-late");
  await screen.draws("preview", false);
  assert.match(
    rig.run("history", "events"),
    /104 needs 20m longer in Conversano - Castellana Grotte/,
  );
});

test("all of that can be done with the keyboard", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  await screen.press("/");
  await screen.page.locator("#find-train:focus").waitFor();
  await screen.press("1", "1", "0", "Enter", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown");
  await shows(
    screen.tooltip,
    /^110 on time .* Conversano - Castellana Grotte .* Leaves 08:11 08:11/,
  );
  await screen.press("d", "1", "0", "Enter");
  await shows(screen.form, /What if 7h 22m/);
  await screen.press("Tab", "Tab", "Tab", "Tab", "Enter");
  await shows(screen.region("Figures"), /Total delay 7h 22m/);
});

test("a closure diverts trains, and withdrawing it brings them back", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_RING]);
  const screen = await Screen.open(t, rig);
  const { form } = screen;
  await screen.click("Close track");
  await form.getByLabel("Where").selectOption("Otter Viaduct");
  await form.getByLabel("From").fill("0845");
  await form.getByLabel("Until").fill("10.20");
  await screen.click("Apply");
  await shows(screen.region("Instructions"), /Divert N3 at Alder/);
  await screen.hover("closure", /Otter Viaduct is closed from 08:45 until 10:20/);

  await screen.click("Withdraw: Otter Viaduct is closed from 08:45 until 10:20");
  await shows(form, /What if 0m .*Divert N3 .* DROPPED/);
  await screen.click("Apply");
  await shows(screen.region("Figures"), /Total delay 0m/);
  await shows(screen.region("Events"), /WITHDRAWN/);
});

test("a meet can be pinned", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  await screen.click("Pin meet");
  await screen.form.getByLabel("Train").selectOption("110");
  await screen.form.getByLabel("Where").selectOption({ label: "Conversano, 08:11" });
  await screen.form.getByLabel("With").selectOption("109");
  await screen.click("Apply");
  await shows(screen.region("Instructions"), /Hold 110 at Conversano/);
  assert.match(rig.run("overrides"), /110 meets 109 at Conversano/);
});

test("an alternative that is applied gives the figures that it promised", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  const screen = await Screen.open(t, rig);
  await screen.click("Alternatives");
  await screen.form.getByLabel("Option 2").check();
  await screen.draws("preview");
  const row = await screen.form.getByRole("row", { name: /Option 2/ }).innerText();
  const promised = /\d+h \d+m/.exec(row)?.[0] ?? assert.fail(row);
  assert.notEqual(promised, "7h 22m");

  await screen.click("Apply");
  await shows(screen.region("Figures"), new RegExp(`Total delay ${promised}`));
  assert.match(rig.run("overrides"), /goes before/);
});

test("a fault in a form is named, and nothing is applied", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  const refuses = async (label: string, text: string, fault: RegExp) => {
    await screen.form.getByLabel(label).fill(text);
    await screen.click("Apply");
    await shows(screen.form.getByRole("alert"), fault);
  };
  await screen.click("Report delay");
  await refuses("Minutes", "soon", /Minutes: "soon" is not a number/);
  await refuses("Minutes", "9999", /24h/);
  await screen.click("Close track");
  await refuses("From", "8:61", /From: "8:61" is not a time/);
  await screen.form.getByLabel("From").fill("23:30");
  await refuses("Until", "0:15", /after midnight, write 24:15/);
  assert.match(rig.run("history", "events"), /No events/);
});

test("a preview outlasts a lost connection, and cannot be applied during it", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  await screen.press("c", "Enter");
  await shows(screen.form, /What if/);
  const { count } = await screen.ink("preview");
  assert.ok(count > 0);

  await rig.server.stop("SIGTERM");
  await screen.form.getByRole("button", { name: "Apply", disabled: true }).waitFor();
  await rig.restartServer();
  await shows(screen.page.getByRole("banner"), /Live/);
  await eventually(async () => assert.equal((await screen.ink("preview")).count, count));
  await screen.click("Apply");
  await shows(screen.region("Events"), /is closed/);
});

test("a click on a station's name offers a closure, and one on a symbol a withdrawal", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  const screen = await Screen.open(t, rig);
  const { mouse } = screen.page;

  const name = await screen.hover("text", /^Conversano Station with 3 tracks/);
  await mouse.click(name.x, name.y);
  await screen.form.getByLabel("Track").selectOption("3");
  await shows(screen.form, /Track 3 of Conversano is closed from 08:15 until 09:15/);
  await screen.press("Escape");

  const symbol = await screen.hover("closure", /^110 needs 10m longer/);
  await mouse.click(symbol.x, symbol.y);
  await shows(screen.form, /What if 0m .* Withdraw: 110 needs 10m longer/);
});

test("a train can be held, and a proposed cancellation accepted", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const screen = await Screen.open(t, rig);
  await screen.press("j", "h");
  await screen.click("Apply");
  await shows(screen.region("Events"), /Hold 101 at Triggiano until 05:06/);

  rig.run("settings", "--cancel-threshold", "1h");
  rig.run("report", "delay", "130", "b11", "2h");
  await screen.region("Alerts").getByRole("button", { name: "Review" }).first().click();
  await screen.click("Apply");
  await shows(screen.region("Events"), /Events 3 .* is (cancelled|cut short)/);
});
