import { box, expect, field, link, press, signIn } from "./fixtures";
import { ALL_PAGES, choice, expectPages, expectReadOnly, force, formOf, go, permissionsOf, refusal, row, save, test } from "./steps";

const SWITCHED = "Switched. Roles decide from now on.";
const SWITCHED_BACK = "Switched back. Business Fields and Sidebar Pages decide again.";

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

test("the legacy settings bind a manager before the switch and after the way back; only the fields do in between", async ({ page, other }) => {
  await signIn(page, "astrid@norvik.example");
  await signIn(other, "lars@norvik.example");
  await expectPages(other, ["Listings", "Reviews", "Messages"]);
  await expectReadOnly(other, "Norvik Alnabru", ["Name", "SIRET", "Store code"]);

  await go(page, "Business Fields");
  await box(page, "Business Manager may edit Name").check();
  await box(page, "Business Manager may edit City").uncheck();
  await save(page, "Save Business Fields", "The Business Fields are saved.");
  await go(page, "Sidebar Pages", "Change the pages of Lars Eide");
  await box(page, "Messages").uncheck();
  await box(page, "Posts").check();
  await save(page, "Save Sidebar Pages", "The Sidebar Pages are saved.");

  const expectAccess = async (pages: string[]) => {
    await expectPages(other, pages);
    await expectReadOnly(other, "Norvik Alnabru", ["SIRET", "Store code", "City"]);
    expect(await force(other, await formOf(other, "Save business"), { "field-city": "Bodø" })).toEqual(refusal(403, "You may not change"));
  };
  await expectAccess(["Listings", "Posts", "Reviews"]);

  await go(page, "Migration");
  await expect(page.getByText("Sidebar Pages are not carried over")).toBeVisible();
  await expect(row(page, "Lars Eide").getByRole("cell")).toContainText(["Lars Eide", "Answer messages", "Nothing"]);
  await save(page, "Switch to custom roles", SWITCHED);
  await expectAccess(ALL_PAGES);

  await save(page, "Switch back to the legacy system", SWITCHED_BACK);
  await expectAccess(["Listings", "Posts", "Reviews"]);
  await go(page, "Sidebar Pages");
  await expect(row(page, "Lars Eide")).toContainText("Listings, Posts and Reviews");
});

test("the switch rewrites both built-ins to match the Business Fields, and nothing else in them", async ({ page, other }) => {
  await signIn(page, "astrid@norvik.example");
  const groupManager = await permissionsOf(page, "/o/norvik/roles/group_manager");
  const businessManager = await permissionsOf(page, "/o/norvik/roles/business_manager");
  expect(groupManager).toEqual(expect.arrayContaining(["business_edit_code", "business_edit_fax"]));
  expect(businessManager).toEqual(groupManager);
  const without = (...fields: string[]) => groupManager.filter((name) => !fields.some((field) => name === `business_edit_${field}`));

  await go(page, "Business Fields");
  await box(page, "Group Manager may edit Fax").uncheck();
  await save(page, "Save Business Fields", "The Business Fields are saved.");
  await signIn(other, "sunniva@norvik.example");
  await expectReadOnly(other, "Norvik Bergen", ["Store code", "Fax"]);

  await go(page, "Migration");
  await save(page, "Switch to custom roles", SWITCHED);
  expect(await permissionsOf(page, "/o/norvik/roles/group_manager")).toEqual(without("code", "fax"));
  expect(await permissionsOf(page, "/o/norvik/roles/business_manager")).toEqual(without("name", "siret", "code"));
  await expectReadOnly(other, "Norvik Bergen", ["Store code", "Fax"]);
  await field(other, "Name").fill("Norvik Bergen Sentrum");
  await save(other, "Save business", "The changes are saved.");

  await go(page, "Migration");
  await save(page, "Switch back to the legacy system", SWITCHED_BACK);
  expect(await permissionsOf(page, "/o/norvik/roles/group_manager")).toEqual(groupManager);
  expect(await permissionsOf(page, "/o/norvik/roles/business_manager")).toEqual(businessManager);
});

test("a switch that keeps everyone's access makes roles, and the way back removes them", async ({ page, other }) => {
  await signIn(page, "astrid@norvik.example");
  await signIn(other, "lars@norvik.example");
  const actions = other.getByRole("main").getByRole("group");
  await expectPages(other, ["Listings", "Reviews", "Messages"]);
  await expect(actions).toHaveCount(4);
  const before = await actions.allTextContents();

  await go(page, "Migration");
  await expect(page.getByRole("heading", { name: "The access of 2 people would change" })).toBeVisible();
  await choice(page, "How to switch", "Keep everyone's access", "radio").check();
  await save(page, "Switch to custom roles", SWITCHED);
  await expect(page.getByRole("heading", { name: "Nobody's access would change" })).toBeVisible();
  await go(page, "Roles");
  const generated = page.getByRole("row").filter({ has: page.getByText("Made by the switch", { exact: true }) });
  await expect(generated).toHaveCount(2);
  await expectPages(other, ["Listings", "Reviews", "Messages"]);
  await expect(other.getByText("Set by Business Fields and Sidebar Pages")).toHaveCount(0);
  await expect(actions).toHaveText(before);

  await go(page, "Migration");
  await save(page, "Switch back to the legacy system", SWITCHED_BACK);
  await go(page, "Roles");
  await expect(page.getByRole("cell").getByRole("link")).toHaveText(["Org Manager", "Group Manager", "Business Manager"]);
  await other.reload();
  await expect(other.getByText("Set by Business Fields and Sidebar Pages")).toBeVisible();
  await expect(actions).toHaveText(before);
});
