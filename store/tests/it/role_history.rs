//! The versions of a role.

use domain::command::RoleEdit;
use domain::model::role_version::{RestoreScope, Version};
use domain::{Actor, Authority, Command, RefusalKind};
use rolewright_store::commit::Committed;
use rolewright_store::{Author, Result};

use crate::test_store::*;

on_both_engines!(
    a_custom_role_keeps_its_history_through_a_new_api_id,
    a_built_in_role_has_a_version_for_every_command_that_changed_it,
    reading_history_takes_permission_to_read_the_role,
);

/// Newest first.
async fn versions(test: &TestStore, api_id: &str, page: usize, per_page: usize) -> Vec<Version> {
    let acme = test.acme().await;
    let reader = Authority::new(&acme, Actor::Vendor, test.store.now()).unwrap();
    test.store.audit().role_history(&reader, api_id, page, per_page).await.unwrap().items
}

async fn actions(test: &TestStore, api_id: &str) -> Vec<String> {
    let versions = versions(test, api_id, 1, 100).await;
    versions
        .into_iter()
        .rev()
        .map(|version| version.made.map_or("default".into(), |made| made.action))
        .collect()
}

async fn restore(test: &TestStore, author: Author, api_id: &str, number: usize) -> Result<Committed> {
    let acme = test.acme().await;
    let writer = Authority::new(&acme, author.actor_in(ACME).unwrap(), test.store.now()).unwrap();
    test.commit(
        author,
        test.store.audit().restore_command(&writer, api_id, number, RestoreScope::Whole, None).await?,
    )
    .await
}

async fn a_custom_role_keeps_its_history_through_a_new_api_id(test: TestStore) {
    let (_, ana) = test.user("ana").await;
    let edit = RoleEdit {
        api_id: Some("writer".into()),
        permissions: Some(vec!["messages".into()]),
        ..RoleEdit::default()
    };
    test.advance_clock(60);
    test.commit(ana, Command::UpdateRole { api_id: "poster".into(), seen: None, edit }).await.unwrap();
    let newest = versions(&test, "writer", 1, 10).await.remove(0);
    let words =
        Vec::from_iter(newest.differences(test.acme().await.catalog()).iter().map(|it| it.in_brief(3)));
    assert_eq!(
        words,
        ["API id: poster → writer", "Permissions: added Answer messages; removed Publish posts"]
    );
    let made = newest.made.unwrap();
    assert_eq!(
        (newest.number, newest.is_current, made.author.as_str(), made.at),
        (2, true, "ana@example.com", test.store.now())
    );

    restore(&test, ana, "writer", 1).await.unwrap();
    assert_eq!(actions(&test, "poster").await, ["organization.apply", "role.update", "role.restore"]);
    assert_eq!(refusal(restore(&test, ana, "poster", 4).await), Some(RefusalKind::NotFound));

    // A role that takes the API id of a deleted one starts afresh.
    let successor = Some(domain::command::Successor::Nothing);
    test.commit(ana, Command::DeleteRole { api_id: "poster".into(), seen: None, successor }).await.unwrap();
    test.commit(ana, Command::CreateRole(RoleEdit { name: Some("Poster".into()), ..RoleEdit::default() }))
        .await
        .unwrap();
    assert_eq!(actions(&test, "poster").await, ["role.create"]);
}

async fn a_built_in_role_has_a_version_for_every_command_that_changed_it(test: TestStore) {
    assert!(versions(&test, "org_manager", 1, 10).await[0].is_current);
    test.commit(CLI, Command::Switch { seen: None, keep_access: false }).await.unwrap();
    test.commit(CLI, Command::ResetRole { api_id: "group_manager".into(), seen: None }).await.unwrap();
    restore(&test, CLI, "group_manager", 2).await.unwrap();
    assert!(test.acme().await.role_by_api_id("group_manager").unwrap().entries.is_empty());
    let expected = ["default", "organization.apply", "legacy.switch", "role.reset", "role.restore"];
    assert_eq!(actions(&test, "group_manager").await, expected);

    let all = versions(&test, "group_manager", 1, 10).await;
    assert!(!all[4].role.entries.is_empty() && all[4].role.entries == all[1].role.entries);
    for (page, expected) in [(1, &[5, 4][..]), (2, &[3, 2]), (3, &[1]), (4, &[])] {
        let paged = versions(&test, "group_manager", page, 2).await;
        assert_eq!(Vec::from_iter(paged.iter().map(|version| version.number)), expected);
        assert!(paged.iter().all(|version| version.role == all[5 - version.number].role));
    }
}

async fn reading_history_takes_permission_to_read_the_role(test: TestStore) {
    let (id, cy) = test.user("cy").await;
    let manager = test.acme().await;
    let reader = Authority::new(&manager, Actor::User(id), test.store.now()).unwrap();
    assert_eq!(test.store.audit().role_history(&reader, "poster", 1, 10).await.unwrap().total, 1);

    let file = "alias = 'acme'\nusers = [{ email = 'feed@example.com', role = 'PUBLISHER' }]";
    let acme = test
        .store
        .directory()
        .apply_file(CLI, toml::from_str(file).unwrap(), false, false)
        .await
        .unwrap()
        .organization;
    let (id, publisher) = test.user("feed").await;
    let reader = Authority::new(&acme, Actor::User(id), test.store.now()).unwrap();
    assert_eq!(
        refusal(test.store.audit().role_history(&reader, "poster", 1, 10).await),
        Some(RefusalKind::NotFound)
    );
    assert_eq!(
        refusal(test.store.audit().role_version(&reader, "poster", 1).await),
        Some(RefusalKind::NotFound)
    );
    assert_eq!(refusal(restore(&test, cy, "poster", 1).await), Some(RefusalKind::Forbidden));
    assert_eq!(refusal(restore(&test, publisher, "unknown", 9).await), Some(RefusalKind::Forbidden));
    assert_eq!(test.audit_actions().await[..2], ["role.restore!"; 2]);
}
