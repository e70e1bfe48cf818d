//! What a commit stores, what other servers see of it, and concurrent writes.

use domain::Command;
use domain::RefusalKind::{Conflict, Forbidden, NotFound};
use domain::command::{GroupEdit, UserEdit};
use domain::model::catalog::file::CatalogFile;
use rolewright_store::{Error, Store};

use crate::test_store::*;

on_both_engines!(
    an_organization_is_unchanged_after_reopening,
    another_server_sees_changes_and_deletions_after_polling,
    memory_is_reloaded_after_a_restore_from_backup,
    an_idle_organization_is_evicted_and_reloaded,
    a_record_written_twice_in_one_command_keeps_its_last_state,
    writes_and_refusals_are_audited_and_a_failed_write_leaves_nothing,
    of_two_conflicting_writes_exactly_one_succeeds,
    names_are_unique_in_any_case_and_other_tenants_are_not_found,
    an_overridden_role_survives_a_catalog_upgrade,
    an_overdue_migration_runs_once_across_servers,
    a_newer_schema_is_refused,
);

async fn an_organization_is_unchanged_after_reopening(test: TestStore) {
    test.commit(CLI, Command::Switch { seen: None, keep_access: true }).await.unwrap();
    let before = test.acme().await;
    test.store.close().await;
    let after = test.another_server().await.organization(ACME).await.unwrap();
    assert_eq!(
        (after.export(), after.settings(), after.revision),
        (before.export(), before.settings(), before.revision)
    );
}

async fn another_server_sees_changes_and_deletions_after_polling(test: TestStore) {
    let other = test.another_server().await;
    other.recent_organization(ACME).await.unwrap();
    let file = "alias = 'acme'\nusers = [{ email = 'ana@example.com' }, { email = 'ben@example.com', disabled = true }]";
    test.store.directory().apply_file(CLI, toml::from_str(file).unwrap(), true, false).await.unwrap();
    other.snapshots().poll_changes().await.unwrap();
    let seen = other.recent_organization(ACME).await.unwrap().export();
    assert_eq!((seen.users.len(), &seen), (2, &test.acme().await.export()));
}

async fn memory_is_reloaded_after_a_restore_from_backup(test: TestStore) {
    let (cy, _) = test.user("cy").await;
    test.commit(CLI, disable(cy, true)).await.unwrap();
    test.store.snapshots().poll_changes().await.unwrap();
    let restore = "UPDATE users SET disabled = 0, version = 1; UPDATE organizations SET revision = 1;
        DELETE FROM audit WHERE action = 'user.update'; UPDATE audit_head SET sequence = sequence - 1";
    execute(&test.url, restore).await;
    test.store.snapshots().poll_changes().await.unwrap();
    assert!(!test.store.recent_organization(ACME).await.unwrap().user(cy).unwrap().disabled);
}

async fn an_idle_organization_is_evicted_and_reloaded(test: TestStore) {
    let (before, busy) = (test.acme().await.export(), test.create_organization("busy").await.id());
    for held in [2, 2, 1] {
        test.store.recent_organization(busy).await.unwrap();
        test.store.jobs().run_housekeeping().await.unwrap();
        assert_eq!(test.store.snapshots().organizations_in_memory(), held);
        test.advance_clock(30 * 60);
    }
    assert_eq!(test.store.directory().recent_organization_by_alias("acme").await.unwrap().export(), before);
}

async fn a_record_written_twice_in_one_command_keeps_its_last_state(test: TestStore) {
    let ((ben, _), (cy, _)) = (test.user("ben").await, test.user("cy").await);
    let commands = vec![disable(cy, true), disable(ben, true), disable(cy, false)];
    let committed = test.commit(CLI, Command::Batch { name: "rows", commands }).await.unwrap();
    assert_eq!(
        test.another_server().await.organization(ACME).await.unwrap().export(),
        committed.organization.export()
    );
}

