//! What is refused is logged, what a stranger repeats is counted, and no secret is written.

use std::sync::Arc;

use domain::Command;
use domain::command::{RoleEdit, SettingsEdit, UserEdit};
use rolewright_store::audit::{Entry, Log};
use rolewright_store::keys::KeyKind;
use rolewright_store::links::Purpose;
use rolewright_store::{Account, Author, StaffId};
use sqlx::Connection;
use tower_sessions::Session;

use crate::audit::{found, log_of};
use crate::test_store::*;

const PASSWORD: &str = "a long enough password";

on_both_engines!(
    refused_writes_of_users_are_in_their_own_log,
    refused_writes_of_staff_are_logged,
    failed_sign_ins_are_logged_for_accounts_that_exist,
    a_stranger_cannot_flood_the_log,
    no_secret_enters_the_log,
);

/// Oldest first.
async fn refused(site: &TestStore, log: &Log) -> Vec<Entry> {
    found(&site.store, log, "outcome=refused").await.into_iter().rev().collect()
}

fn deeds(entries: &[Entry]) -> Vec<&str> {
    entries.iter().map(|entry| entry.summary.split(". ").next().unwrap()).collect()
}

async fn with_password(site: &TestStore, name: &str) -> Account {
    let issued =
        site.store.issue_link(ACME, CLI, site.person(name).await.0, Purpose::SetPassword).await.unwrap();
    site.store.redeem(&site.store.link(&issued.token).await.unwrap(), Some(PASSWORD)).await.unwrap()
}

async fn first_staff(site: &TestStore) -> Account {
    let link = site.store.link(&site.store.first_staff_link().await.unwrap().unwrap().token).await.unwrap();
    site.store.create_first_staff(&link, "sam@example.com", "Sam", PASSWORD).await.unwrap()
}

async fn refused_writes_of_users_are_in_their_own_log(site: TestStore) {
    let (store, other) = (&site.store, site.found("other").await);
    let ((ana_id, ana), (_, cy)) = (site.person("ana").await, site.person("cy").await);
    first_staff(&site).await;
    let account = with_password(&site, "ana").await;

    store.invite_staff(ana, "eve@example.com", "Eve").await.unwrap_err();
    store.set_staff_disabled(ana, StaffId(1), true).await.unwrap_err();
    store.create_key(ana, KeyKind::Staff, "Mine", None).await.unwrap_err();
    store.found(ana, "local-presence", SettingsEdit::default(), None).await.unwrap_err();
    store.apply(ana, toml::from_str("alias = 'acme'").unwrap(), false, false).await.unwrap_err();
    store.load_catalog(ana, &toml::from_str("name = 'mine'").unwrap()).await.unwrap_err();
    store.commit(other.id(), ana, &disable(ana_id, true)).await.unwrap_err();
    store.change_password(account, "not the password", PASSWORD).await.unwrap_err();
    site.commit(cy, disable(ana_id, true)).await.unwrap_err();
    let role = RoleEdit { name: Some("Mine".into()), ..RoleEdit::default() };
    site.commit(cy, Command::CreateRole(role)).await.unwrap_err();
    // Neither a preview nor a slip of the pen is an event.
    store.preview(ACME, cy, &disable(ana_id, true)).await.unwrap_err();
    site.commit(ana, make(ana_id, "KING")).await.unwrap_err();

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
    assert_eq!(deeds(&refused(&site, &log_of(&*site.acme().await)).await), expected);
    assert_eq!(refused(&site, &log_of(&other)).await, []);
}

async fn refused_writes_of_staff_are_logged(site: TestStore) {
    let (store, sam) = (&site.store, Author::Account(first_staff(&site).await));
    site.found("other").await;
    let taken =
        SettingsEdit { name: Some("New".into()), alias: Some("other".into()), ..SettingsEdit::default() };

    site.commit(sam, Command::UpdateSettings { seen: None, edit: taken.clone() }).await.unwrap_err();
    let in_acme = refused(&site, &log_of(&*site.acme().await)).await;
    assert!(in_acme[0].summary.ends_with("Another organization already has this alias."), "{in_acme:?}");
    assert_eq!(in_acme[0].author_label, "sam@example.com (support)");

    store.found(sam, "local-presence", taken, None).await.unwrap_err();
    store.invite_staff(sam, "SAM@example.com", "Sam").await.unwrap_err();
    store.set_staff_disabled(sam, StaffId(1), true).await.unwrap_err();
    store.load_catalog(sam, &toml::from_str("name = 'local-presence'").unwrap()).await.unwrap_err();
    let expected = [
        "Tried to create an organization",
        "Tried to invite a staff member",
        "Tried to disable the staff member sam@example.com",
        "Tried to load a catalog",
    ];
    assert_eq!(deeds(&refused(&site, &Log::of_staff(CLI).unwrap()).await), expected);
    assert_eq!(store.staff_member(StaffId(1)).await.unwrap().status, domain::user::Status::Active);
}

