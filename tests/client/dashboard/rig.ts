import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "node:test";

export const EXAMPLE_LINE = "examples/fse-line-1.json";
export const EXAMPLE_RING = "examples/otter-ring.json";

export const program = (name: string) => join(process.env.MEETPASS_BIN_DIR ?? "build/bin", name);

/** A program that runs until it is stopped. */
export class Service {
  private constructor(
    readonly child: ChildProcess,
    readonly address: string,
  ) {}

  /** Resolves once it says where it listens. */
  static start(name: string, words: string[]): Promise<Service> {
    const child = spawn(program(name), words, { stdio: ["ignore", "pipe", "pipe"] });
    const kill = () => child.kill("SIGKILL");
    process.once("exit", kill);
    child.once("exit", () => process.off("exit", kill));
    return new Promise((resolve, reject) => {
      let output: string | undefined = "";
      const read = (text: Buffer) => {
        if (output === undefined) return;
        output += text.toString();
        const address = /listening on (\S+)\n/.exec(output)?.[1];
        if (!address) return;
        output = undefined;
        resolve(new Service(child, address));
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child
        .on("error", reject)
        .on("exit", () => reject(new Error(`${name} ended: ${output ?? ""}`)));
    });
  }

  /** Resolves to its exit status. */
  async stop(signal: NodeJS.Signals): Promise<number | null> {
    if (this.child.kill(signal)) await once(this.child, "exit");
    return this.child.exitCode;
  }
}

/** A server and its dashboard, on free ports of loopback. */
export class Rig {
  private constructor(
    private readonly folder: string,
    public server: Service,
    public dashboard: Service,
  ) {}

  /** A timetable is a file's path, or the JSON itself. */
  static async start(timetables: (string | object)[], ...options: string[]): Promise<Rig> {
    const folder = mkdtempSync(join(tmpdir(), "meetpass-dashboard-"));
    const server = await Rig.serve(folder, "127.0.0.1:0");
    const rig = new Rig(folder, server, await Rig.show(server, "127.0.0.1:0", options));
    for (const timetable of timetables) rig.load(timetable);
    return rig;
  }

  private static serve(folder: string, address: string) {
    return Service.start("meetpass-server", [
      "--listen",
      address,
      "--data-dir",
      folder,
      "--threads",
      "1",
    ]);
  }

  private static show(server: Service, address: string, options: string[] = []) {
    return Service.start("meetpass", [
      "dashboard",
      "--server",
      server.address,
      "--listen",
      address,
      ...options,
    ]);
  }

  get url(): URL {
    return new URL(this.dashboard.address);
  }

  /** Runs the command line against the server, however it ends. */
  attempt(...words: string[]) {
    const env = { ...process.env, MEETPASS_SERVER: this.server.address };
    return spawnSync(program("meetpass"), words, {
      env,
      encoding: "utf8",
      timeout: 120_000,
      maxBuffer: 1 << 28,
    });
  }

  /** Likewise, and returns what it prints if it succeeds. */
  run(...words: string[]): string {
    const { status, stdout, stderr } = this.attempt(...words);
    if (status !== 0) throw new Error(`meetpass ${words.join(" ")}: ${stderr}`);
    return stdout;
  }

  load(timetable: string | object) {
    const path = typeof timetable === "string" ? timetable : join(this.folder, "timetable.json");
    if (typeof timetable !== "string") writeFileSync(path, JSON.stringify(timetable));
    this.run("load", path, "--replace");
  }

  /** On the same port and data, after it has stopped. */
  async restartServer() {
    this.server = await Rig.serve(this.folder, this.server.address);
  }

  async restartDashboard() {
    this.dashboard = await Rig.show(this.server, this.url.host);
  }

  async close() {
    await Promise.all([this.dashboard.stop("SIGKILL"), this.server.stop("SIGKILL")]);
    rmSync(this.folder, { recursive: true });
  }
}

/** A rig that lasts as long as the test. */
export async function rigFor(
  test: TestContext,
  ...words: Parameters<typeof Rig.start>
): Promise<Rig> {
  const rig = await Rig.start(...words);
  test.after(() => rig.close());
  return rig;
}
