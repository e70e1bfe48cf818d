import { box, expect, link, press, signIn, test } from "./fixtures";

test("an admin edits Business Fields, switches and switches back", async ({ page }) => {
  await signIn(page, "astrid@norvik.example");
  await link(page, "Business Fields").click();
  await box(page, "Business Manager may edit City").uncheck();
  await press(page, "Save Business Fields");
  await link(page, "Migration").click();
  await expect(page.getByText("Sidebar Pages are not carried over")).toBeVisible();
  await press(page, "Switch to custom roles");
  await link(page, "Roles").click();
  await link(page, "Business Manager").click();
  await expect(box(page, "Edit the city")).not.toBeChecked();
  await link(page, "Migration").click();
  await press(page, "Switch back to the legacy system");
  await link(page, "Business Fields").click();
  await expect(box(page, "Business Manager may edit City")).not.toBeChecked();
});
