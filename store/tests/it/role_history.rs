//! The versions of a role.

use domain::command::RoleEdit;
use domain::history::{Extent, Version};
use domain::{Actor, Authority, Command, RefusalKind};
use rolewright_store::{Author, Committed, Result};

use crate::test_store::*;

on_both_engines!(
    a_custom_role_keeps_its_history_through_a_new_api_id,
    a_built_in_role_has_a_version_for_every_command_that_changed_it,
    history_is_read_by_those_who_read_the_role,
);

/// Newest first.
async fn versions(site: &TestStore, api_id: &str, page: usize, per_page: usize) -> Vec<Version> {
    let acme = site.acme().await;
    let reader = Authority::new(&acme, Actor::Vendor, site.store.now()).unwrap();
    site.store.role_history(&reader, api_id, page, per_page).await.unwrap().items
}

async fn actions(site: &TestStore, api_id: &str) -> Vec<String> {
    let versions = versions(site, api_id, 1, 100).await;
    versions
        .into_iter()
        .rev()
        .map(|version| version.made.map_or("default".into(), |made| made.action))
        .collect()
}

async fn restore(site: &TestStore, author: Author, api_id: &str, number: usize) -> Result<Committed> {
    let acme = site.acme().await;
    let writer = Authority::new(&acme, author.actor_in(ACME).unwrap(), site.store.now()).unwrap();
    site.commit(author, site.store.restoration(&writer, api_id, number, Extent::Whole, None).await?).await
}

async fn a_custom_role_keeps_its_history_through_a_new_api_id(site: TestStore) {
    let (_, ana) = site.person("ana").await;
    let edit = RoleEdit {
        api_id: Some("writer".into()),
        permissions: Some(vec!["messages".into()]),
        ..RoleEdit::default()
    };
    site.wait(60);
    site.commit(ana, Command::UpdateRole { api_id: "poster".into(), seen: None, edit }).await.unwrap();
    let newest = versions(&site, "writer", 1, 10).await.remove(0);
    let words =
        Vec::from_iter(newest.differences(site.acme().await.catalog()).iter().map(|it| it.in_brief(3)));
    assert_eq!(
        words,
        ["API id: poster → writer", "Permissions: added Answer messages; removed Publish posts"]
    );
    let made = newest.made.unwrap();
    assert_eq!(
        (newest.number, newest.is_current, made.author.as_str(), made.at),
        (2, true, "ana@example.com", site.store.now())
    );

    restore(&site, ana, "writer", 1).await.unwrap();
    assert_eq!(actions(&site, "poster").await, ["organization.apply", "role.update", "role.restore"]);
    assert_eq!(refusal(restore(&site, ana, "poster", 4).await), Some(RefusalKind::NotFound));

    // A role that takes the API id of a deleted one starts afresh.
    let successor = Some(domain::command::Successor::Nothing);
    site.commit(ana, Command::DeleteRole { api_id: "poster".into(), seen: None, successor }).await.unwrap();
    site.commit(ana, Command::CreateRole(RoleEdit { name: Some("Poster".into()), ..RoleEdit::default() }))
        .await
        .unwrap();
    assert_eq!(actions(&site, "poster").await, ["role.create"]);
}

async fn a_built_in_role_has_a_version_for_every_command_that_changed_it(site: TestStore) {
    assert!(versions(&site, "org_manager", 1, 10).await[0].is_current);
    site.commit(CLI, Command::Switch { seen: None, keep_access: false }).await.unwrap();
    site.commit(CLI, Command::ResetRole { api_id: "group_manager".into(), seen: None }).await.unwrap();
    restore(&site, CLI, "group_manager", 2).await.unwrap();
    assert!(site.acme().await.role_by_api_id("group_manager").unwrap().entries.is_empty());
    let expected = ["default", "organization.apply", "legacy.switch", "role.reset", "role.restore"];
    assert_eq!(actions(&site, "group_manager").await, expected);

    let all = versions(&site, "group_manager", 1, 10).await;
    assert!(!all[4].role.entries.is_empty() && all[4].role.entries == all[1].role.entries);
    for (page, expected) in [(1, &[5, 4][..]), (2, &[3, 2]), (3, &[1]), (4, &[])] {
        let paged = versions(&site, "group_manager", page, 2).await;
        assert_eq!(Vec::from_iter(paged.iter().map(|version| version.number)), expected);
        assert!(paged.iter().all(|version| version.role == all[5 - version.number].role));
    }
}

async fn history_is_read_by_those_who_read_the_role(site: TestStore) {
    let (id, cy) = site.person("cy").await;
    let manager = site.acme().await;
    let reader = Authority::new(&manager, Actor::User(id), site.store.now()).unwrap();
    assert_eq!(site.store.role_history(&reader, "poster", 1, 10).await.unwrap().total, 1);

    let file = "alias = 'acme'\nusers = [{ email = 'feed@example.com', role = 'PUBLISHER' }]";
    let acme = site.store.apply(CLI, toml::from_str(file).unwrap(), false, false).await.unwrap().organization;
    let (id, publisher) = site.person("feed").await;
    let reader = Authority::new(&acme, Actor::User(id), site.store.now()).unwrap();
    assert_eq!(refusal(site.store.role_history(&reader, "poster", 1, 10).await), Some(RefusalKind::NotFound));
    assert_eq!(refusal(site.store.role_version(&reader, "poster", 1).await), Some(RefusalKind::NotFound));
    assert_eq!(refusal(restore(&site, cy, "poster", 1).await), Some(RefusalKind::Forbidden));
    assert_eq!(refusal(restore(&site, publisher, "unknown", 9).await), Some(RefusalKind::Forbidden));
    assert_eq!(site.audit().await[..2], ["role.restore!"; 2]);
}
