import type { Page } from "@playwright/test";
import { expectAccessible } from "./axe";
import { expect, hydrated, link, open, press, signIn } from "./fixtures";
import { choice, go, listed, row, save, saveReviewed, test } from "./steps";

const answer = (page: Page) => page.getByRole("status", { name: "Answer" });

async function pick(page: Page, group: string, name: string) {
  await page.getByRole("group", { name: group, exact: true }).getByRole("searchbox").fill(name);
  await choice(page, group, name, "radio").check();
}

test("the checker answers in a sentence, and links to the reports", async ({ page }) => {
  await signIn(page, "nadia@meridian.example");
  await go(page, "Checker");
  await pick(page, "User", "Felix Brandt");
  await pick(page, "Permission", "Edit leads");
  await press(page, "Check");
  await expect(answer(page)).toContainText("Felix Brandt does not have “Edit leads” on every lead.");
  await hydrated(page);
  await pick(page, "Lead", "Laurentide Mining");
  await press(page, "Check");
  await expect(answer(page)).toContainText(/on Laurentide Mining.*the role Sales Manager, but the reach “Division” does not cover this/s);
  await hydrated(page);
  await pick(page, "Lead", "Valencia Water Lab");
  await press(page, "Check");
  await expect(answer(page)).toContainText("Felix Brandt has “Edit leads” on Valencia Water Lab.");
  await expectAccessible(page, "Checker");

  await link(page, "Who holds it").click();
  await expect(row(page, "Sofia Reyes").getByRole("cell")).toContainText(["Sofia Reyes", "User", /The role Marketing Manager.*The role Sales Representative/s]);
  await expectAccessible(page, "Edit leads");
  await go(page, "Leads", "Laurentide Mining", "Who has access");
  await expect(listed(page)).toHaveText(["Arthur Penn", "Dana Whitaker", "Nadia Kowalski", "Rémy Gagnon", "Sofia Reyes"]);
  await expectAccessible(page, "Who has access");
});

test("a user reads why they hold a permission and why not another, and cannot read a colleague's", async ({ page, openRefused }) => {
  await signIn(page, "tess@forgeline.example");
  await link(page, "See why").click();
  await expect(row(page, "Use apps")).toContainText("A share with the group Customer Support as App End-User, on Refund Desk and Stock Lookup");
  await expectAccessible(page, "Effective permissions");
  await page.getByRole("combobox", { name: "Which permissions" }).selectOption("Not held");
  await press(page, "Search");
  await expect(row(page, "Deploy apps")).toContainText("None of the user's roles gives it.");
  await openRefused("/o/forgeline/users/maya@forgeline.example/access", 403);
});

test("the checker names a legacy page that is missing", async ({ page }) => {
  await signIn(page, "astrid@norvik.example");
  await open(page, "/o/norvik/checker?user=lars@norvik.example&permission=posts&record=alnabru");
  await expect(answer(page)).toContainText("Posts is not among the user's Sidebar Pages.");
});

test("a role and a share are given until a date", async ({ page }) => {
  await signIn(page, "maya@forgeline.example");
  await go(page, "Users", "Ruth Abrams");
  await choice(page, "Roles", "Developer").check();
  await page.getByText("Temporary access").click();
  await page.getByLabel("Roles added now end on").fill("2001-01-01");
  await press(page, "Save user");
  await expect(page.getByText("This day has begun.")).toBeVisible();
  await page.getByLabel("Roles added now end on").fill("2999-01-01");
  await saveReviewed(page, "Save user", "The user is saved.", "(until 1 January 2999)");
  await expectAccessible(page, "Ruth Abrams");
  await page.getByLabel("Developer ends on").fill("2998-01-01");
  await saveReviewed(page, "Save user", "The user is saved.", "From 1 January 2998, 1 person loses");
  await link(page, "Effective permissions").click();
  await expect(row(page, "Create apps")).toContainText("Until 1 January 2998");

  await go(page, "Apps", "Refund Desk", "Share");
  await choice(page, "People", "Ruth Abrams").check();
  await page.getByLabel("Ends on").fill("2999-01-01");
  await save(page, "Share", "The sharing is saved.");
  await open(page, "/o/forgeline/checker?user=ruth@forgeline.example&permission=apps:view&record=refund-desk");
  await expect(answer(page)).toContainText("It is given by a share as App End-User. It ends on 1 January 2999.");
});
