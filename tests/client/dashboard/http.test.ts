import assert from "node:assert/strict";
import { once } from "node:events";
import { type IncomingMessage, type OutgoingHttpHeaders, request } from "node:http";
import { connect } from "node:net";
import { buffer, text } from "node:stream/consumers";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { transit_realtime } from "gtfs-realtime-bindings";
import { EXAMPLE_LINE, type Rig, rigFor } from "./rig";

const CANCEL = JSON.stringify({ event: { cancellation: { train: "110" } } });
const JSON_TYPE = { "Content-Type": "application/json" };

/** A POST if there is a body. */
function send(rig: Rig, path: string, headers: OutgoingHttpHeaders = {}, body?: string) {
  return new Promise<IncomingMessage>((resolve, reject) => {
    const method = body === undefined ? "GET" : "POST";
    request(new URL(path, rig.url), { method, headers }, resolve).on("error", reject).end(body);
  });
}

/** "403 the reason". */
async function answer(...words: Parameters<typeof send>): Promise<string> {
  const response = await send(...words);
  return `${response.statusCode ?? ""} ${await text(response)}`;
}

test("only the dashboard's own page, or a program, may change anything", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const report = (headers: OutgoingHttpHeaders) =>
    answer(rig, "/api/report", { ...JSON_TYPE, ...headers }, CANCEL);
  for (const Origin of [
    "http://other.test",
    "null",
    "http://127.0.0.1:1",
    `${rig.url.origin}.other.test`,
  ]) {
    assert.match(await report({ Origin }), /^403 .*another site/);
  }
  assert.match(await report({ "Sec-Fetch-Site": "same-site" }), /^403 .*another site/);
  assert.match(
    await report({ Host: "other.test", Origin: "http://other.test" }),
    /^403 .*host name "other.test"/,
  );
  assert.match(await report({ "Content-Type": "text/plain" }), /^415/);
  assert.match(await answer(rig, "/api/watch", { Origin: "http://other.test" }), /^403/);
  assert.match(rig.run("history", "events"), /No events/);

  assert.match(await report({ Origin: rig.url.origin, "Sec-Fetch-Site": "same-origin" }), /^200/);
  assert.match(rig.run("history", "events"), /110 is cancelled/);
});

test("the body of a refused request is not taken for another request", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const head = (type: string, length: number) =>
    `POST /api/report HTTP/1.1\r\nHost: ${rig.url.host}\r\nContent-Type: ${type}\r\nContent-Length: ${length}\r\n\r\n`;
  const body = head("application/json", CANCEL.length) + CANCEL;
  const socket = connect(Number(rig.url.port), rig.url.hostname).on("error", () => undefined);
  const closed = new Promise((resolve) => socket.on("close", resolve));
  socket.write(head("text/plain", body.length));
  assert.match(String(await once(socket, "data")), /^HTTP\/1.1 415/);
  socket.resume().write(body);
  await closed;
  assert.match(rig.run("history", "events"), /No events/);
});

test("answers to addresses, to localhost and to the names that it is given", async (t) => {
  const rig = await rigFor(t, [], "--allow-host", "wall.test");
  for (const Host of ["localhost:80", "[::1]:80", "127.0.0.1", "WALL.test:80"]) {
    assert.match(await answer(rig, "/", { Host }), /^200 <!doctype html>/);
  }
  for (const Host of [
    "other.test",
    "localhost.other.test",
    "127.0.0.1.other.test",
    "wall.test.other.test",
  ]) {
    assert.match(await answer(rig, "/", { Host }), /^403 .*--allow-host/);
  }
  const page = (await send(rig, "/")).resume();
  assert.match(
    String(page.headers["content-security-policy"]),
    /default-src 'none'.*frame-ancestors 'none'/,
  );
  assert.match(await answer(rig, "/licenses.txt"), /d3-zoom \(ISC\)/);
});

test("--read-only refuses reports and what-ifs", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE], "--read-only");
  assert.match(await answer(rig, "/api/report", JSON_TYPE, CANCEL), /^403 .*read-only/);
  assert.match(await answer(rig, "/api/what-if", JSON_TYPE, "{}"), /^403 .*read-only/);
  assert.match(rig.run("history", "events"), /No events/);
});

test("a bad request is told why", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  const report = (body: string, headers = {}) =>
    answer(rig, "/api/report", { ...JSON_TYPE, ...headers }, body);
  assert.match(await report("{"), /^400 line 1/);
  assert.match(await report(CANCEL.replace("110", "999")), /^400 .*"999"/);
  assert.match(await report("", { "Content-Length": 2_000_000 }), /^413 .*limit is 1048576/);
  assert.match(await report("", { "Transfer-Encoding": "chunked" }), /^411/);
  assert.match(await answer(rig, "/nothing"), /^404 there is nothing at "\/nothing"/);
  assert.match(await answer(rig, "/", { Range: "bytes=0-1,999999-" }), /^200/);
});

test("pages beyond the limit are refused, until one closes", async (t) => {
  const rig = await rigFor(t, []);
  const pages = await Promise.all(Array.from({ length: 64 }, () => send(rig, "/api/watch")));
  t.after(() => pages.map((page) => page.destroy()));
  assert.match(await answer(rig, "/api/watch"), /^503 .*64 pages open/);
  assert.match(await answer(rig, "/"), /^200/);

  pages.pop()?.destroy();
  while ((await send(rig, "/api/watch")).destroy().statusCode !== 200) await sleep(200);
});

test("serves the territory's trip updates", async (t) => {
  const rig = await rigFor(t, [EXAMPLE_LINE]);
  rig.run("report", "delay", "110", "b11", "10m");
  const response = await send(rig, "/gtfs-rt/fse-line-1/trip-updates.pb");
  assert.equal(response.headers["content-type"], "application/x-protobuf");
  const feed = transit_realtime.FeedMessage.decode(await buffer(response));
  const update = feed.entity.find(
    ({ tripUpdate }) => tripUpdate?.trip.tripId === "110",
  )?.tripUpdate;
  assert.equal(update?.trip.startDate, "20131015");
  assert.equal(update.stopTimeUpdate?.find(({ stopId }) => stopId === "b10")?.arrival?.delay, 600);

  assert.match(await answer(rig, "/gtfs-rt/nowhere/trip-updates.pb"), /^404 .*"nowhere"/);
  await rig.server.stop("SIGTERM");
  assert.match(await answer(rig, "/gtfs-rt/fse-line-1/trip-updates.pb"), /^503 no server answers/);
});

test("refuses bad options, and a port that is in use", async (t) => {
  const rig = await rigFor(t, []);
  const outcome = (...words: string[]) => {
    const { status, stderr } = rig.attempt("dashboard", ...words);
    return `${status ?? ""} ${stderr}`;
  };
  assert.match(outcome("--listen", "8080"), /^2 .*--listen "8080" is not an address/);
  assert.match(
    outcome("--listen", rig.url.host, "--allow-host", "http://wall.test"),
    /^2 .*is not a host name/,
  );
  assert.match(outcome("--listen", rig.url.host), /^1 .*the port is in use/);
});
