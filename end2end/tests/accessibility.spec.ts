import { AxeBuilder } from "@axe-core/playwright";
import { expect, open, signIn, test } from "./fixtures";

const wcag = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

for (const path of ["roles/community", "new-user", "audit"]) {
  test(`${path} passes axe in light and dark, and fits a phone`, async ({ page }) => {
    await signIn(page, "camille@lumiere.example");
    await open(page, `/o/lumiere/${path}`);
    for (const [colorScheme, width] of [["light", 1280], ["dark", 390]] as const) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().withTags(wcag).analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
  });
}
