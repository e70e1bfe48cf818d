import type { Page } from "@playwright/test";
import { expectAccessible } from "./axe";
import { box, expect, field, findings, hydrated, link, press, signIn } from "./fixtures";
import { captureForm, choice, go, postDirectly, row, save, saveReviewed, test } from "./steps";

const assigns = (page: Page, role: string) => choice(page, "Can assign", role);
const unfold = (page: Page) => page.getByText("Roles it can assign").click();

test("an admin builds a role that assigns others, and is warned of what that means", async ({ page }) => {
  await signIn(page, "maya@forgeline.example");
  await go(page, "Roles", "New role");
  await unfold(page);
  await expect(page.getByText("Whoever can assign a role can obtain it")).toBeVisible();
  await assigns(page, "Platform Operator").check();
  await assigns(page, "End-User").check();
  await expect(page.getByText("2 unsaved changes")).toBeInViewport();
  await press(page, "Create role");
  await expect(field(page, "Name")).toHaveAttribute("aria-invalid", "true");
  await expect(assigns(page, "Platform Operator")).toBeChecked();
  await field(page, "Name").fill("Onboarding");
  await save(page, "Create role", "Created Onboarding, with 0 permissions.");
  const lacksGuard = page.getByText("This role does not include “Manage users”");
  await expect(lacksGuard).toBeVisible();
  await expectAccessible(page, "Onboarding");

  await assigns(page, "End-User").uncheck();
  await expect(page.getByText("1 unsaved change")).toBeVisible();
  await link(page, "Discard").click();
  await expect(page.getByText("No unsaved changes")).toBeVisible();
  await expect(assigns(page, "End-User")).toBeChecked();
  await box(page, "Manage users").check();
  await save(page, "Save role", "Saved Onboarding, with 1 permission.");
  await expect(lacksGuard).toHaveCount(0);

  await link(page, "Duplicate").click();
  await hydrated(page);
  await save(page, "Create role", "Created Copy of Onboarding, with 1 permission.");
  await expect(assigns(page, "Platform Operator")).toBeChecked();
  await link(page, "Compare").click();
  await page.getByRole("combobox", { name: "Second role" }).selectOption("Help Desk");
  await press(page, "Compare");
  await expect(page.getByRole("definition")).toHaveText([/End-User.*Platform Operator|Platform Operator.*End-User/, "Developer, End-User"]);

  await go(page, "Roles", "Platform Operator");
  await expect(page.getByRole("definition").getByRole("listitem")).toHaveText(["Copy of Onboarding", "Onboarding"]);
  await link(page, "Delete").click();
  await expect(page.getByText("It is also taken out of the roles that Copy of Onboarding and Onboarding can assign.")).toBeVisible();
});

test("changing the assigns list of a role in use is reviewed, and a form without that field keeps the list", async ({ page }) => {
  await signIn(page, "maya@forgeline.example");
  await go(page, "Roles", "Help Desk");
  await assigns(page, "Developer").uncheck();
  await assigns(page, "Platform Operator").check();
  await press(page, "Save role");
  await expect(findings(page).filter({ hasText: "Platform Operator" })).toContainText("Noor Rahimi");
  await expect(assigns(page, "Developer")).not.toBeChecked();
  await save(page, "Confirm", "Saved Help Desk, with 6 permissions.");

  const { action, fields } = await captureForm(page, "Save role");
  const withoutAssigns = { action, fields: fields.filter(([name]) => !name.startsWith("assigns")) };
  expect(await postDirectly(page, withoutAssigns, { description: "Answers the phone." })).toMatchObject({ status: 200 });
  await go(page, "Users", "Noor Rahimi", "Effective permissions");
  await expect(page.getByRole("list", { name: "Roles they may assign" }).getByRole("listitem")).toHaveText(["End-User", "Platform Operator"]);
  await expectAccessible(page, "Effective permissions");
  await go(page, "Roles", "Help Desk", "History");
  await expect(page.getByRole("list", { name: "Added" }).filter({ hasText: "Platform Operator" })).toBeVisible();
});

test("an override marks how its assigns list differs from the default, and a reader sees the list", async ({ page, other }) => {
  await signIn(other, "lucia@meridian.example");
  await go(other, "Roles", "Sales Manager");
  await expect(other.getByRole("group", { name: "Can assign" }).getByRole("listitem")).toHaveText(["Sales Representative"]);
  await expect(other.getByRole("group", { name: "Can assign" }).getByRole("checkbox")).toHaveCount(0);

  await signIn(page, "nadia@meridian.example");
  await go(page, "Roles", "Sales Manager");
  await assigns(page, "Sales Representative").uncheck();
  await assigns(page, "Pricing Analyst").check();
  await saveReviewed(page, "Save role", /^Saved Sales Manager/);
  await expect(page.getByText("Added to the default: Pricing Analyst")).toBeVisible();
  await expect(page.getByText("Removed from the default: Sales Representative")).toBeVisible();
  await link(page, "Reset to default").click();
  await expect(page.getByText("Afterwards it can assign Sales Representative.")).toBeVisible();
});

