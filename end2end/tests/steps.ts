import type { Page } from "@playwright/test";
import { test as base, confirm, expect, field, hydrated, link, open, press } from "./fixtures";

/** Adds `other`: a second person's browser, with a session of its own on the same demo. */
export const test = base.extend<{ other: Page }>({
  other: async ({ browser, baseURL }, use) => {
    const context = await browser.newContext({ baseURL });
    const errors: string[] = [];
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    context.on("weberror", (error) => errors.push(String(error.error())));
    await use(await context.newPage());
    await context.close();
    expect(errors, "errors in the second browser").toEqual([]);
  },
});

export const ALL_PAGES = ["Listings", "Bulk editing", "Posts", "Reviews", "Review Booster", "Messages", "Presence analytics", "Review analytics", "Feedback"];

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const row = (page: Page, name: string) => page.getByRole("row").filter({ has: link(page, name) });
export const menu = (page: Page) => page.getByRole("navigation", { name: "Main" });
export const customRole = (page: Page) => page.getByRole("combobox", { name: "Custom role" });

/** The links that name the rows of a list. */
export const listed = (page: Page) => page.getByRole("cell").locator("a.name");

/** An option in a group of them. Its name may go on with a detail, such as an email. */
export function choice(page: Page, group: string, name: string, role: "checkbox" | "radio" = "checkbox") {
  const label = page.locator("label").filter({ has: page.getByText(name, { exact: true }) });
  return page.getByRole("group", { name: group, exact: true }).locator(label).getByRole(role);
}

/** Follows a link of the sidebar, then each further link. */
export async function go(page: Page, section: string, ...links: string[]) {
  await menu(page).getByRole("link", { name: section, exact: true }).click();
  for (const name of links) await link(page, name).click();
  await hydrated(page);
}

/** Presses a form's button, and expects the notice of its success. */
export async function save(page: Page, name: string, notice: string | RegExp) {
  // The notice of an earlier save must not pass for this one's.
  await Promise.all([page.waitForEvent("load"), press(page, name)]);
  await expect(page.getByRole("status")).toHaveText(notice);
  await hydrated(page);
}

/** As `save`, for a form that changes someone's access and must be confirmed. */
export async function saveReviewed(page: Page, name: string, notice: string | RegExp, ...expected: (string | RegExp)[]) {
  await confirm(page, name, ...expected);
  await expect(page.getByRole("status")).toHaveText(notice);
  await hydrated(page);
}

/** The form of a button as it is filled in now, to be sent later, altered or by someone else. */
export function formOf(page: Page, name: string) {
  return button(page, name).evaluate(({ form }: HTMLButtonElement) => {
    if (!form) throw new Error("The button is in no form.");
    const fields: [string, string][] = [];
    new FormData(form).forEach((value, key) => fields.push([key, String(value)]));
    return { action: form.action, fields };
  });
}

/** Posts a form in the session of `page`, whether or not the console would offer it there. */
export async function force(page: Page, form: Awaited<ReturnType<typeof formOf>>, changes: Record<string, string> = {}) {
  const body = new URLSearchParams(form.fields);
  for (const [name, value] of Object.entries(changes)) body.set(name, value);
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const response = await page.request.post(form.action, { headers, data: body.toString() });
  return { status: response.status(), text: await response.text() };
}

export const refusal = (status: number, text: string) => ({ status, text: expect.stringContaining(text) });

/** What a list on the home page marks with "Yes". */
export function granted(page: Page, list: string) {
  return page.getByRole("list", { name: list, exact: true }).getByRole("listitem").filter({ hasText: /^\s*Yes\b/ });
}

export const yes = (labels: string[]) => labels.map((label) => new RegExp(`^\\s*Yes\\W*${label}\\s*$`));

export async function expectPages(page: Page, pages: string[]) {
  await go(page, "Home");
  await expect(page.getByRole("list", { name: "Your pages" }).getByRole("listitem")).toHaveCount(ALL_PAGES.length);
  await expect(granted(page, "Your pages")).toHaveText(yes(pages));
}

/** Expects exactly these fields of a business to be read-only, in the order of its page. */
export async function expectReadOnly(page: Page, business: string, names: string[]) {
  await go(page, "Businesses", business);
  await expect(field(page, "City")).toBeVisible();
  const readOnly = (inputs: HTMLInputElement[]) => inputs.filter((input) => input.readOnly).map((input) => input.labels?.[0].firstChild?.textContent);
  expect(await page.getByRole("textbox").evaluateAll(readOnly)).toEqual(names);
}

/** The API names of the permissions that a stored role has, sorted. */
export async function permissionsOf(page: Page, path: string) {
  await open(page, path);
  const names = (boxes: HTMLInputElement[]) => boxes.filter((box) => box.name === "permissions[]").map((box) => box.value);
  return (await page.getByRole("checkbox", { checked: true }).evaluateAll(names)).sort();
}
