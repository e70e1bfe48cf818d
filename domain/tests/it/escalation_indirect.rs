//! Indirect privilege escalation, where the command names no permission that the actor lacks: through a
//! pattern, a deprecated name, a tag or a dependency.

use rolewright_domain::Command;
use rolewright_domain::Reach::Own;
use rolewright_domain::RefusalKind::Forbidden;

use crate::world::*;

const CATALOG: &str = r#"name = "test"
    resource_types = [{ name = "doc", ownership = "user", guards = { read = "admin", share = "admin" } }]
    guards = { manage_roles = "admin", assign_roles = "admin", assign_group_roles = "admin", read_users = "admin", update_users = "admin", read_groups = "admin", manage_members = "admin" }
    sections = [{ name = "all", subsections = [{ name = "all", permissions = [
      { name = "admin" },
      { name = "archive" },
      { name = "licence", assignable = false },
      { name = "doc:read", resource = "doc" },
      { name = "old:read", resource = "doc", depends_on = "archive", replaced_by = "doc:read" },
      { name = "print:doc", resource = "doc", depends_on = "licence" },
    ] }] }]
    "#;

/// Eve is an administrator. She holds every permission that `doc:*` covers today, but not the pattern.
fn library(more: &str) -> World {
    let builtin = r#"roles = [{ api_id = "licensee", name = "Licensee", permissions = ["licence"] }]"#;
    let mut world = World::new(
        &compile(&format!("{CATALOG}{builtin}")).unwrap(),
        r#"roles = [
          { api_id = "office", name = "Office", permissions = ["admin", "doc:read"] },
          { api_id = "archivist", name = "Archivist", permissions = ["archive"] },
          { api_id = "author", name = "Author", permissions = ["doc:*"], reach = { "doc:*" = "own" } },
          { api_id = "blank", name = "Blank" },
          { api_id = "guest", name = "Guest", resource = "doc" },
          { api_id = "reader", name = "Reader", resource = "doc", permissions = ["doc:read"] },
          { api_id = "keeper", name = "Keeper", resource = "doc", permissions = ["doc:*"] },
        ]
        groups = [{ name = "Team" }]
        users = [{ email = "eve", roles = ["office"] }, { email = "lou" }]
        resources = [{ type = "doc", id = "eves", owners = ["eve"] }, { type = "doc", id = "lous", owners = ["lou"] }]"#,
    );
    world.apply(more).unwrap();
    world
}

const PATTERN: &str = "the pattern “doc:*”";

#[test]
fn a_pattern_is_shared_only_by_someone_who_holds_it_on_that_resource() {
    library("").share("eve", "doc:eves", "lou", "keeper".into()).refused(Forbidden, PATTERN);

    let mut world = library(r#"users = [{ email = "eve", roles = ["office", "author"] }]"#);
    world.share("eve", "doc:eves", "lou", "keeper".into()).unwrap();
    world.share("eve", "doc:lous", "lou", "keeper".into()).refused(Forbidden, PATTERN);
    world.share(STAFF, "doc:lous", "eve", "keeper".into()).unwrap();
    world.share("eve", "doc:lous", "lou", "keeper".into()).unwrap();
}

#[test]
fn a_shared_pattern_is_not_gained_by_joining_a_group_or_taking_over_its_member() {
    let mut world = library(
        r#"resources = [{ type = "doc", id = "lous", shares = [{ group = "Team", role = "keeper" }] }]"#,
    );
    world.join("eve", "eve", "Team").refused(Forbidden, PATTERN);
    world.join(STAFF, "lou", "Team").unwrap();
    world.run("eve", Command::IssueLink { user: world.id("lou") }).refused(Forbidden, PATTERN);
}

#[test]
fn a_pattern_with_a_relative_reach_is_passed_on_only_within_that_reach() {
    let mut world = library(
        r#"users = [{ email = "eve", roles = ["office", "author"] }, { email = "lou", roles = ["blank"] }]"#,
    );
    world.edit_user("eve", "lou", roles(&["author"])).refused(Forbidden, PATTERN);
    world.edit_role("eve", "blank", reaching(&[("doc:*", Own)])).refused(Forbidden, PATTERN);
}

#[test]
fn a_permission_cannot_be_given_if_it_would_satisfy_a_deprecated_one_that_the_actor_lacks() {
    let mut world = library(
        r#"users = [{ email = "lou", roles = ["archivist", "blank"] }]
        resources = [{ type = "doc", id = "lous", shares = [{ user = "lou", role = "guest" }] }]"#,
    );
    world.share("eve", "doc:eves", "lou", "reader".into()).refused(Forbidden, "old:read");
    for role in ["blank", "guest"] {
        world.edit_role("eve", role, permissions(&["doc:read"])).refused(Forbidden, "old:read");
    }
}

#[test]
fn a_dormant_grant_with_system_reach_cannot_be_activated_by_someone_with_less_reach() {
    let mut world = library(
        r#"roles = [
          { api_id = "printer", name = "Printer", permissions = ["print:doc"] },
          { api_id = "roamer", name = "Roamer", permissions = ["print:doc"], reach = { "print:doc" = "system" } },
        ]
        users = [
          { email = "eve", roles = ["office", "archivist", "printer", "licensee"] },
          { email = "lou", roles = ["roamer"], groups = ["Team"] },
        ]"#,
    );
    world.set_group_roles("eve", "Team", &["licensee"]).refused(Forbidden, "print:doc");
}

#[test]
fn access_to_tagged_resources_does_not_mask_a_gain_on_untagged_ones() {
    let more = r#"roles = [{ api_id = "clerk", name = "Clerk" }, { api_id = "scout", name = "Scout", editable = true }]
        base_roles = [
          { name = "CLERK", default_reach = "own", builtin_role = "clerk", permissions = ["admin", "doc:read"] },
          { name = "SCOUT", builtin_role = "scout", permissions = ["doc:read"], only_tagged = "public" },
        ]"#;
    let users = r#"users = [{ email = "eve", role = "CLERK" }, { email = "lou", role = "SCOUT" }]"#;
    let mut world = World::new(&compile(&format!("{CATALOG}{more}")).unwrap(), users);
    world.edit_role("eve", "scout", permissions(&["doc:read"])).refused(Forbidden, "beyond your own reach");
}