test("a help desk invites a user, gives and takes roles, moves them, resets their password, and disables and enables them", async ({ page }) => {
  await signIn(page, "noor@forgeline.example");
  await go(page, "Users", "Invite user");
  await expect(choice(page, "Roles", "Developer")).toBeChecked();
  await expect(choice(page, "Roles", "Admin")).toHaveCount(0);
  await expect(page.getByText("Need another role? Ask someone with the role Owner or Admin.")).toBeVisible();
  await expectAccessible(page, "Invite a user");
  await field(page, "Email").fill("nina@forgeline.example");
  await save(page, "Create invitation", "Invited nina@forgeline.example.");
  await expect(choice(page, "Roles", "Developer")).toBeChecked();

  await choice(page, "Roles", "Developer").uncheck();
  await choice(page, "Roles", "End-User").check();
  await saveReviewed(page, "Save user", "The user is saved.");
  await save(page, "Make a link", "The link is ready.");
  await link(page, "Disable").click();
  await save(page, "Disable user", "The user is disabled.");
  await save(page, "Enable", "The user is enabled.");
  await choice(page, "Groups", "Contractors").check();
  await save(page, "Save user", "The user is saved.");
  await go(page, "Users");
  await expect(row(page, "nina@forgeline.example").getByRole("cell")).toContainText(["End-User", "Contractors", "Invited"]);
  await go(page, "Users", "nina@forgeline.example", "Withdraw invitation");
  await expectAccessible(page, "Withdraw the invitation of nina@forgeline.example?");
  await save(page, "Withdraw invitation", "Withdrew the invitation of nina@forgeline.example.");
});

test("a help desk is not offered what it cannot do, and is told who can", async ({ page }) => {
  await signIn(page, "noor@forgeline.example");
  await go(page, "Users", "Noor Rahimi");
  await expect(choice(page, "Roles", "Developer")).toHaveCount(0);

  await go(page, "Users", "Omar Farouk");
  await expect(page.getByRole("group", { name: "Roles", exact: true }).getByRole("checkbox")).toHaveCount(0);
  await expect(page.getByText(/You cannot change the roles of Omar Farouk.*Ask someone with the role Owner or Admin/)).toBeVisible();
  await expectAccessible(page, "Omar Farouk");

  // Priya's shares stop the help desk from signing in as her, but not from managing her otherwise.
  await go(page, "Users", "Priya Raman");
  await expect(field(page, "Email")).not.toBeEditable();
  await expect(page.getByText(/You cannot get a link for Priya Raman/)).toBeVisible();
  await expect(choice(page, "Groups", "Platform")).toHaveCount(0);
  await expect(page.getByText(/You cannot change whether they are in .*Platform\. Ask someone with the role Owner or Admin/)).toBeVisible();
  await choice(page, "Roles", "End-User").check();
  await save(page, "Save user", "The user is saved.");

  await go(page, "Groups", "Finance");
  await expect(page.getByText(/You cannot add members: they would get shared access.*Ask someone with the role Owner or Admin/)).toBeVisible();
  await expect(choice(page, "Members", "Ruth Abrams")).toBeEnabled();
  await go(page, "Groups", "Platform");
  await expect(page.getByText(/Its members get Platform Operator, which you cannot give/)).toBeVisible();
  await expect(page.getByRole("searchbox", { name: "Search users" })).toHaveCount(0);
  await expectAccessible(page, "Platform");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the editor searches for a role to assign, and keeps the draft meanwhile", async ({ page }) => {
    await signIn(page, "maya@forgeline.example");
    await page.goto("/o/forgeline/new-role");
    await field(page, "Name").fill("Onboarding");
    await box(page, "Manage users").check();
    await unfold(page);
    await page.getByRole("searchbox", { name: "Search roles" }).fill("operator");
    await press(page, "Search roles");
    await page.getByRole("group", { name: "Can assign" }).getByRole("checkbox").check();
    await field(page, "Name").press("Enter");
    await expect(page.getByRole("status")).toHaveText("Created Onboarding, with 1 permission.");
    await expect(assigns(page, "Platform Operator")).toBeChecked();
  });
});
