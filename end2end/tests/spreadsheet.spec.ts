import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { expectAccessible } from "./axe";
import { expect, findings, link, open, press, signIn, test, title } from "./fixtures";

const fromExcel = Buffer.from(
  "Équipe 2030;;;\r\nE-mail;First Name;Role;Groups\r\neva@lumiere.example;Ève;Group manager;Lyon\r\n;;;\r\n" +
    'theo@lumiere.example;"<b>""Téo""</b>";;Paris|Lyon\r\nawa@lumiere.example;Awa;;\r\n',
  "latin1",
);

const rows = (page: Page, name: string) => page.getByRole("region", { name }).locator("tbody tr");

async function choose(page: Page, contents: string | Buffer, name = "users.csv") {
  await page.getByLabel("CSV file").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(contents) });
}

async function upload(page: Page, contents: string | Buffer, name?: string) {
  await choose(page, contents, name);
  await press(page, "Preview the import");
}

test.beforeEach(async ({ page }) => {
  await signIn(page, "camille@lumiere.example");
  await link(page, "Users").click();
  await link(page, "Import").click();
});

test.describe("without the bundle", () => {
  test.use({ javaScriptEnabled: false });

  test("a file from Excel is previewed row by row, and then imported", async ({ page }) => {
    await upload(page, fromExcel);
    await expect(page.getByText("1 user to add, 1 to change, 1 unchanged")).toBeVisible();
    await expect(page.getByText("read as Windows-1252")).toBeVisible();
    await expect(rows(page, "Rows that change")).toContainText([/^3.*eva@.*New.*Lyon.*Ève/, /^5.*theo@.*Lyon.*Théo.*<b>"Téo"<\/b>/]);
    await expect(findings(page).first()).toContainText("1 person gains");
    await press(page, "Import 2 users");
    await expect(page.getByRole("status")).toHaveText("The file is imported: 1 user added, 1 changed, 1 unchanged.");
    await expect(link(page, '<b>"Téo"</b> Marchand')).toBeVisible();
  });

  test("a long preview has pages, and all of it is imported", async ({ page }) => {
    await upload(page, ["email", ...Array.from({ length: 230 }, (_, n) => `u${n}@lumiere.example`)].join("\n"));
    await press(page, "Next");
    await expect(rows(page, "Rows that change")).toHaveCount(30);
    await press(page, "Import 230 users");
    await expect(page.getByRole("status")).toContainText("230 users added");
  });
});

test("mistakes are listed by row and column, and each step passes axe", async ({ page }) => {
  await expectAccessible(page, "Import users");
  await upload(page, "PK\x03\x04 xl/workbook.xml", "users.xlsx");
  await expect(page.getByRole("alert")).toContainText("This is an Excel workbook (.xlsx). Save it as “CSV UTF-8”");
  await upload(page, "email,groups\nfine@lumiere.example,Paris\n\nnobody,Mars\n");
  await expect(rows(page, "Mistakes")).toContainText([/^4groups.*“Mars”/, /^4email/]);
  await expectAccessible(page, "Import users");
  await upload(page, fromExcel);
  await expectAccessible(page, "Preview of the import");
});

test("importing an export changes nothing", async ({ page }) => {
  await link(page, "Users").first().click();
  const [download] = await Promise.all([page.waitForEvent("download"), link(page, "Export").click()]);
  expect(download.suggestedFilename()).toBe("lumiere-users.csv");
  await link(page, "Import").click();
  await upload(page, await readFile(await download.path()));
  await expect(page.getByRole("heading", { name: "Nothing to import" })).toBeVisible();
});

test("the form shows progress while the server works", async ({ page }) => {
  await open(page, "/o/lumiere/import-users");
  // An answer with no content leaves the page as it is while it waits.
  await page.route("**/import-users", (route) => route.fulfill({ status: 204 }));
  await expect(page.getByRole("progressbar")).toBeHidden();
  await upload(page, fromExcel);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(page.getByText(/^\d+ s$/)).toBeVisible();
  await expect(title(page)).toHaveText("Import users");
});