/// A failed sign-in is recorded after it has been answered.
async fn once_there_are(count: usize, site: &TestStore, log: &Log) -> Vec<Entry> {
    let wait = async {
        loop {
            match refused(site, log).await {
                entries if entries.len() >= count => return entries,
                _ => tokio::task::yield_now().await,
            }
        }
    };
    tokio::time::timeout(std::time::Duration::from_secs(60), wait).await.expect("the entry never came")
}

async fn failed_sign_ins_are_logged_for_accounts_that_exist(site: TestStore) {
    let (store, log, staff_log) = (&site.store, log_of(&*site.acme().await), Log::of_staff(CLI).unwrap());
    first_staff(&site).await;
    with_password(&site, "cy").await;
    for email in ["nobody@example.com", "CY@example.com", "sam@example.com"] {
        assert_eq!(store.accounts_matching(email, "a wrong password", None).await.unwrap(), []);
    }
    let first = once_there_are(1, &site, &log).await.remove(0);
    assert_eq!(first.summary, "Tried to sign in as cy@example.com. The password was not right.");
    assert_eq!(
        (first.author.as_str(), first.subject),
        ("anonymous", format!("user:{}", site.person("cy").await.0))
    );

    site.commit(CLI, disable(site.person("cy").await.0, true)).await.unwrap();
    assert_eq!(store.accounts_matching("cy@example.com", PASSWORD, None).await.unwrap(), []);
    assert!(
        once_there_are(2, &site, &log).await[1]
            .summary
            .contains("The account is disabled. This is attempt 2 since")
    );
    assert_eq!(deeds(&once_there_are(1, &site, &staff_log).await), ["Tried to sign in as sam@example.com"]);
}

async fn a_stranger_cannot_flood_the_log(site: TestStore) {
    let ((ana_id, ana), (cy, _)) = (site.person("ana").await, site.person("cy").await);
    let issued = site.store.issue_link(ACME, ana, cy, Purpose::SignIn).await.unwrap();
    let link = site.store.link(&issued.token).await.unwrap();
    site.commit(CLI, disable(ana_id, true)).await.unwrap();
    for _ in 0..110 {
        site.store.redeem(&link, None).await.unwrap_err();
    }
    let log = log_of(&*site.acme().await);
    let entries = refused(&site, &log).await;
    assert_eq!(deeds(&entries), ["Tried to use a one-time link for cy@example.com"; 5]);
    assert!(entries[4].summary.contains("This is attempt 100 since"));

    site.wait(DAY);
    site.store.redeem(&link, None).await.unwrap_err();
    assert_eq!(refused(&site, &log).await.len(), 6);
}

async fn no_secret_enters_the_log(site: TestStore) {
    let (store, (cy, _)) = (&site.store, site.person("cy").await);
    let sam = first_staff(&site).await;
    let account = with_password(&site, "ana").await;
    store.sign_in(&Session::new(None, Arc::new(store.clone()), None), account).await.unwrap();
    store.change_password(account, PASSWORD, &format!("{PASSWORD} 2")).await.unwrap();
    store.change_password(sam, &format!("{PASSWORD} 3"), PASSWORD).await.unwrap_err();
    let edit = UserEdit { sets_password: true, ..UserEdit::default() };
    store
        .commit_with_password(ACME, CLI, &Command::UpdateUser { id: cy, seen: None, edit }, PASSWORD)
        .await
        .unwrap();
    let log = log_of(&*site.acme().await);
    assert_eq!(
        found(store, &log, "").await[0].changes.as_ref().unwrap()[0].differences[0].in_brief(1),
        "Password: A new one was set"
    );
    store.accounts_matching(PASSWORD, "ana@example.com", None).await.unwrap();
    store.accounts_matching("ana@example.com", PASSWORD, None).await.unwrap();
    once_there_are(1, &site, &log).await;
    let mut secrets = vec![
        PASSWORD.to_owned(),
        store.create_key(CLI, KeyKind::Staff, "Key", None).await.unwrap().1,
        store.create_key(CLI, KeyKind::User(ACME, cy), "Key", None).await.unwrap().1,
        store.issue_link(ACME, CLI, cy, Purpose::SignIn).await.unwrap().token,
        store.invite_staff(CLI, "kim@example.com", "Kim").await.unwrap().1.token,
    ];

    let mut connection = sqlx::AnyConnection::connect(&site.url).await.unwrap();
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
