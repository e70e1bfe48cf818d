//! Size limits on catalogs, organization files and spreadsheets, and large inputs that stay within them.

use rolewright_domain::Catalog;
use rolewright_domain::RefusalKind::Invalid;
use rolewright_domain::files::organization::{OrganizationFile, RoleFile};
use rolewright_domain::files::users_csv::Table;
use rolewright_domain::model::catalog::file::{
    BuiltinRoleFile, CatalogFile, PermissionFile, SectionFile, SubsectionFile,
};
use rolewright_domain::model::grants::Pattern;
use rolewright_domain::support::limits;

use crate::world::*;

fn permission(name: String) -> PermissionFile {
    PermissionFile { name, ..PermissionFile::default() }
}

/// `p0:read`, `p1:read` and so on.
fn numbered(count: usize) -> Vec<PermissionFile> {
    (0..count).map(|number| permission(format!("p{number}:read"))).collect()
}

fn catalog(permissions: Vec<PermissionFile>, roles: Vec<Vec<String>>) -> CatalogFile {
    let subsections = vec![SubsectionFile { name: "all".into(), permissions, ..SubsectionFile::default() }];
    let role = |(number, permissions)| BuiltinRoleFile {
        api_id: format!("r{number}"),
        name: format!("Role {number}"),
        permissions,
        ..BuiltinRoleFile::default()
    };
    CatalogFile {
        name: "large".into(),
        sections: vec![SectionFile { name: "all".into(), subsections, ..SectionFile::default() }],
        roles: roles.into_iter().enumerate().map(role).collect(),
        ..CatalogFile::default()
    }
}

#[test]
fn fifty_thousand_patterns_each_grant_their_own_permission() {
    let patterns = (0..50_000).map(|number| format!("p{number}:*")).collect();
    let compiled = Catalog::compile_new(&catalog(numbered(50_001), vec![patterns])).unwrap();
    let grants = &compiled.builtin_roles().next().unwrap().grants;
    assert_eq!(grants.permissions().len(), 50_000);
    assert!(!grants.contains(compiled.permission_named("p50000:read").unwrap().id));
}

#[test]
fn the_index_of_patterns_agrees_with_a_scan() {
    let names = ["a", "a:b", "a:b:c", "a:bc", "a;", "a9:x", "ab:c", "b:a", "é:a", "a:é"];
    let compiled =
        Catalog::compile(&catalog(names.map(|name| permission(name.into())).into(), vec![])).unwrap();
    for pattern in ["*", "a:*", "a:b:*", "ab:*", "b:*", "c:*", "é:*"].map(|it| Pattern::parse(it).unwrap()) {
        let mut scanned = Vec::from_iter(names.into_iter().filter(|name| pattern.covers(name)));
        scanned.sort_unstable();
        assert_eq!(Vec::from_iter(compiled.covered_by(pattern).map(|one| one.name.as_str())), scanned);
    }
}

#[test]
fn a_new_catalog_past_a_limit_is_refused_and_a_stored_one_compiles() {
    let step = |number: usize| {
        let next = (number < 15).then(|| format!("p{}", number + 1));
        PermissionFile { depends_on: next.clone(), replaced_by: next, ..permission(format!("p{number}")) }
    };
    let mut look_alikes = catalog(numbered(1), vec![Vec::new(); 2]);
    look_alikes.roles[1].name = "Role\u{a0}0".into();
    for (file, message) in [
        (catalog(numbered(limits::CATALOG_PERMISSIONS + 1), vec![]), "at most 100000 permissions"),
        (catalog(numbered(1), vec![Vec::new(); limits::FILE_ROLES + 1]), "at most 20000 roles"),
        (catalog(vec![permission("p".repeat(501))], vec![]), "at most 500 characters"),
        (catalog((0..=15).map(step).collect(), vec![]), "more than 1000 steps"),
        (look_alikes, "“Role[U+00A0]0” looks the same as “Role 0”"),
    ] {
        Catalog::compile_new(&file).map(drop).refused(Invalid, message);
        assert!(Catalog::compile(&file).is_ok(), "{message}");
    }
}

#[test]
fn roles_that_would_expand_to_too_many_grants_are_refused_before_they_are_expanded() {
    let everything = catalog(numbered(5_000), vec![strings(&["*"]); 2_001]);
    Catalog::compile_new(&everything).map(drop).refused(Invalid, "these grant 10005000");

    let compiled = Catalog::compile_new(&catalog(numbered(5_000), vec![])).unwrap().into();
    let apply = |count: usize| {
        let roles = vec![RoleFile { permissions: Some(strings(&["*"])), ..RoleFile::default() }; count];
        let file = OrganizationFile { alias: "acme".into(), roles, ..OrganizationFile::default() };
        World::empty(&compiled, 1).apply_file(file, false).map(drop)
    };
    apply(2_001).refused(Invalid, "these grant 10005000");
    apply(limits::FILE_ROLES + 1).refused(Invalid, "at most 20000 roles");
}

#[test]
fn spreadsheet_rows_and_their_error_reports_are_limited_in_size() {
    let commas = ",".repeat(limits::IMPORT_COLUMNS);
    assert_eq!(Table::parse(&format!("email\nana@example.com{commas}")).unwrap().row_count(), 1);
    for file in
        [format!("email{commas}disabled\nana@example.com"), format!("email\nana@example.com{commas}x")]
    {
        Table::parse(&file).refused(Invalid, "more than 16384 columns");
    }
    let file = format!("email,groups\nana@example.com,{}", "Mars|".repeat(10_000));
    let refusal = World::helpdesk("").import(STAFF, &file).refused(Invalid, "no group named “Mars”");
    assert!(refusal.to_string().len() < 2_000);
}
