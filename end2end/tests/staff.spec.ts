import type { Page } from "@playwright/test";
import { box, expect, field, link, open, press, signIn, title } from "./fixtures";
import { ALL_PAGES, button, captureForm, expectPages, expectReadOnly, go, listed, menu, postDirectly, refusal, row, save, saveReviewed, test } from "./steps";

const maySwitch = (page: Page) => page.getByRole("checkbox", { name: "Its administrators may switch" });
const endNow = (page: Page) => page.getByRole("checkbox", { name: "End the legacy system now" });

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

test("staff list, search and filter organizations", async ({ page }) => {
  await signIn(page, "sam@support.example");
  const all = [
    "Casa Verde",
    "Forgeline",
    "Harbour Fitness",
    "Librairie Saint-Roch",
    "Maison Lumière",
    "Meridian Group",
    "Meridian Instruments",
    "Northgate Properties",
    "Norvik Auto",
    "Optique Verlaine",
  ];
  await expect(listed(page)).toHaveText(all);
  await expect(row(page, "Harbour Fitness").getByRole("cell")).toContainText(["harbour", "Can switch", /\d+ \w+ \d{4}\s*in \d days/, "6", "5 people"]);

  const search = async (text: string, status: string) => {
    await page.getByRole("searchbox", { name: "Search organizations" }).fill(text);
    await page.getByRole("combobox", { name: "Migration status" }).selectOption({ label: status });
    await Promise.all([page.waitForEvent("load"), press(page, "Search")]);
  };
  const searches = [
    { text: "LUMIÈRE", status: "Any status", found: ["Maison Lumière"] },
    { text: "", status: "Legacy", found: ["Optique Verlaine"] },
    { text: "", status: "Can switch", found: ["Harbour Fitness", "Norvik Auto"] },
    { text: "", status: "Switched", found: ["Casa Verde"] },
    {
      text: "",
      status: "Migrated",
      found: ["Forgeline", "Librairie Saint-Roch", "Maison Lumière", "Meridian Group", "Meridian Instruments", "Northgate Properties"],
    },
    { text: "auto", status: "Can switch", found: ["Norvik Auto"] },
  ];
  for (const { text, status, found } of searches) {
    await search(text, status);
    await expect(listed(page)).toHaveText(found);
  }
  await search("auto", "Migrated");
  await expect(page.getByRole("heading", { name: "Nothing matches" })).toBeVisible();
  await link(page, "Show all").click();
  await expect(listed(page)).toHaveText(all);
});

test("staff set a plan, which takes pages away and gives them back", async ({ page, other }) => {
  await signIn(page, "sam@support.example");
  await signIn(other, "camille@lumiere.example");
  await go(page, "Organizations", "Maison Lumière");
  await box(page, "Posts").uncheck();
  await saveReviewed(page, "Save details and plan", "The details and plan are saved.");
  await expectPages(other, ALL_PAGES.filter((name) => name !== "Posts"));
  await open(other, "/o/lumiere/roles/community");
  await expect(box(other, "Publish posts")).toBeDisabled();
  await expect(box(other, "Publish posts")).toHaveAccessibleDescription(/Not in your plan/);

  await box(page, "Posts").check();
  await saveReviewed(page, "Save details and plan", "The details and plan are saved.");
  await other.reload();
  await expect(box(other, "Publish posts")).toBeEnabled();
  await expect(box(other, "Publish posts")).toBeChecked();
  await expectPages(other, ALL_PAGES);
});

test("staff allow the switch, then forbid it", async ({ page, other }) => {
  const closed = "Switching is not open to this organization.";
  await signIn(page, "sam@support.example");
  await signIn(other, "odile@verlaine.example");
  await go(other, "Migration");
  await expect(other.getByText(closed)).toBeVisible();
  await expect(button(other, "Switch to custom roles")).toHaveCount(0);

  await go(page, "Organizations", "Optique Verlaine");
  await maySwitch(page).check();
  await save(page, "Save migration", "The migration is saved.");
  await expect(page.getByText("Can switch", { exact: true })).toBeVisible();
  await other.reload();
  await expect(button(other, "Switch to custom roles")).toBeVisible();

  // The admin still has the page with the button.
  await maySwitch(page).uncheck();
  await save(page, "Save migration", "The migration is saved.");
  await press(other, "Switch to custom roles");
  await expect(other.getByRole("alert")).toContainText(closed);
  await go(page, "Organizations");
  await expect(row(page, "Optique Verlaine")).toContainText("Legacy");
});

