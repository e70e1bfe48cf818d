import { expect, field, open, press, signIn, test } from "./fixtures";

const markup = `</textarea></title><script>alert(1)</script><img src=x onerror=alert(1)>"'&amp;`;

test("markup in a role's name and description stays text", async ({ page }) => {
  await signIn(page, "camille@lumiere.example");
  await open(page, "/o/lumiere/roles/community");
  await field(page, "Name").fill(markup);
  await field(page, "Description").fill(markup);
  await press(page, "Save role");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(markup);
  await expect(page).toHaveTitle(`${markup} · Maison Lumière · Rolewright`);
  await expect(field(page, "Description")).toHaveValue(markup);
});
