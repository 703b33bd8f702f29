// Remakes the picture in the README.

import { launch } from "./browser";
import { EXAMPLE_LINE, Rig } from "./rig";

async function main() {
  const [rig, browser] = await Promise.all([Rig.start([EXAMPLE_LINE]), launch()]);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 760 } });
    rig.run("report", "closure", "Conversano", "9:35", "10:20", "--track", "3", "--at", "7:40");
    rig.run("report", "delay", "110", "b11", "10m", "--at", "8:05");
    await page.goto(rig.url.href);
    await page.getByText("−").first().waitFor();
    await page.screenshot({ path: "docs/dashboard.png" });
  } finally {
    await Promise.all([rig.close(), browser.close()]);
  }
}

void main();
