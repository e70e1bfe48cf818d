import { box, expect, field, hydrated, link, open, press, signIn, test } from "./fixtures";

test.beforeEach(({ page }) => signIn(page, "camille@lumiere.example"));

test("an admin builds Business Editor and Review Manager", async ({ page }) => {
  await open(page, "/o/lumiere/new-role");
  await field(page, "Name").fill("Business Editor");
  await box(page, "Edit the name").check();
  await expect(page.getByText("Also ticked “Edit businesses”")).toBeVisible();
  for (const name of ["Description", "Address", "Hours", "Contact", "Photos"]) await box(page, name).check();
  for (const name of ["Edit the opening status", "Edit the SIRET", "Edit the store code"]) await box(page, name).uncheck();
  await expect(box(page, "Description")).toBeChecked({ indeterminate: true });
  await press(page, "Create role");
  await expect(page.getByRole("status")).toHaveText("Created Business Editor, with 28 permissions.");

  await open(page, "/o/lumiere/new-role");
  await field(page, "Name").fill("Review Manager");
  await box(page, "Reviews").check();
  await press(page, "Create role");
  await expect(page.getByRole("status")).toHaveText("Created Review Manager, with 24 permissions.");
});

test("an admin overrides Business Manager and resets it", async ({ page }) => {
  await open(page, "/o/lumiere/roles/business_manager");
  await expect(page.getByRole("textbox")).toHaveCount(0);
  await expect(link(page, "Delete")).toHaveCount(0);
  await box(page, "Publish posts").uncheck();
  await press(page, "Save role");
  await expect(page.getByText("0 added, 1 removed")).toBeVisible();
  await link(page, "Reset to default").click();
  await press(page, "Reset role");
  await expect(box(page, "Publish posts")).toBeChecked();
});

test("a save from an outdated view is refused, and the revocation stands", async ({ page, context }) => {
  const other = await context.newPage();
  await open(page, "/o/lumiere/roles/community");
  await open(other, "/o/lumiere/roles/community");
  await box(other, "Publish posts").uncheck();
  await press(other, "Save role");
  await expect(other.getByRole("status")).toContainText("4 permissions");
  await box(page, "See listings").check();
  await press(page, "Save role");
  await expect(page.getByRole("alert")).toContainText("has changed since you opened it");
  await hydrated(page);
  await expect(box(page, "See listings")).toBeChecked();
  await expect(box(page, "Publish posts")).toHaveAccessibleDescription(/newer version does not grant this/);
  await other.reload();
  await expect(box(other, "Publish posts")).not.toBeChecked();
});

test("an admin duplicates, assigns, renames and deletes a role", async ({ page }) => {
  await open(page, "/o/lumiere/roles/community");
  await link(page, "Duplicate").click();
  await press(page, "Create role");
  await link(page, "Users").click();
  await link(page, "Théo Marchand").click();
  await page.getByRole("combobox", { name: "Custom role" }).selectOption("Copy of Community Team");
  await press(page, "Save user");
  await link(page, "Roles").click();
  await link(page, "Copy of Community Team").click();
  await field(page, "Name").fill("Hosts");
  await press(page, "Save role");
  await link(page, "Delete").click();
  await page.getByRole("combobox", { name: "What its holders get instead" }).selectOption("Community Team");
  await press(page, "Delete role");
  await expect(page.getByRole("status")).toHaveText("Deleted Hosts.");
  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Users" }).click();
  await expect(page.getByRole("row", { name: "Théo Marchand" })).toContainText("Community Team");
});
