import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { request } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test, type TestContext } from "node:test";
import { EXAMPLE_LINE, EXAMPLE_RING, program, Service } from "./rig";
import { Screen, shows } from "./screen";

const CANCEL = JSON.stringify({ event: { cancellation: { train: "110" } } });
const feedOf = (territory: string) => `/gtfs-rt/${territory}/trip-updates.pb`;

/** A server with mutual TLS and two territories. Its clients' one certificate is an admin's. */
async function securedServer(t: TestContext) {
  const folder = mkdtempSync(join(tmpdir(), "meetpass-access-"));
  const path = (name: string) => join(folder, name);
  const [cert, key, tokens] = [path("cert"), path("key"), path("tokens")];
  const run = (file: string, ...words: string[]) =>
    execFileSync(file, words, { encoding: "utf8", stdio: "pipe" }).trim();
  const making = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=machine
    -addext subjectAltName=IP:127.0.0.1`;
  run("openssl", ...making.split(/\s+/), "-out", cert, "-keyout", key);
  const token = (verb: string, ...words: string[]) =>
    run(program("meetpass"), "token", verb, tokens, ...words);
  token("add", "machine", "admin:*", "--certificate");

  const start = async (name: string, ...words: string[]) => {
    const service = await Service.start(name, [...words, "--listen", "127.0.0.1:0"]);
    t.after(() => service.stop("SIGKILL"));
    return service;
  };
  const anna = token("add", "anna", "dispatcher:fse-line-1");
  const viewer = token("add", "<i>Ben</i>", "viewer:otter-ring");
  const server = await start(
    "meetpass-server",
    ...["--tokens", tokens, "--tls-cert", cert, "--tls-key", key, "--client-ca", cert],
    ...["--timetable", EXAMPLE_LINE, "--timetable", EXAMPLE_RING, "--threads", "1"],
  );
  t.after(() => rmSync(folder, { recursive: true }));

  /** One over HTTPS, which holds `own` as its token. */
  const dashboard = async (own: string, ...options: string[]) => {
    writeFileSync(path("own"), own);
    const { address } = await start(
      "meetpass",
      ...["dashboard", "--server", server.address, "--token-file", path("own"), ...options],
      ...["--ca", cert, "--cert", cert, "--key", key, "--https-cert", cert, "--https-key", key],
    );
    const url = new URL(address);
    /** "403 the reason". A POST if there is a body. */
    const answer = async (route: string, bearer = "", body?: string) => {
      const headers = {
        "Content-Type": "application/json",
        ...(bearer && { Authorization: `Bearer ${bearer}` }),
      };
      const settings = { method: body ? "POST" : "GET", headers, ca: readFileSync(cert) };
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request(new URL(route, url), settings, resolve).on("error", reject).end(body);
      });
      return `${response.statusCode ?? ""} ${await text(response)}`;
    };
    return { url, answer };
  };
  const revoke = (name: string) => {
    token("remove", name);
    server.child.kill("SIGHUP");
  };
  return { anna, viewer, dashboard, revoke };
}

test("a request has its own token's rights, and none of the dashboard's", async (t) => {
  const { anna, viewer, dashboard } = await securedServer(t);
  const { answer } = await dashboard(anna);
  for (const bearer of ["", "wrong", "not a token"]) {
    assert.match(await answer("/api/watch", bearer), /^401 /);
    assert.match(await answer(feedOf("fse-line-1"), bearer), /^401 /);
    assert.match(await answer("/api/report", bearer, CANCEL), /^401 /);
    assert.match(await answer("/api/what-if", bearer, "{}"), /^401 /);
  }
  assert.match(await answer("/api/report", viewer, CANCEL), /^403 .*needs the role feed/);
  assert.match(await answer("/api/what-if", viewer, "{}"), /^403 .*needs the role dispatcher/);
  assert.match(await answer(feedOf("otter-ring"), anna), /^403 /);
  assert.match(await answer(feedOf("no-such-line"), anna), /^403 /);
  assert.match(await answer(feedOf("fse-line-1"), anna), /^200 /);
  assert.match(await answer("/api/report", anna, CANCEL), /^200 .*"sequence":"1"/);
});

test("a wall display shows what its own token may see, and never acts", async (t) => {
  const { anna, viewer, dashboard } = await securedServer(t);
  const wall = await dashboard(anna, "--read-only");
  assert.match(await wall.answer(feedOf("fse-line-1")), /^200 /);
  assert.match(await wall.answer(feedOf("otter-ring")), /^403 /);
  assert.match(await wall.answer(feedOf("fse-line-1"), viewer), /^403 /);
  assert.match(await wall.answer("/api/report", "", CANCEL), /^403 .*read-only/);
  const { page } = await Screen.open(t, wall);
  await shows(page.getByRole("banner"), /READ-ONLY anna .*Live/);
  assert.equal(await page.getByLabel("Territory").getByRole("option").count(), 1);
});

test("people sign in, see and do what their roles allow, and are put out when revoked", async (t) => {
  const { anna, viewer, dashboard, revoke } = await securedServer(t);
  const screen = await Screen.open(t, await dashboard(anna));
  const { page } = screen;
  const banner = page.getByRole("banner");
  const signIn = async (token: string) => {
    await page.getByLabel("Your token").fill(token);
    await page.keyboard.press("Enter");
  };
  await signIn("wrong");
  await shows(page.getByRole("alert"), /the token is not known/);

  await signIn(viewer);
  await shows(banner, /READ-ONLY <i>Ben<\/i> viewer Sign out Live/);
  assert.equal(await page.getByLabel("Territory").inputValue(), "otter-ring");
  assert.equal(await page.getByRole("button", { name: "Report delay" }).count(), 0);
  await screen.click("Sign out");
  await page.reload();

  await signIn(anna);
  await shows(banner, /anna dispatcher Sign out Live/);
  await page.reload();
  await shows(banner, /Live/);
  await screen.click("Report delay", banner);
  await screen.click("Apply");
  await page.getByRole("button", { name: /^Events/ }).click();
  await shows(screen.region("Events"), /longer in .* · anna/);

  revoke("anna");
  await shows(page.getByRole("form", { name: "Sign in" }), /revoked/);
  assert.equal(await page.locator("canvas").count(), 0);
});
