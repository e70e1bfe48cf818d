import { expect, field, link, press, signIn, test } from "./fixtures";

test("staff create an organization, whose admin accepts the link", async ({ page }) => {
  await signIn(page, "sam@support.example");
  await expect(page.getByRole("row", { name: "Saint-Roch" })).toContainText("Migrated");
  await link(page, "New organization").click();
  await field(page, "Name").fill("Fjord Books");
  await field(page, "Email").fill("eva");
  await press(page, "Create organization");
  await expect(field(page, "Email")).toHaveAccessibleDescription(/Enter an email address/);
  await expect(field(page, "Name")).toHaveValue("Fjord Books");
  await field(page, "Email").fill("eva@fjord.example");
  await press(page, "Create organization");
  const invitation = await field(page, "One-time link").inputValue();
  await link(page, "Open console").click();
  await expect(page.getByText("You are in Fjord Books as support staff")).toBeVisible();
  await press(page, "Sign out");
  await page.goto(invitation);
  await field(page, "New password").fill("salt cod and ink");
  await field(page, "Repeat the password").fill("salt cod and ink");
  await press(page, "Save and sign in");
  await expect(page.getByText("what you can do in Fjord Books")).toBeVisible();
});
