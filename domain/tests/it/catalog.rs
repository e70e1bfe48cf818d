//! Compiling catalogs: the errors that a faulty one produces, and the order of a valid one.

use rolewright_domain::RefusalKind::Invalid;
use rolewright_domain::model::catalog::file::CatalogFile;

use crate::world::*;

fn with_permissions(permissions: &str, more: &str) -> String {
    format!(
        r#"name = "test"
        resource_types = [{{ name = "site", ownership = "group" }}, {{ name = "room", ownership = "user" }}]
        sections = [{{ name = "all", subsections = [{{ name = "all", permissions = [{permissions}] }}] }}]
        {more}"#
    )
}

#[test]
fn every_faulty_permission_is_reported_at_once_with_its_path() {
    let permissions = r#"
        { name = "site:read", resource = "site" },
        { name = "site:read" },
        { name = "site:*" },
        { name = "a", resource = "planet" },
        { name = "b", disabled_for_roles = ["BOSS"] },
        { name = "c", depends_on = "missing" },
        { name = "d", resource = "room", depends_on = "site:read" },
        { name = "e", replaced_by = "site:read" }"#;
    let refusal = compile(&with_permissions(permissions, "")).refused(Invalid, "");
    let paths = [
        "[1].name",
        "[2].name",
        "[3].resource",
        "[4].disabled_for_roles[0]",
        "[5].depends_on",
        "[6].depends_on",
        "[7].replaced_by",
    ];
    assert_eq!(fields(&refusal), paths.map(|path| format!("sections[0].subsections[0].permissions{path}")));
}

#[test]
fn every_faulty_role_and_guard_is_reported_at_once_with_its_path() {
    let permissions = r#"{ name = "site:read", resource = "site" }, { name = "site:edit", resource = "site", depends_on = "site:read" }"#;
    let more = r#"
        guards = { manage_roles = "missing" }
        roles = [
          { api_id = "one", name = "One", permissions = ["site:*:typo", "nothing:*", "unknown"] },
          { api_id = "ONE", name = "one" },
          { api_id = "lone", name = "Lone", permissions = ["site:edit"] },
          { api_id = "near", name = "Near", permissions = ["site:read"], reach = { "site:read" = "own", "x" = "own" } },
          { api_id = "guest", name = "Guest", resource = "room", permissions = ["site:read"], assigned = "default" },
          { api_id = "king", name = "King", assigned = "owner" },
          { api_id = "queen", name = "Queen", assigned = "owner" },
        ]"#;
    let refusal = compile(&with_permissions(permissions, more)).refused(Invalid, "whole last segment");
    assert_eq!(
        fields(&refusal),
        [
            "roles[0].permissions[0]",
            "roles[0].permissions[1]",
            "roles[0].permissions[2]",
            "roles[1].api_id",
            "roles[1].name",
            "roles[2].permissions",
            "roles[3].permissions[0]",
            "roles[3].reach",
            "roles[4].assigned",
            "roles[4].permissions[0]",
            "roles[6].assigned",
            "guards.manage_roles",
        ]
    );
}

