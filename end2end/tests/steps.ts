// Steps and locators for working in the console: navigating, saving forms and reading lists.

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

/** A checkbox or radio button in a named group. Its label may have a detail after `name`, such as an email. */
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

/** Submits a form, and expects its success notice. */
export async function save(page: Page, name: string, notice: string | RegExp) {
  // Wait for the new page, so that the notice of an earlier save cannot satisfy the check.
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

/** Captures the action and current values of a button's form, so that `postDirectly` can send it later, altered or as another user. */
export function captureForm(page: Page, name: string) {
  return button(page, name).evaluate(({ form }: HTMLButtonElement) => {
    if (!form) throw new Error("The button is in no form.");
    const fields: [string, string][] = [];
    new FormData(form).forEach((value, key) => fields.push([key, String(value)]));
    return { action: form.action, fields };
  });
}

/** Posts a captured form in the session of `page`, even if the console would not offer it to that user. */
export async function postDirectly(page: Page, form: Awaited<ReturnType<typeof captureForm>>, changes: Record<string, string> = {}) {
  const body = new URLSearchParams(form.fields);
  for (const [name, value] of Object.entries(changes)) body.set(name, value);
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const response = await page.request.post(form.action, { headers, data: body.toString() });
  return { status: response.status(), text: await response.text() };
}

/** Matches a result of `postDirectly` that has this status and contains this text. */
export const refusal = (status: number, text: string) => ({ status, text: expect.stringContaining(text) });

/** The items of a list on the home page that are marked "Yes". */
export function granted(page: Page, list: string) {
  return page.getByRole("list", { name: list, exact: true }).getByRole("listitem").filter({ hasText: /^\s*Yes\b/ });
}

/** Patterns that match the `granted` items with these labels. */
export const yes = (labels: string[]) => labels.map((label) => new RegExp(`^\\s*Yes\\W*${label}\\s*$`));

/** Expects the home page to show that the user may open exactly these pages of the product. */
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
