//! Delegation, unset lists and the versions of lists are stored, and reach other servers.

use domain::Command;
use domain::RefusalKind::Outdated;
use domain::command::{GroupEdit, SetEdit, UserEdit};
use domain::model::resource::Unset;

use crate::test_store::*;

on_both_engines!(
    assigned_roles_and_unset_lists_are_stored,
    a_list_stored_without_the_flag_stays_empty,
    a_stale_list_is_refused_on_every_server,
);

const FILE: &str = r#"alias = "acme"
    roles = [{ api_id = "poster", assigns = ["group_manager", "poster"] }, { api_id = "org_manager", assigns = ["poster"] }]
    resources = [{ type = "business", id = "kiosk", groups = [] }]"#;

async fn assigned_roles_and_unset_lists_are_stored(test: TestStore) {
    let running = test.another_server().await;
    running.organization(ACME).await.unwrap();
    test.store.directory().apply_file(CLI, toml::from_str(FILE).unwrap(), false, false).await.unwrap();
    for server in [running, test.another_server().await] {
        let acme = server.organization(ACME).await.unwrap();
        let assigned = |api_id| acme.assigned_api_ids(acme.role_by_api_id(api_id).unwrap());
        assert_eq!(assigned("poster"), ["group_manager", "poster"]);
        assert_eq!(assigned("org_manager"), ["poster"]);
        assert_eq!(acme.resource("business", "kiosk").unwrap().unset, Unset { owners: true, groups: false });
    }
}

async fn a_list_stored_without_the_flag_stays_empty(test: TestStore) {
    let as_schema_4_wrote_it = "INSERT INTO resources
        (organization_id, resource_type, id, name, owner_ids, group_ids, tags, shares, fields, version)
        VALUES (1, 'business', 'old', '', '[]', '[]', '[]', '[]', '{}', 1)";
    execute(&test.url, as_schema_4_wrote_it).await;
    let acme = test.another_server().await.organization(ACME).await.unwrap();
    assert!(acme.resource("business", "old").unwrap().unset.is_none());
}

async fn a_stale_list_is_refused_on_every_server(test: TestStore) {
    let running = test.another_server().await;
    let read = running.organization(ACME).await.unwrap();
    let (south, cy) = (read.group_by_name("South").unwrap(), read.user_by_email("cy@example.com").unwrap());
    let members = |seen, members| Command::UpdateGroup {
        id: south.id,
        seen,
        edit: GroupEdit { members: Some(SetEdit::Replace(members)), ..GroupEdit::default() },
    };
    test.commit(CLI, members(None, Vec::new())).await.unwrap();
    let seen_user = test.acme().await.user_version(test.acme().await.user(cy.id).unwrap());
    let unowned = "alias = 'acme'\nresources = [{ type = 'business', id = 'shop', owners = [] }]";
    test.store.directory().apply_file(CLI, toml::from_str(unowned).unwrap(), false, false).await.unwrap();

    let owns = [("business".to_owned(), SetEdit::Replace(vec!["shop".to_owned()]))].into();
    let stale = [
        members(Some(read.group_version(south)), vec![cy.id]),
        Command::UpdateUser {
            id: cy.id,
            seen: Some(seen_user),
            edit: UserEdit { owns, ..UserEdit::default() },
        },
    ];
    for server in [&test.store, &running, &test.another_server().await] {
        for command in &stale {
            assert_eq!(refusal(server.commit(ACME, CLI, command).await), Some(Outdated));
        }
    }
    let current = running.organization(ACME).await.unwrap().group_version(south);
    running.commit(ACME, CLI, &members(Some(current), vec![cy.id])).await.unwrap();
}
