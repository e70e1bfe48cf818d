//! Refused writes are audited, anonymous repeats are counted, and no secret is written to the log.

use std::sync::Arc;

use domain::Command;
use domain::authority::keys::KeyKind;
use domain::command::{RoleEdit, SettingsEdit, UserEdit};
use rolewright_store::audit::{Entry, Log};
use rolewright_store::identity::links::Purpose;
use rolewright_store::{Account, Author, StaffId};
use sqlx::Connection;
use tower_sessions::Session;

use crate::audit::{find_entries, log_of};
use crate::test_store::*;

const PASSWORD: &str = "a long enough password";

on_both_engines!(
    refused_writes_of_users_are_in_their_own_log,
    refused_writes_of_staff_are_logged,
    failed_sign_ins_are_logged_for_accounts_that_exist,
    repeated_anonymous_attempts_cannot_flood_the_log,
    no_secret_enters_the_log,
);

/// The refused entries of a log, oldest first.
async fn refused(test: &TestStore, log: &Log) -> Vec<Entry> {
    find_entries(&test.store, log, "outcome=refused").await.into_iter().rev().collect()
}

/// The first sentence of each summary, which says what was tried.
fn attempts(entries: &[Entry]) -> Vec<&str> {
    entries.iter().map(|entry| entry.summary.split(". ").next().unwrap()).collect()
}

async fn with_password(test: &TestStore, name: &str) -> Account {
    let issued = test
        .store
        .identity()
        .issue_link(ACME, CLI, test.user(name).await.0, Purpose::SetPassword)
        .await
        .unwrap();
    test.store
        .identity()
        .redeem_link(&test.store.identity().link(&issued.token).await.unwrap(), Some(PASSWORD))
        .await
        .unwrap()
}

async fn first_staff(test: &TestStore) -> Account {
    let link = test
        .store
        .identity()
        .link(&test.store.identity().first_staff_link().await.unwrap().unwrap().token)
        .await
        .unwrap();
    test.store.identity().create_first_staff(&link, "sam@example.com", "Sam", PASSWORD).await.unwrap()
}

async fn refused_writes_of_users_are_in_their_own_log(test: TestStore) {
    let (store, other) = (&test.store, test.create_organization("other").await);
    let ((ana_id, ana), (_, cy)) = (test.user("ana").await, test.user("cy").await);
    first_staff(&test).await;
    let account = with_password(&test, "ana").await;

    store.identity().invite_staff(ana, "eve@example.com", "Eve").await.unwrap_err();
    store.identity().set_staff_disabled(ana, StaffId(1), true).await.unwrap_err();
    store.identity().create_key(ana, KeyKind::Staff, "Mine", None).await.unwrap_err();
    store
        .directory()
        .create_organization(ana, "local-presence", SettingsEdit::default(), None)
        .await
        .unwrap_err();
    store
        .directory()
        .apply_file(ana, toml::from_str("alias = 'acme'").unwrap(), false, false)
        .await
        .unwrap_err();
    load_catalog(store, ana, &toml::from_str("name = 'mine'").unwrap()).await.unwrap_err();
    store.commit(other.id(), ana, &disable(ana_id, true)).await.unwrap_err();
    store
        .identity()
        .change_password(Author::Account(account), account, "not the password", PASSWORD)
        .await
        .unwrap_err();
    test.commit(cy, disable(ana_id, true)).await.unwrap_err();
    let role = RoleEdit { name: Some("Mine".into()), ..RoleEdit::default() };
    test.commit(cy, Command::CreateRole(role)).await.unwrap_err();
    // Neither a refused preview nor invalid input is audited.
    store.preview(ACME, cy, &disable(ana_id, true)).await.unwrap_err();
    test.commit(ana, set_base_role(ana_id, "KING")).await.unwrap_err();

    let expected = [
        "Tried to invite a staff member",
        "Tried to disable a staff member",
        "Tried to make a key",
        "Tried to create an organization",
        "Tried to apply an organization's file",
        "Tried to load a catalog",
        "Tried to act in another organization",
        "Tried to change the password of ana@example.com",
        "Tried to change the user ana@example.com",
        "Tried to create the role “Mine”",
    ];
    assert_eq!(attempts(&refused(&test, &log_of(&*test.acme().await)).await), expected);
    assert_eq!(refused(&test, &log_of(&other)).await, []);
}

async fn refused_writes_of_staff_are_logged(test: TestStore) {
    let (store, sam) = (&test.store, Author::Account(first_staff(&test).await));
    test.create_organization("other").await;
    let taken =
        SettingsEdit { name: Some("New".into()), alias: Some("other".into()), ..SettingsEdit::default() };

    test.commit(sam, Command::UpdateSettings { seen: None, edit: taken.clone() }).await.unwrap_err();
    let in_acme = refused(&test, &log_of(&*test.acme().await)).await;
    assert!(in_acme[0].summary.ends_with("Another organization already has this alias."), "{in_acme:?}");
    assert_eq!(in_acme[0].author_label, "sam@example.com (support)");

    store.directory().create_organization(sam, "local-presence", taken, None).await.unwrap_err();
    store.identity().invite_staff(sam, "SAM@example.com", "Sam").await.unwrap_err();
    store.identity().set_staff_disabled(sam, StaffId(1), true).await.unwrap_err();
    load_catalog(store, sam, &toml::from_str("name = 'local-presence'").unwrap()).await.unwrap_err();
    let expected = [
        "Tried to create an organization",
        "Tried to invite a staff member",
        "Tried to disable the staff member sam@example.com",
        "Tried to load a catalog",
    ];
    assert_eq!(attempts(&refused(&test, &Log::of_staff(CLI).unwrap()).await), expected);
    assert_eq!(
        store.identity().staff_member(StaffId(1)).await.unwrap().status,
        domain::model::user::Status::Active
    );
}

