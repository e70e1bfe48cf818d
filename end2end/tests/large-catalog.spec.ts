import { box, expect, hydrated, press, test } from "./fixtures";
import { cloud, openHugeRole } from "./large-catalog";

const { sections, names } = cloud(30);
const held = [...names.filter((name) => !name.endsWith(":delete") && !name.startsWith("service9:")), "service9:thing0:*"];

test.use({ demo: false });

const changed = [...held.filter((name) => name !== "service7:thing2:get"), "service7:thing2:delete"].sort();

test("permissions in sections that are not rendered are still saved", async ({ page, database }, info) => {
  const stored = await openHugeRole(page, database, info, sections, held);
  await hydrated(page);
  await expect(box(page, "service7:thing2:get")).toHaveCount(0);
  await page.getByRole("searchbox").fill("get");
  await expect(page.getByText("240 permissions match.")).toBeVisible();
  await page.getByRole("searchbox").fill("service7:thing2");
  await box(page, "service7:thing2:get").uncheck();
  await box(page, "service7:thing2:delete").check();
  await page.getByRole("searchbox").fill("");
  await press(page, "Fold or unfold Service3");
  await expect(box(page, "service3:thing0:get")).toBeChecked();
  await press(page, "Save role");
  await expect(page.getByRole("status")).toContainText("Saved Huge");
  expect(await stored()).toEqual(changed);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("a section is unfolded by sending the form, which keeps the draft", async ({ page, database }, info) => {
    const stored = await openHugeRole(page, database, info, sections, held);
    await press(page, "Unfold Service7");
    await box(page, "service7:thing2:get").uncheck();
    await box(page, "service7:thing2:delete").check();
    await press(page, "Unfold Service9");
    await expect(box(page, "service9:thing0:get")).toBeChecked();
    await press(page, "Save role");
    await expect(page.getByRole("status")).toContainText("Saved Huge");
    expect(await stored()).toEqual(changed);
  });
});