#[test]
fn faulty_base_roles_and_legacy_mappings_are_reported() {
    let more = r#"
        roles = [{ api_id = "locked", name = "Locked" }]
        base_roles = [{ name = "A", assigns = ["Z"], builtin_role = "missing" }, { name = "B", builtin_role = "locked" }]
        [legacy]
        field_roles = ["B"]
        fields = { city = "missing" }
        pages = { ONE = ["p"], TWO = ["p"] }"#;
    let refusal = compile(&with_permissions(r#"{ name = "p" }"#, more)).refused(Invalid, "");
    assert_eq!(
        fields(&refusal),
        [
            "base_roles[0].assigns[0]",
            "base_roles[0].builtin_role",
            "legacy.field_roles[0]",
            "legacy.fields.city",
            "legacy.pages.TWO[0]"
        ]
    );
}

#[test]
fn faulty_resource_types_are_reported() {
    let text = r#"name = "test"
        resource_types = [
          { name = "user", ownership = "user" },
          { name = "site", ownership = "user", creator_role = "missing", guards = { read = "missing" } },
          { name = "site", ownership = "user" },
        ]"#;
    assert_eq!(
        fields(&compile(text).refused(Invalid, "")),
        [
            "resource_types[0].name",
            "resource_types[2].name",
            "resource_types[1].creator_role",
            "resource_types[1].guards.read"
        ]
    );
}

#[test]
fn a_cycle_is_reported_once_with_its_path() {
    let cycle = r#"{ name = "a", depends_on = "b" }, { name = "b", replaced_by = "c" }, { name = "c", depends_on = "a" }"#;
    let refusal = compile(&with_permissions(cycle, "")).refused(Invalid, "a → b → c → a");
    assert_eq!(refusal.problems.len(), 1);
}

#[test]
fn a_very_long_chain_is_refused_rather_than_followed() {
    let links: String =
        (0..2000).map(|n| format!(r#"{{ name = "p{n}", depends_on = "p{}" }},"#, n + 1)).collect();
    compile(&with_permissions(&format!(r#"{links} {{ name = "p2000" }}"#), ""))
        .refused(Invalid, "at most 32");
}

fn with_grid(row: &str) -> String {
    format!(
        r#"name = "test"
        [[sections]]
        name = "entities"
        actions = {{ view = "View", create = "Create", assign = "Assign" }}
        subsections = [{{ name = "site", permissions = [{row}] }}]"#
    )
}

#[test]
fn a_grid_keeps_the_order_of_its_columns_and_may_have_empty_cells() {
    let catalog = compile(&with_grid(r#"{ name = "a:site:assign" }, { name = "view" }"#)).unwrap();
    assert_eq!(Vec::from_iter(catalog.sections[0].actions.values()), ["View", "Create", "Assign"]);
    assert_eq!(Vec::from_iter(catalog.permissions().map(|one| one.action())), ["assign", "view"]);
}

#[test]
fn each_permission_of_a_grid_needs_a_cell_of_its_own() {
    let stray = compile(&with_grid(r#"{ name = "site:view" }, { name = "site:close" }"#))
        .refused(Invalid, "“site:close” fits no column");
    let crowded = compile(&with_grid(r#"{ name = "site:view" }, { name = "room:view" }"#))
        .refused(Invalid, "“site:view” and “room:view” are both in the column “view”");
    for refusal in [stray, crowded] {
        assert_eq!(fields(&refusal), ["sections[0].subsections[0].permissions[1].name"]);
    }
}

#[test]
fn the_error_for_an_unknown_key_names_it() {
    let error = toml::from_str::<CatalogFile>(&with_permissions(r#"{ name = "a", depend_on = "b" }"#, ""))
        .unwrap_err();
    assert!(error.to_string().contains("depend_on"));
}

#[test]
fn permissions_are_listed_by_their_order_key_and_then_in_file_order() {
    let catalog =
        compile(&with_permissions(r#"{ name = "z" }, { name = "a" }, { name = "m", order = 1 }"#, ""))
            .unwrap();
    let listed =
        catalog.sections[0].subsections[0].permissions.iter().map(|&id| &catalog.permission(id).name);
    assert_eq!(listed.collect::<Vec<_>>(), ["m", "z", "a"]);
}

#[test]
fn the_example_in_the_manual_is_a_valid_catalog() {
    let manual = include_str!("../../../docs/catalogs.md");
    let (example, _) = manual.split_once("```toml").unwrap().1.split_once("```").unwrap();
    let world = World::new(&compile(example).unwrap(), r#"users = [{ email = "olive" }, { email = "lou" }]"#);
    assert!(world.has("olive", "report:export") && world.has("lou", "people:view"));
}
