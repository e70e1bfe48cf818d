import { expect, field, link, open, press, signIn, test } from "./fixtures";

test.beforeEach(({ page }) => signIn(page, "camille@lumiere.example"));

test("a changed password signs in", async ({ page }) => {
  await open(page, "/account");
  await field(page, "Current password").fill("rolewright-demo");
  await field(page, "New password").fill("rye and walnut loaf");
  await field(page, "Repeat the password").fill("rye and walnut loaf");
  await press(page, "Change password");
  await press(page, "Sign out");
  await field(page, "Email").fill("camille@lumiere.example");
  await field(page, "Password").fill("rye and walnut loaf");
  await press(page, "Sign in");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Welcome, Camille");
});

test("a key is shown once, and can be revoked", async ({ page }) => {
  await link(page, "API keys").click();
  await field(page, "Name").fill("Till");
  await press(page, "Create key");
  await expect(field(page, "New key")).not.toBeEmpty();
  await page.reload();
  await expect(field(page, "New key")).toHaveCount(0);
  await link(page, "Revoke Till").click();
  await press(page, "Revoke key");
  await expect(page.getByRole("heading", { name: "No keys yet" })).toBeVisible();
});
