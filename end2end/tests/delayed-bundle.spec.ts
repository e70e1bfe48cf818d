import { box, expect, hydrated, press, signIn, test } from "./fixtures";

test("ticks made before hydration survive it", async ({ page }) => {
  await signIn(page, "camille@lumiere.example");
  await hydrated(page);
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/pkg/*/*.wasm", (route) => released.then(() => route.continue()));
  await page.goto("/o/lumiere/roles/community");
  await box(page, "Edit the name").check();
  release();
  await expect(box(page, "Edit businesses")).toBeChecked();
  await press(page, "Save role");
  await expect(page.getByRole("status")).toContainText("7 permissions");
});
