// A folder is dropped whose enrolments could be read in two ways.

import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { inFolder, inspect, page, play, see, settled } from "./harness.js";

await play(async () => {
  const folder = inFolder("june");
  await mkdir(folder);
  await writeFile(join(folder, "enrolments.csv"), "Student ID,CRN,Course Code\n1,10,MA101\n1,11,PH101\n2,12,MA101\n");
  await writeFile(join(folder, "slots.csv"), "date,start\n2027-06-07,09:00\n2027-06-08,09:00\n");
  await writeFile(join(folder, "notes.pdf"), "");
  const devtools = await page.context().newCDPSession(page);
  for (const type of /** @type {const} */ (["dragEnter", "dragOver", "drop"])) {
    await devtools.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data: { items: [], files: [folder], dragOperationsMask: 1 } });
  }
  await see("Not read from the folder: notes.pdf");
  await see("Which of these is right?");
  await inspect("rivals");
  await page.locator("li", { hasText: "1 takes MA101 and PH101" }).getByRole("button").click();
  await settled();
  await inspect("chosen");
  return { sample: await page.locator("#sample").innerText(), layout: await page.locator("#layout").inputValue() };
});