test("staff move a deadline, which an organization's admin cannot", async ({ page, other }) => {
  const year = new Date().getFullYear() + 2;
  await signIn(page, "sam@support.example");
  await signIn(other, "niamh@harbour.example");
  await go(page, "Organizations", "Harbour Fitness");
  await field(page, "Deadline").fill(`${year}-03-15`);
  await save(page, "Save migration", "The migration is saved.");
  expect(await postDirectly(other, await captureForm(page, "Save migration"), { ends_at: `${year}-12-31` })).toEqual(refusal(403, "staff"));
  await go(page, "Organizations");
  await expect(row(page, "Harbour Fitness")).toContainText(`15 March ${year}`);
  await other.reload();
  await expect(other.getByText(`which ends on 15 March ${year}.`)).toBeVisible();
});

test("staff switch an organization either way, though its admins may not", async ({ page }) => {
  await signIn(page, "sam@support.example");
  await go(page, "Organizations", "Optique Verlaine");
  await expect(maySwitch(page)).not.toBeChecked();
  await link(page, "Review and switch").click();
  await save(page, "Switch to custom roles", /^Switched\./);
  await link(page, "Back to support").click();
  await go(page, "Organizations");
  await expect(row(page, "Optique Verlaine")).toContainText("Switched");

  await go(page, "Organizations", "Optique Verlaine", "Review and switch back");
  await save(page, "Switch back to the legacy system", /^Switched back\./);
  await link(page, "Back to support").click();
  await go(page, "Organizations");
  await expect(row(page, "Optique Verlaine")).toContainText("Legacy");
});

test("a deadline in the past, once confirmed, switches keeping everyone's access, and deletes the legacy settings", async ({ page, other }) => {
  await signIn(page, "sam@support.example");
  await signIn(other, "lars@norvik.example");
  await go(page, "Organizations", "Norvik Auto");
  await expect(endNow(page)).toHaveCount(0);
  await field(page, "Deadline").fill("2020-01-01");
  await press(page, "Save migration");
  await expect(field(page, "Deadline")).toHaveAccessibleDescription(/would end at once/);
  await expect(field(page, "Deadline")).toHaveValue("2020-01-01");
  await other.reload();
  await expect(other.getByText("Set by Business Fields and Sidebar Pages")).toBeVisible();

  await endNow(page).check();
  await save(page, "Save migration", "The deadline has passed. The organization is on custom roles for good.");
  await expect(page.getByText("Migrated", { exact: true })).toBeVisible();
  await expect(button(page, "Save migration")).toHaveCount(0);
  await expectPages(other, ["Listings", "Reviews", "Messages"]);
  await expect(other.getByText("Set by Business Fields and Sidebar Pages")).toHaveCount(0);
  await expectReadOnly(other, "Norvik Alnabru", ["Name", "SIRET", "Store code"]);

  await open(page, "/o/norvik/migration");
  await expect(page.getByText("It has no legacy settings to go back to.")).toBeVisible();
  await expect(button(page, "Switch back to the legacy system")).toHaveCount(0);
  for (const name of ["business-fields", "sidebar-pages"]) expect((await page.request.get(`/o/norvik/${name}`)).status()).toBe(404);
});

test("an organization whose deadline has passed was migrated automatically", async ({ page, other }) => {
  await signIn(page, "elise@saint-roch.example");
  await go(page, "Roles");
  await expect(page.getByText("Made by the switch", { exact: true })).toHaveCount(1);
  await expect(menu(page).getByRole("link", { name: "Migration" })).toHaveCount(0);
  expect((await page.request.get("/o/saint-roch/business-fields")).status()).toBe(404);
  await signIn(other, "noe@saint-roch.example");
  await expectPages(other, ["Posts", "Messages"]);
  await expectReadOnly(other, "Librairie Saint-Roch", ["Name"]);
});

test("the chart counts organizations, and each bar filters the list", async ({ page }) => {
  const bar = (name: string) => page.getByRole("region", { name: /^By / }).getByRole("link", { name, exact: true });
  await signIn(page, "sam@support.example");
  await bar("Can switch 2").click();
  await expect(listed(page)).toHaveText(["Harbour Fitness", "Norvik Auto"]);
  await expect(bar("In 31 to 90 days 2")).toHaveAccessibleDescription("Can switch: 1, Switched: 1");
  await bar("In 31 to 90 days 2").click();
  await expect(listed(page)).toHaveText(["Casa Verde", "Norvik Auto"]);
  await expect(bar("In 31 to 90 days 2")).toHaveAttribute("aria-current", "true");
  await bar("In 31 to 90 days 2").click();
  await expect(link(page, "Maison Lumière")).toBeVisible();
});

