import { expectAccessible } from "./axe";
import { box, confirm, expect, findings, hydrated, link, open, press, signIn } from "./fixtures";
import { choice, go, save, saveReviewed, test } from "./steps";

test.beforeEach(({ page }) => signIn(page, "helen@northgate.example"));

test("a role is not saved until its review, which counts other roles, is confirmed", async ({ page, context }) => {
  await go(page, "Users", "Colm Devlin");
  await choice(page, "Roles", "Help Desk").check();
  await save(page, "Save user", "The user is saved.");

  await open(page, "/o/northgate/roles/help_desk");
  await box(page, "See sites").uncheck();
  await press(page, "Save role");
  await expect(findings(page)).toHaveText([/1 person loses See sites; 1 keeps it through Alarm Responder\.\s*Bianca Moretti\s*Through Alarm Responder: Colm Devlin/]);
  await expect(box(page, "See sites")).not.toBeChecked();
  const second = await context.newPage();
  await open(second, "/o/northgate/roles/help_desk");
  await expect(box(second, "See sites")).toBeChecked();

  // Somebody else changes who is affected, so confirming shows a new review instead of saving.
  await go(second, "Users", "Wen Zhao");
  await choice(second, "Roles", "Help Desk").check();
  await choice(second, "Roles", "Service Contractor").uncheck();
  await confirm(second, "Save user");
  await expect(second.getByRole("status")).toHaveText("The user is saved.");
  await press(page, "Confirm");
  await expect(findings(page)).toContainText(["2 people lose See sites"]);
  await save(page, "Confirm", "Saved Help Desk, with 3 permissions.");
});

test("deleting a role or a group shows what its holders or members lose", async ({ page }) => {
  await open(page, "/o/northgate/roles/help_desk/delete");
  await page.getByRole("combobox").selectOption("No other role");
  await press(page, "Delete role");
  await expect(findings(page)).toContainText([/1 person loses .*Bianca Moretti/s]);
  await expectAccessible(page, "Delete Help Desk?");
  await page.getByRole("combobox").selectOption("Alarm Responder");
  await save(page, "Delete role", "Deleted Help Desk.");

  await go(page, "Groups", "Night Shift", "Delete");
  await expect(findings(page)).toContainText([/1 person loses .*Colm Devlin/s]);
  await save(page, "Delete", "The group is deleted.");
});

test("a reset shows who gains and who loses", async ({ page }) => {
  await signIn(page, "nadia@meridian.example");
  await open(page, "/o/meridian/roles/sales_manager");
  await page.getByRole("combobox", { name: "Leads: Delete" }).selectOption({ label: "None" });
  await saveReviewed(page, "Save role", /^Saved/, "2 people lose Delete leads.");
  await link(page, "Reset to default").click();
  await hydrated(page);
  await expect(findings(page)).toContainText([/2 people gain Delete leads \(Division\)\.\s*Dana Whitaker and Felix Brandt/]);
  await save(page, "Reset role", "The role is back at its default.");
});

test("a review warns of a step that its author cannot undo, and says who could", async ({ page }) => {
  await signIn(page, "nadia@meridian.example");
  await go(page, "Users", "Arthur Penn");
  await choice(page, "Roles", "Administrator").check();
  await press(page, "Save user");
  await expect(findings(page)).not.toHaveCount(0);
  await expect(page.getByRole("note", { name: "Warning" })).toHaveCount(0);
  await save(page, "Confirm", "The user is saved.");

  await go(page, "Users", "Nadia Kowalski");
  await choice(page, "Roles", "Administrator").uncheck();
  await press(page, "Save user");
  await expect(page.getByRole("note", { name: "Warning" })).toContainText(
    "You will not be able to restore your own roles. You would have to ask Arthur Penn.",
  );
  await expectAccessible(page, "Nadia Kowalski");
});