async fn writes_and_refusals_are_audited_and_a_failed_write_leaves_nothing(test: TestStore) {
    let ((_, ana), (cy, _)) = (test.user("ana").await, test.user("cy").await);
    test.commit(ana, set_base_role(cy, "ORG_MANAGER")).await.unwrap();
    let before = test.acme().await.export();
    let batch =
        Command::Batch { name: "rows", commands: vec![disable(cy, true), set_base_role(cy, "PUBLISHER")] };
    assert_eq!(refusal(test.commit(ana, batch).await), Some(Forbidden));
    assert_eq!(test.audit_actions().await, ["user.update!", "user.update", "organization.apply"]);

    execute(&test.url, "DROP TABLE audit").await;
    assert!(matches!(test.commit(ana, disable(cy, true)).await, Err(Error::Database(_))));
    assert_eq!(test.acme().await.export(), before);
    assert_eq!(test.another_server().await.organization(ACME).await.unwrap().export(), before);
}

async fn of_two_conflicting_writes_exactly_one_succeeds(test: TestStore) {
    let (other, acme) = (test.another_server().await, test.acme().await);
    other.organization(ACME).await.unwrap();
    let ((ana, as_ana), (ben, as_ben)) = (test.user("ana").await, test.user("ben").await);
    let [a, b] = ["Équipe", "South"].map(|name| acme.group_by_name(name).unwrap().id);
    let under = |id, parent| Command::UpdateGroup {
        id,
        seen: None,
        edit: GroupEdit { parent: Some(Some(parent)), ..GroupEdit::default() },
    };
    for (first, second) in
        [(under(a, b), under(b, a)), (set_base_role(ben, "ORG_MANAGER"), set_base_role(ana, "ORG_MANAGER"))]
    {
        let (first, second) = tokio::join!(test.commit(as_ana, first), other.commit(ACME, as_ben, &second));
        assert_ne!(first.is_ok(), second.is_ok());
        assert!(refusal(first).or(refusal(second)).is_some());
    }
}

async fn names_are_unique_in_any_case_and_other_tenants_are_not_found(test: TestStore) {
    let group = GroupEdit { name: Some("équipe".into()), ..GroupEdit::default() };
    let edit = UserEdit { email: Some("ANA@example.com".into()), ..UserEdit::default() };
    for command in [Command::CreateGroup(group), Command::CreateUser { edit, invited: false }] {
        assert_eq!(refusal(test.commit(CLI, command).await), Some(Conflict));
    }
    let (theirs, (_, ana)) = (test.create_organization("other").await, test.user("ana").await);
    let command = disable(theirs.user_by_email("cy@example.com").unwrap().id, true);
    for id in [ACME, theirs.id(), domain::OrganizationId(99)] {
        assert_eq!(refusal(test.store.commit(id, ana, &command).await), Some(NotFound));
    }
}

async fn an_overridden_role_survives_a_catalog_upgrade(test: TestStore) {
    let mut newer: CatalogFile =
        toml::from_str(include_str!("../../../catalogs/local-presence.toml")).unwrap();
    newer.roles[1].permissions = vec!["messages".into()];
    let restarted = test.another_server().await;
    let (loaded, founded) =
        tokio::join!(load_catalog(&restarted, CLI, &newer), test.create_organization("meanwhile"));
    assert!(loaded.unwrap());
    let reset = Command::ResetRole { api_id: "group_manager".into(), seen: None };
    for id in [ACME, founded.id()] {
        let size = async || {
            test.store.organization(id).await.unwrap().role_by_api_id("group_manager").unwrap().entries.len()
        };
        assert_eq!(size().await, 0);
        test.store.commit(id, CLI, &reset).await.unwrap();
        assert_eq!(size().await, 1);
    }
}

async fn an_overdue_migration_runs_once_across_servers(test: TestStore) {
    test.advance_clock(190 * DAY);
    let (one, two) = (test.another_server().await, test.another_server().await);
    let (first, second) = tokio::join!(one.organization(ACME), two.organization(ACME));
    assert!(first.unwrap().legacy().is_none() && second.unwrap().legacy().is_none());
    assert_eq!(test.audit_actions().await, ["legacy.end", "organization.apply"]);
}

async fn a_newer_schema_is_refused(test: TestStore) {
    let newer = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
        SELECT 9999, description, success, checksum, 0 FROM _sqlx_migrations LIMIT 1";
    execute(&test.url, newer).await;
    assert!(matches!(Store::open(&test.url).await, Err(Error::NewerSchema)));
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