test.describe("without JavaScript, staff change many organizations", () => {
  test.use({ javaScriptEnabled: false });

  test.beforeEach(({ page }) => signIn(page, "sam@support.example"));

  /** Confirms, and waits while the page refreshes itself. */
  async function confirm(page: Page, question: string, action: string) {
    await expect(title(page)).toHaveText(question);
    await press(page, action);
    await expect(page.getByRole("heading", { name: "Finished", exact: true })).toBeVisible({ timeout: 30_000 });
  }

  test("they allow and forbid those that they tick", async ({ page }) => {
    await press(page, "Allow switching");
    await expect(title(page)).toHaveText("Nothing is selected");
    await page.goto("/staff");
    for (const name of ["Optique Verlaine", "Norvik Auto"]) await box(page, `Select ${name}`).check();
    await press(page, "Allow switching");
    await expect(row(page, "Norvik Auto")).toContainText("Left alone. Its administrators may switch already.");
    await confirm(page, "Allow 1 organization to switch?", "Allow switching");
    await expect(row(page, "Optique Verlaine")).toContainText("Done");

    await page.goto("/staff?status=ready");
    await expect(listed(page)).toHaveCount(3);
    for (const name of ["Optique Verlaine", "Norvik Auto"]) await box(page, `Select ${name}`).check();
    await press(page, "Forbid switching");
    await confirm(page, "Forbid 2 organizations to switch?", "Forbid switching");
    await page.goto("/staff?status=legacy");
    await expect(listed(page)).toHaveText(["Norvik Auto", "Optique Verlaine"]);
    await link(page, "Bulk changes").click();
    await expect(listed(page)).toHaveText(["Forbid switching: 2 organizations", "Allow switching: 1 organization"]);
  });

  test("they switch all that match, after seeing whom it affects", async ({ page }) => {
    await page.goto("/staff?status=ready");
    await box(page, "Select all that match (2)").check();
    await press(page, "Switch");
    await expect(row(page, "Harbour Fitness")).toContainText("The access of 5 people changes.");
    await confirm(page, "Switch 2 organizations?", "Switch");
    await page.goto("/staff?status=switched");
    await expect(listed(page)).toHaveText(["Casa Verde", "Harbour Fitness", "Norvik Auto"]);
    await page.goto("/o/norvik/audit");
    await expect(page.getByRole("row").filter({ hasText: "Switched to custom roles" })).toContainText("sam@support.example");
  });

  test("they switch keeping access, with a result for each", async ({ page, context }) => {
    await page.goto("/staff?status=ready");
    await box(page, "Select all that match (2)").check();
    await press(page, "Switch keeping access");
    const meanwhile = await context.newPage();
    await meanwhile.goto("/o/norvik/migration");
    await press(meanwhile, "Switch to custom roles");
    await expect(meanwhile.getByRole("status")).toContainText("Switched.");

    await confirm(page, "Switch 2 organizations, keeping everyone's access?", "Switch keeping access");
    await expect(row(page, "Harbour Fitness")).toContainText("Switched, with 2 new roles");
    await expect(row(page, "Norvik Auto")).toContainText("It has switched already.");
    await link(page, "Left alone: 1").click();
    await expect(listed(page)).toHaveText(["Norvik Auto"]);
  });

  test("they postpone deadlines, which never moves one earlier", async ({ page }) => {
    for (const name of ["Harbour Fitness", "Optique Verlaine"]) await box(page, `Select ${name}`).check();
    await press(page, "Postpone");
    await field(page, "New deadline").fill("2020-01-01");
    await press(page, "Postpone");
    await expect(field(page, "New deadline")).toHaveAccessibleDescription(/must be in the future/);
    await field(page, "New deadline").fill(new Date(Date.now() + 60 * 86_400_000).toISOString().slice(0, 10));
    await confirm(page, "Postpone the deadline of 2 organizations?", "Postpone");
    await expect(row(page, "Optique Verlaine")).toContainText("Its deadline is that late already.");
    await page.goto("/staff");
    await expect(row(page, "Harbour Fitness")).toContainText(/in (59|60) days/);
  });
});