/// Waits until the log has `count` refused entries. A failed sign-in is recorded after it has been answered.
async fn wait_for_refusals(count: usize, test: &TestStore, log: &Log) -> Vec<Entry> {
    let wait = async {
        loop {
            match refused(test, log).await {
                entries if entries.len() >= count => return entries,
                _ => tokio::task::yield_now().await,
            }
        }
    };
    tokio::time::timeout(std::time::Duration::from_secs(60), wait).await.expect("the entry never came")
}

async fn failed_sign_ins_are_logged_for_accounts_that_exist(test: TestStore) {
    let (store, log, staff_log) = (&test.store, log_of(&*test.acme().await), Log::of_staff(CLI).unwrap());
    first_staff(&test).await;
    with_password(&test, "cy").await;
    for email in ["nobody@example.com", "CY@example.com", "sam@example.com"] {
        assert_eq!(store.identity().verify_password(email, "a wrong password", None).await.unwrap(), []);
    }
    let first = wait_for_refusals(1, &test, &log).await.remove(0);
    assert_eq!(first.summary, "Tried to sign in as cy@example.com. The password was not right.");
    assert_eq!(
        (first.author.as_str(), first.subject),
        ("anonymous", format!("user:{}", test.user("cy").await.0))
    );

    test.commit(CLI, disable(test.user("cy").await.0, true)).await.unwrap();
    assert_eq!(store.identity().verify_password("cy@example.com", PASSWORD, None).await.unwrap(), []);
    assert!(
        wait_for_refusals(2, &test, &log).await[1]
            .summary
            .contains("The account is disabled. This is attempt 2 since")
    );
    assert_eq!(
        attempts(&wait_for_refusals(1, &test, &staff_log).await),
        ["Tried to sign in as sam@example.com"]
    );
}

async fn repeated_anonymous_attempts_cannot_flood_the_log(test: TestStore) {
    let ((ana_id, ana), (cy, _)) = (test.user("ana").await, test.user("cy").await);
    let issued = test.store.identity().issue_link(ACME, ana, cy, Purpose::SignIn).await.unwrap();
    let link = test.store.identity().link(&issued.token).await.unwrap();
    test.commit(CLI, disable(ana_id, true)).await.unwrap();
    for _ in 0..110 {
        test.store.identity().redeem_link(&link, None).await.unwrap_err();
    }
    let log = log_of(&*test.acme().await);
    let entries = refused(&test, &log).await;
    assert_eq!(attempts(&entries), ["Tried to use a one-time link for cy@example.com"; 5]);
    assert!(entries[4].summary.contains("This is attempt 100 since"));

    test.advance_clock(DAY);
    test.store.identity().redeem_link(&link, None).await.unwrap_err();
    assert_eq!(refused(&test, &log).await.len(), 6);
}

async fn no_secret_enters_the_log(test: TestStore) {
    let (store, (cy, _)) = (&test.store, test.user("cy").await);
    let sam = first_staff(&test).await;
    let account = with_password(&test, "ana").await;
    store.identity().sign_in(&Session::new(None, Arc::new(store.clone()), None), account).await.unwrap();
    store
        .identity()
        .change_password(Author::Account(account), account, PASSWORD, &format!("{PASSWORD} 2"))
        .await
        .unwrap();
    store
        .identity()
        .change_password(Author::Account(sam), sam, &format!("{PASSWORD} 3"), PASSWORD)
        .await
        .unwrap_err();
    let edit = UserEdit { sets_password: true, ..UserEdit::default() };
    store
        .identity()
        .commit_with_password(ACME, CLI, &Command::UpdateUser { id: cy, seen: None, edit }, PASSWORD)
        .await
        .unwrap();
    let log = log_of(&*test.acme().await);
    assert_eq!(
        find_entries(store, &log, "").await[0].changes.as_ref().unwrap()[0].differences[0].in_brief(1),
        "Password: A new one was set"
    );
    store.identity().verify_password(PASSWORD, "ana@example.com", None).await.unwrap();
    store.identity().verify_password("ana@example.com", PASSWORD, None).await.unwrap();
    wait_for_refusals(1, &test, &log).await;
    let mut secrets = vec![
        PASSWORD.to_owned(),
        store.identity().create_key(CLI, KeyKind::Staff, "Key", None).await.unwrap().1,
        store.identity().create_key(CLI, KeyKind::User(ACME, cy), "Key", None).await.unwrap().1,
        store.identity().issue_link(ACME, CLI, cy, Purpose::SignIn).await.unwrap().token,
        store.identity().invite_staff(CLI, "kim@example.com", "Kim").await.unwrap().1.token,
    ];

    let mut connection = sqlx::AnyConnection::connect(&test.url).await.unwrap();
    let hashes = "SELECT token_hash FROM api_keys UNION SELECT token_hash FROM links
        UNION SELECT password_hash FROM users WHERE password_hash IS NOT NULL";
    secrets.extend(sqlx::query_scalar::<_, String>(hashes).fetch_all(&mut connection).await.unwrap());
    let everything = "SELECT author || author_label || subject || summary || changes || annex FROM audit
        UNION SELECT object || name_key FROM audit_objects UNION SELECT source FROM repeated_refusals";
    let everything: Vec<String> = sqlx::query_scalar(everything).fetch_all(&mut connection).await.unwrap();
    assert_eq!(secrets.len(), 11);
    for secret in secrets {
        assert!(!everything.concat().contains(&secret), "{secret}");
    }
}
