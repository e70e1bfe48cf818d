//! What is committed, what other servers see of it, and what happens at the same moment.

use domain::Command;
use domain::RefusalKind::{Conflict, Forbidden, NotFound};
use domain::catalog::file::CatalogFile;
use domain::command::{GroupEdit, UserEdit};
use rolewright_store::{Error, Store};

use crate::test_store::*;

on_both_engines!(
    everything_survives_reopening,
    another_server_follows_changes_and_deletions,
    a_database_that_went_back_in_time_is_read_afresh,
    an_idle_organization_leaves_memory_and_comes_back_whole,
    a_record_written_twice_in_one_command_keeps_its_last_state,
    writes_and_refusals_are_audited_and_a_failed_write_leaves_nothing,
    of_two_conflicting_writes_exactly_one_succeeds,
    letter_case_and_other_tenants,
    an_override_outlives_a_newer_catalog,
    a_deadline_that_passed_unseen_happens_once,
    a_newer_schema_is_refused,
);

async fn everything_survives_reopening(site: TestStore) {
    site.commit(CLI, Command::Switch { seen: None, keep_access: true }).await.unwrap();
    let before = site.acme().await;
    site.store.close().await;
    let after = site.another().await.organization(ACME).await.unwrap();
    assert_eq!(
        (after.export(), after.settings(), after.revision),
        (before.export(), before.settings(), before.revision)
    );
}

async fn another_server_follows_changes_and_deletions(site: TestStore) {
    let other = site.another().await;
    other.recent_organization(ACME).await.unwrap();
    let file = "alias = 'acme'\nusers = [{ email = 'ana@example.com' }, { email = 'ben@example.com', disabled = true }]";
    site.store.apply(CLI, toml::from_str(file).unwrap(), true, false).await.unwrap();
    other.follow().await.unwrap();
    let seen = other.recent_organization(ACME).await.unwrap().export();
    assert_eq!((seen.users.len(), &seen), (2, &site.acme().await.export()));
}

async fn a_database_that_went_back_in_time_is_read_afresh(site: TestStore) {
    let (cy, _) = site.person("cy").await;
    site.commit(CLI, disable(cy, true)).await.unwrap();
    site.store.follow().await.unwrap();
    let restore = "UPDATE users SET disabled = 0, version = 1; UPDATE organizations SET revision = 1;
        DELETE FROM audit WHERE action = 'user.update'; UPDATE audit_head SET sequence = sequence - 1";
    execute(&site.url, restore).await;
    site.store.follow().await.unwrap();
    assert!(!site.store.recent_organization(ACME).await.unwrap().user(cy).unwrap().disabled);
}

async fn an_idle_organization_leaves_memory_and_comes_back_whole(site: TestStore) {
    let (before, busy) = (site.acme().await.export(), site.found("busy").await.id());
    for held in [2, 2, 1] {
        site.store.recent_organization(busy).await.unwrap();
        site.store.tidy_up().await.unwrap();
        assert_eq!(site.store.organizations_in_memory(), held);
        site.wait(30 * 60);
    }
    assert_eq!(site.store.recent_organization_by_alias("acme").await.unwrap().export(), before);
}

async fn a_record_written_twice_in_one_command_keeps_its_last_state(site: TestStore) {
    let ((ben, _), (cy, _)) = (site.person("ben").await, site.person("cy").await);
    let commands = vec![disable(cy, true), disable(ben, true), disable(cy, false)];
    let committed = site.commit(CLI, Command::Batch { name: "rows", commands }).await.unwrap();
    assert_eq!(
        site.another().await.organization(ACME).await.unwrap().export(),
        committed.organization.export()
    );
}

async fn writes_and_refusals_are_audited_and_a_failed_write_leaves_nothing(site: TestStore) {
    let ((_, ana), (cy, _)) = (site.person("ana").await, site.person("cy").await);
    site.commit(ana, make(cy, "ORG_MANAGER")).await.unwrap();
    let before = site.acme().await.export();
    let batch = Command::Batch { name: "rows", commands: vec![disable(cy, true), make(cy, "PUBLISHER")] };
    assert_eq!(refusal(site.commit(ana, batch).await), Some(Forbidden));
    assert_eq!(site.audit().await, ["user.update!", "user.update", "organization.apply"]);

    execute(&site.url, "DROP TABLE audit").await;
    assert!(matches!(site.commit(ana, disable(cy, true)).await, Err(Error::Database(_))));
    assert_eq!(site.acme().await.export(), before);
    assert_eq!(site.another().await.organization(ACME).await.unwrap().export(), before);
}

