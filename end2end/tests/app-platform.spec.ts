import type { Page } from "@playwright/test";
import { expectAccessible } from "./axe";
import { box, confirm, expect, field, findings, hydrated, link, open, press, signIn, title } from "./fixtures";
import { button, choice, go, listed, menu, row, save, saveReviewed, test } from "./steps";

const shared = (page: Page) => page.getByRole("dialog").getByRole("list", { name: "Already shared with" }).getByRole("listitem");

test("a developer makes an app, shares it under a custom role, and takes the share back", async ({ page, other }) => {
  await signIn(page, "maya@forgeline.example");
  await go(page, "Roles", "New role", "For one app");
  await expect(box(page, "Create apps")).toHaveCount(0);
  await field(page, "Name").fill("App Tester");
  for (const name of ["Use apps", "Deploy apps"]) await box(page, name).check();
  await save(page, "Create role", "Created App Tester, with 2 permissions.");

  await signIn(page, "priya@forgeline.example");
  await go(page, "Apps", "New app");
  await field(page, "Name").fill("Returns");
  await save(page, "Create app", "Created Returns.");
  await expect(page.getByRole("list", { name: "Shared with" }).getByRole("listitem")).toHaveText([/Priya Raman.*App Admin/s]);
  await signIn(other, "tess@forgeline.example");
  await go(other, "Apps");
  await expect(listed(other)).toHaveText(["Refund Desk", "Stock Lookup"]);

  await link(page, "Share").click();
  await hydrated(page);
  await expectAccessible(page, "Share Returns");
  await press(page, "Share");
  await expect(page.getByText("Tick who to share it with.")).toBeVisible();
  await choice(page, "Groups", "Customer Support").check();
  await choice(page, "Role", "App Tester", "radio").check();
  await save(page, "Share", "The sharing is saved.");
  await expect(shared(page)).toContainText(["Priya Raman", "Customer Support"]);
  await go(other, "Apps", "Returns");
  await expect(field(other, "Name")).not.toBeEditable();
  await expect(link(other, "Share")).toHaveCount(0);

  await page.getByLabel("Role of Customer Support as App Tester").selectOption("App Developer");
  await saveReviewed(page, "Update Customer Support as App Tester", "The sharing is saved.", /2 people gain .* on Returns/);
  await other.reload();
  await expect(field(other, "Name")).toBeEditable();
  await saveReviewed(page, "Remove Customer Support as App Developer", "The sharing is saved.", /2 people lose .* on Returns/);
  expect((await other.request.get(other.url())).status()).toBe(404);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(title(page)).toHaveText("Returns");
});

test("a new user gets the default role, and a group's roles add to their own", async ({ page, other }) => {
  await signIn(page, "maya@forgeline.example");
  await open(page, "/o/forgeline/roles/developer");
  await expect(page.getByText("This built-in role is locked.")).toBeVisible();
  await go(page, "Users", "Invite user");
  await field(page, "Email").fill("new@forgeline.example");
  await press(page, "Create invitation");
  await expect(choice(page, "Roles", "Developer")).toBeChecked();

  await signIn(other, "tess@forgeline.example");
  await expect(menu(other).getByRole("link", { name: "Roles" })).toHaveCount(0);
  await go(page, "Groups", "Customer Support");
  await choice(page, "Roles of its members", "Developer").check();
  await saveReviewed(page, "Save group", "The group is saved.", /2 people gain Create apps.*Diego Salas and Tess Oduya/s);
  await other.reload();
  await expect(menu(other).getByRole("link", { name: "Roles" })).toBeVisible();
});

test("the owner changes only by a confirmed transfer", async ({ page }) => {
  await signIn(page, "maya@forgeline.example");
  await go(page, "Users", "Omar Farouk");
  await expect(choice(page, "Roles", "Owner")).toHaveCount(0);
  await go(page, "Organization", "Transfer ownership");
  await choice(page, "New owner", "Omar Farouk", "radio").check();
  await press(page, "Transfer ownership");
  await expect(findings(page)).toContainText([/1 person loses.*Maya Lindqvist/s, /1 person gains.*Omar Farouk/s]);
  await expectAccessible(page, "Transfer the ownership");
  await link(page, "Cancel").click();
  await choice(page, "New owner", "Omar Farouk", "radio").check();
  await confirm(page, "Transfer ownership");
  await expect(page.getByRole("status")).toHaveText("Omar Farouk is now the owner.");
  await go(page, "Organization");
  await expect(page.getByText("Only the owner can transfer the ownership.")).toBeVisible();
  await go(page, "Users");
  await expect(row(page, "Omar Farouk")).toContainText("Owner");
});

test("the matrix keeps its header visible, filters, downloads, and shows what shares give", async ({ page }) => {
  await signIn(page, "maya@forgeline.example");
  await go(page, "Roles", "Matrix");
  await expect(page.getByRole("rowheader").getByRole("link")).toHaveCount(48);
  await page.getByRole("rowheader").last().scrollIntoViewIfNeeded();
  await expect(page.getByRole("columnheader", { name: "Developer", exact: true })).toBeInViewport();
  await expectAccessible(page, "Matrix");

  await page.getByRole("searchbox", { name: "Search permissions" }).fill("apps:deploy");
  await page.getByRole("searchbox", { name: "Search roles" }).fill("developer");
  await press(page, "Search");
  await expect(page.getByRole("columnheader")).toHaveText(["In the whole organization", "On a shared app", "Permission", "Developer", "App Developer"]);
  await expect(row(page, "Deploy apps").getByRole("cell")).toHaveText(["No", "Where shared"]);
  const csv = await page.request.get((await link(page, "Download CSV").getAttribute("href")) ?? "");
  expect(csv.headers()["content-disposition"]).toBe('attachment; filename="forgeline-roles.csv"');
  expect((await csv.text()).trim().split("\r\n")).toEqual([
    "Section,Subsection,Permission,Name,Developer,App Developer",
    "Applications,Existing apps,Deploy apps,apps:deploy,No,Where shared",
  ]);
});

test("two roles are compared side by side", async ({ page }) => {
  await signIn(page, "maya@forgeline.example");
  await open(page, "/o/forgeline/roles/owner");
  await link(page, "Compare").click();
  await page.getByRole("combobox", { name: "Second role" }).selectOption({ label: "Admin" });
  await page.getByRole("combobox", { name: "Rows" }).selectOption("Only differences");
  await button(page, "Compare").click();
  await expect(page.getByRole("status")).toHaveText("47 permissions are alike in both, 1 only in Owner and 0 only in Admin.");
  await expect(page.getByRole("row", { name: "org:manage" }).getByRole("cell")).toHaveText(["Yes", "No"]);
  await expect(page.getByRole("rowheader").getByRole("link")).toHaveCount(1);
  await expectAccessible(page, "Compare roles");
});
