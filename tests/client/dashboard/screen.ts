import assert from "node:assert/strict";
import { after, type TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Locator, Page } from "playwright-core";
import { LAPTOP, launch } from "./browser";
import type { Rig } from "./rig";

const PATIENCE_MS = 30_000;

let browser: Promise<Browser> | undefined;
after(async () => (await browser)?.close());

/** Repeats a check until it passes. */
export async function eventually(check: () => Promise<void>) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

export function shows(where: Locator, pattern: RegExp) {
  return eventually(async () =>
    assert.match((await where.innerText()).replace(/\s+/g, " "), pattern),
  );
}

/** The page, as a dispatcher sees it. */
export class Screen {
  private constructor(readonly page: Page) {}

  /** The test fails if the page throws, breaks its own security policy, or calls another origin. */
  static async open(test: TestContext, rig: Pick<Rig, "url">, query = ""): Promise<Screen> {
    const page = await (
      await (browser ??= launch())
    ).newPage({ ...LAPTOP, ignoreHTTPSErrors: true });
    page.setDefaultTimeout(PATIENCE_MS);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.stack ?? error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) faults.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(rig.url.origin)) faults.push(`asked for ${request.url()}`);
    });
    test.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(rig.url.href + query);
    await shows(page.getByRole("banner"), /Live|Waiting|Offline|Signed out/);
    return new Screen(page);
  }

  region(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  get form(): Locator {
    return this.page.getByRole("form");
  }

  get tooltip(): Locator {
    return this.page.getByRole("tooltip");
  }

  click(button: string, where: Locator | Page = this.page) {
    return where.getByRole("button", { name: button, exact: true }).click();
  }

  async press(...keys: string[]) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.frame();
    }
  }

  async frame() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  /** How many pixels of the graph, without the strip below it, have that colour; and a sample. */
  async ink(colour: string): Promise<{ count: number; sample: { x: number; y: number }[] }> {
    await this.frame();
    return this.page
      .locator("canvas")
      .first()
      .evaluate((canvas: HTMLCanvasElement, name) => {
        const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
        const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
        const { width, height } = canvas;
        const pixels = canvas.getContext("2d")?.getImageData(0, 0, width, height - 42).data ?? [];
        const found: number[] = [];
        for (let i = 0; i < pixels.length; i += 4) {
          if (pixels[i] === red && pixels[i + 1] === green && pixels[i + 2] === blue)
            found.push(i / 4);
        }
        const { left, top } = canvas.getBoundingClientRect();
        const stride = Math.ceil(found.length / 500);
        const sample = found
          .filter((_, i) => i % stride === 0)
          .map((at) => ({ x: left + (at % width), y: top + Math.floor(at / width) }));
        return { count: found.length, sample };
      }, colour);
  }

  draws(colour: string, expected = true) {
    return eventually(async () =>
      assert.equal((await this.ink(colour)).count > 20, expected, colour),
    );
  }

  /** Moves the mouse over what is drawn in that colour until the tooltip matches. */
  async hover(colour: string, pattern: RegExp) {
    await this.draws(colour);
    const { sample } = await this.ink(colour);
    // The search is made inside the page, where a try costs no frame.
    const found = await this.page.getByRole("application").evaluate(
      async (canvas, [points, wanted]) => {
        for (const { x, y } of points) {
          canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: x, clientY: y }));
          await Promise.resolve();
          const text = document.querySelector<HTMLElement>("[role=tooltip]")?.innerText ?? "";
          if (wanted.test(text.replace(/\s+/g, " "))) return { x, y };
        }
        return undefined;
      },
      [sample, pattern] as const,
    );
    assert.ok(found, `nothing drawn in ${colour} has a tooltip like ${String(pattern)}`);
    await this.page.mouse.move(found.x, found.y);
    await shows(this.tooltip, pattern);
    return found;
  }
}