async fn of_two_conflicting_writes_exactly_one_succeeds(site: TestStore) {
    let (other, acme) = (site.another().await, site.acme().await);
    other.organization(ACME).await.unwrap();
    let ((ana, as_ana), (ben, as_ben)) = (site.person("ana").await, site.person("ben").await);
    let [a, b] = ["Équipe", "South"].map(|name| acme.group_by_name(name).unwrap().id);
    let under = |id, parent| Command::UpdateGroup {
        id,
        seen: None,
        edit: GroupEdit { parent: Some(Some(parent)), ..GroupEdit::default() },
    };
    for (first, second) in [(under(a, b), under(b, a)), (make(ben, "ORG_MANAGER"), make(ana, "ORG_MANAGER"))]
    {
        let (first, second) = tokio::join!(site.commit(as_ana, first), other.commit(ACME, as_ben, &second));
        assert_ne!(first.is_ok(), second.is_ok());
        assert!(refusal(first).or(refusal(second)).is_some());
    }
}

async fn letter_case_and_other_tenants(site: TestStore) {
    let group = GroupEdit { name: Some("équipe".into()), ..GroupEdit::default() };
    let edit = UserEdit { email: Some("ANA@example.com".into()), ..UserEdit::default() };
    for command in [Command::CreateGroup(group), Command::CreateUser { edit, invited: false }] {
        assert_eq!(refusal(site.commit(CLI, command).await), Some(Conflict));
    }
    let (theirs, (_, ana)) = (site.found("other").await, site.person("ana").await);
    let command = disable(theirs.user_by_email("cy@example.com").unwrap().id, true);
    for id in [ACME, theirs.id(), domain::OrganizationId(99)] {
        assert_eq!(refusal(site.store.commit(id, ana, &command).await), Some(NotFound));
    }
}

async fn an_override_outlives_a_newer_catalog(site: TestStore) {
    let mut newer: CatalogFile =
        toml::from_str(include_str!("../../../catalogs/local-presence.toml")).unwrap();
    newer.roles[1].permissions = vec!["messages".into()];
    let restarted = site.another().await;
    let (loaded, founded) = tokio::join!(restarted.load_catalog(CLI, &newer), site.found("meanwhile"));
    assert!(loaded.unwrap());
    let reset = Command::ResetRole { api_id: "group_manager".into(), seen: None };
    for id in [ACME, founded.id()] {
        let size = async || {
            site.store.organization(id).await.unwrap().role_by_api_id("group_manager").unwrap().entries.len()
        };
        assert_eq!(size().await, 0);
        site.store.commit(id, CLI, &reset).await.unwrap();
        assert_eq!(size().await, 1);
    }
}

async fn a_deadline_that_passed_unseen_happens_once(site: TestStore) {
    site.wait(190 * DAY);
    let (one, two) = (site.another().await, site.another().await);
    let (first, second) = tokio::join!(one.organization(ACME), two.organization(ACME));
    assert!(first.unwrap().legacy().is_none() && second.unwrap().legacy().is_none());
    assert_eq!(site.audit().await, ["legacy.end", "organization.apply"]);
}

async fn a_newer_schema_is_refused(site: TestStore) {
    let newer = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
        SELECT 9999, description, success, checksum, 0 FROM _sqlx_migrations LIMIT 1";
    execute(&site.url, newer).await;
    assert!(matches!(Store::open(&site.url).await, Err(Error::NewerSchema)));
}

#[tokio::test]
async fn a_sqlite_path_may_be_relative_and_hold_spaces() {
    let folder = tempfile::tempdir().unwrap();
    let to_root = "../".repeat(std::env::current_dir().unwrap().components().count());
    for (start, name) in [("", "with spaces.db"), (to_root.as_str(), "relative.db")] {
        Store::open(&format!("sqlite:{start}{}/{name}", folder.path().display())).await.unwrap();
        assert!(folder.path().join(name).exists());
    }
}
