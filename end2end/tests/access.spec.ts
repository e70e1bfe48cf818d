import { expect, field, link, open, press, signIn, test } from "./fixtures";

const manager = ["Home", "Roles", "Users", "Groups", "Businesses", "Organization"];
const baseRoles = [
  { role: "Org Admin", email: "camille@lumiere.example", links: [...manager, "API keys", "Audit log"], businesses: 5, edits: true },
  { role: "Org Manager", email: "hugo@lumiere.example", links: manager, businesses: 5, edits: true },
  { role: "Group Manager", email: "ines@lumiere.example", links: manager, businesses: 3, edits: true },
  { role: "Business Manager", email: "theo@lumiere.example", links: manager, businesses: 1, edits: true },
  { role: "Publisher", email: "feeds@atlas-maps.example", links: ["Home", "Businesses"], businesses: 2, edits: false },
];

for (const { role, email, links, businesses, edits } of baseRoles) {
  test(`${role} has the pages and businesses of that base role`, async ({ page }) => {
    await signIn(page, email);
    await expect(page.getByRole("navigation", { name: "Main" }).getByRole("link")).toHaveText(links);
    await link(page, "Businesses").click();
    await expect(page.getByRole("link", { name: /^Lumière/ })).toHaveCount(businesses);
    await link(page, "Lumière Marais").click();
    await expect(field(page, "City")).toBeEditable({ editable: edits });
  });
}

test("the server refuses a read-only field that is forced into the form", async ({ page }) => {
  await signIn(page, "lars@norvik.example");
  await open(page, "/o/norvik/resources/business/alnabru");
  await expect(field(page, "Store code")).not.toBeEditable();
  await field(page, "Store code").evaluate((input) => void Object.assign(input, { name: "field-code", value: "X" }));
  await press(page, "Save business");
  await expect(field(page, "Store code")).toHaveAccessibleDescription(/You may not change/);
  await expect(field(page, "Store code")).toHaveValue("OSL-1");
});
