// Checks that everything the manual points to exists. Links to other sites are not followed.

import { expect, test } from "@playwright/test";
import { brokenLinks, filesIn, localLinks, missingPaths, PAGES, read } from "./manual";

const linkedFrom = (page: string) => localLinks(page).map(({ path }) => path);

test("every link leads to an existing file and heading", () => {
  expect(PAGES.flatMap((page) => brokenLinks(page).map((href) => `${page}: ${href}`))).toEqual([]);
});

test("every source path in inline code exists", () => {
  expect(PAGES.flatMap((page) => missingPaths(read(page)).map((path) => `${page}: ${path}`))).toEqual([]);
});

test("the README links to every page", () => {
  const linked = linkedFrom("README.md");
  expect(PAGES.filter((page) => page !== "README.md" && !linked.includes(page))).toEqual([]);
});

test("every picture is shown on some page", () => {
  const linked = PAGES.flatMap(linkedFrom);
  expect(filesIn("docs").filter((file) => !PAGES.includes(file) && !linked.includes(file))).toEqual([]);
});

test("the architecture page links to every top-level module of each crate", () => {
  const modulesOf = (crate: string) => [...read(`${crate}/src/lib.rs`).matchAll(/^(?:pub )?mod (\w+);/gm)].map(([, name]) => `${crate}/src/${name}`);
  const modules = ["domain", "store", "app", "server"].flatMap(modulesOf).filter((path) => !path.endsWith("/compat"));
  const linked = linkedFrom("docs/architecture.md").map((path) => path.replace(/\.rs$/, ""));
  expect(modules).not.toHaveLength(0);
  expect(modules.filter((path) => !linked.includes(path))).toEqual([]);
});

test("the checks report a missing file, heading, picture and source path", () => {
  const markdown = [
    "# The `first` heading",
    "[ok](#the-first-heading) [ok](limits.md#sign-in) [ok](../domain/src) [skipped](https://example.com/gone)",
    "- [file](gone.md) [own heading](#gone) ![picture](gone.png)",
    "| Table |\n| --- |\n| [heading](limits.md#gone) `domain/src/lib.rs` `domain/src/gone.rs` `/v2/user` |",
  ].join("\n\n");
  expect(brokenLinks("docs/concepts.md", markdown)).toEqual(["gone.md", "#gone", "gone.png", "limits.md#gone"]);
  expect(missingPaths(markdown)).toEqual(["domain/src/gone.rs"]);
});
