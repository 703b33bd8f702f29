// Prints the table in docs/performance.md: how the page fares with 500 trains and 30 stations.

import type { Page } from "playwright-core";
import { launch } from "./browser";
import { plainLine } from "./lines";
import { Rig } from "./rig";

const FRAMES = 200;

/** Pans in every frame, and returns the times from one frame to the next in ascending order. */
async function pan(page: Page): Promise<number[]> {
  const gaps = await page.getByRole("application").evaluate(async (canvas, frames) => {
    const times: number[] = [];
    for (let i = 0; i <= frames; i++) {
      canvas.dispatchEvent(new WheelEvent("wheel", { deltaX: i % 100 < 50 ? 3 : -3 }));
      await new Promise(requestAnimationFrame);
      times.push(performance.now());
    }
    return times.slice(1).map((time, i) => time - (times[i] ?? 0));
  }, FRAMES);
  return gaps.sort((one, other) => one - other);
}

async function main() {
  const names = (count: number, prefix: string) =>
    Array.from({ length: count }, (_, i) => `${prefix}${i + 101}`);
  const line = plainLine({
    stations: names(30, "Station "),
    trains: names(500, ""),
    headway: 130,
    runningTime: 120,
  });
  const [rig, browser] = await Promise.all([Rig.start([line]), launch()]);
  try {
    rig.run("settings", "--time-limit", "1s");
    rig.run("report", "delay", "301", "c10", "20m");
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    const began = performance.now();
    await page.goto(rig.url.href);
    await page.getByRole("application").waitFor();
    console.log(`The graph appears after ${Math.round(performance.now() - began)} ms.\n`);
    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    const busy = async () => {
      const { metrics } = await session.send("Performance.getMetrics");
      return 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
    };
    console.log(
      "| View | The page's CPU time a frame, ms | Median frame, ms | 95th percentile, ms |",
    );
    console.log("|---|---|---|---|");
    for (const [view, key] of [
      ["As it opens", "n"],
      ["The whole day", "w"],
    ] as const) {
      await page.keyboard.press(key);
      const before = await busy();
      const gaps = await pan(page);
      const figures = [((await busy()) - before) / FRAMES, gaps[FRAMES * 0.5], gaps[FRAMES * 0.95]];
      console.log(`| ${view} | ${figures.map((figure) => figure?.toFixed(0)).join(" | ")} |`);
    }
  } finally {
    await Promise.all([rig.close(), browser.close()]);
  }
}

void main();
