//! The audit log: its chain, its filters and its feed.

use domain::command::{GroupEdit, SetEdit, UserEdit};
use domain::{Actor, Authority, Command, Organization, OrganizationId, RefusalKind};
use futures_util::TryStreamExt;
use futures_util::future::join_all;
use rolewright_store::Store;
use rolewright_store::audit::{ChainError, Checkpoint, Entry, Filter, Format, Log, Verdict};
use serde_json::{Value, json};
use sqlx::Connection;

use crate::test_store::*;

on_both_engines!(
    verification_reports_a_change_to_any_column,
    verification_reports_deleted_entries_even_at_the_end,
    a_log_of_the_first_schema_is_verified_and_indexed,
    an_entry_stores_the_code_and_arguments_of_its_summary_under_its_hash,
    entries_are_found_by_person_object_kind_and_date,
    the_feed_neither_skips_nor_repeats_among_concurrent_writers,
    an_entry_of_thousands_of_changes_is_read_and_exported_whole,
);

pub fn log_of(organization: &Organization) -> Log {
    Log::of(&Authority::new(organization, Actor::Vendor, domain::Timestamp::MIN).unwrap()).unwrap()
}

/// `query` is written as in a URL, without its escapes.
fn filter(log: &Log, query: &str) -> Result<Filter, domain::Refusal> {
    let pairs = || query.split('&').filter_map(|pair| pair.split_once('='));
    Filter::parse(log, |name| pairs().find(|(key, _)| *key == name).map_or("", |(_, value)| value))
}

/// The entries that match `query`, newest first.
pub async fn find_entries(store: &Store, log: &Log, query: &str) -> Vec<Entry> {
    store.audit().entries(log, &filter(log, query).unwrap(), 1, 100).await.unwrap().items
}

fn new_group(name: &str) -> Command {
    Command::CreateGroup(GroupEdit { name: Some(name.into()), ..GroupEdit::default() })
}

/// Brings the log to six entries.
async fn six_entries(test: &TestStore) -> Checkpoint {
    for name in ["A", "B", "C", "D", "E"] {
        test.commit(CLI, new_group(name)).await.unwrap();
    }
    let Verdict::Intact(last) = test.store.audit().verify(&[]).await.unwrap() else { panic!("broken") };
    assert_eq!(last.sequence, 6);
    last
}

async fn verdict_after(test: &TestStore, tampering: &str) -> Verdict {
    execute(&test.url, tampering).await;
    test.store.audit().verify(&[]).await.unwrap()
}

async fn verification_reports_a_change_to_any_column(test: TestStore) {
    let last = six_entries(&test).await;
    execute(&test.url, "CREATE TABLE kept AS SELECT * FROM audit").await;
    let texts = ["author", "author_label", "action", "subject", "summary", "changes", "annex", "hash"];
    let others = ["recorded_at = 1", "organization_id = NULL", "refused = 1", "annex = ''", "changes = '[]'"];
    for change in
        texts.map(|column| format!("{column} = {column} || ' '")).into_iter().chain(others.map(String::from))
    {
        let tampering = format!("UPDATE audit SET {change} WHERE sequence IN (3, 5)");
        assert_eq!(
            verdict_after(&test, &tampering).await,
            Verdict::Broken(ChainError::Altered(3)),
            "{change}"
        );
        let mended = verdict_after(&test, "DELETE FROM audit; INSERT INTO audit SELECT * FROM kept").await;
        assert_eq!(mended, Verdict::Intact(last.clone()));
    }
    let forged = "UPDATE kept SET sequence = 7 WHERE sequence = 6; INSERT INTO audit SELECT * FROM kept WHERE sequence = 7";
    assert_eq!(verdict_after(&test, forged).await, Verdict::Broken(ChainError::Added(7)));
    let elsewhere = Checkpoint { sequence: 2, ..last };
    assert_eq!(
        test.store.audit().verify(&[elsewhere]).await.unwrap(),
        Verdict::Broken(ChainError::Rewritten(2))
    );
}

async fn verification_reports_deleted_entries_even_at_the_end(test: TestStore) {
    let noted = six_entries(&test).await;
    let missing = |first, last| Verdict::Broken(ChainError::Missing { first, last });
    assert_eq!(verdict_after(&test, "DELETE FROM audit WHERE sequence > 4").await, missing(5, 6));
    let set_back = "UPDATE audit_head SET sequence = 4, hash = (SELECT hash FROM audit WHERE sequence = 4)";
    assert_eq!(verdict_after(&test, set_back).await, missing(5, 6));

    // With every trace gone, only a checkpoint kept elsewhere reveals the deletion.
    let traceless = verdict_after(&test, "DELETE FROM audit_objects WHERE sequence > 4").await;
    assert!(matches!(traceless, Verdict::Intact(Checkpoint { sequence: 4, .. })));
    assert_eq!(test.store.audit().verify(&[noted]).await.unwrap(), missing(5, 6));

    assert_eq!(verdict_after(&test, "DELETE FROM audit WHERE sequence = 3").await, missing(3, 3));
    assert_eq!(verdict_after(&test, "DELETE FROM audit").await, missing(1, 4));
}

async fn a_log_of_the_first_schema_is_verified_and_indexed(test: TestStore) {
    let url = match test.url.rsplit_once('/') {
        Some((_, name)) if test.url.starts_with("postgres") => {
            execute(&test.url, &format!("CREATE DATABASE {name}_old")).await;
            format!("{}_old", test.url)
        }
        _ => format!("{}_old?mode=rwc", test.url),
    };
    let mut connection = sqlx::AnyConnection::connect(&url).await.unwrap();
    sqlx::migrate!("../migrations").run_direct(Some(1), &mut connection, false).await.unwrap();
    connection.close().await.unwrap();
    execute(&url, include_str!("fixtures/first-schema.sql")).await;

    drop(Store::open(&url).await.unwrap());
    let store = Store::open(&url).await.unwrap();
    let old = store.commit(OrganizationId(1), CLI, &new_group("New")).await.unwrap().organization;
    assert!(matches!(
        store.audit().verify(&[]).await.unwrap(),
        Verdict::Intact(Checkpoint { sequence: 4, .. })
    ));

    let about_the_group = find_entries(&store, &log_of(&old), "object=équipe").await;
    assert_eq!(Vec::from_iter(about_the_group.iter().map(|entry| entry.sequence)), [2, 1]);
    let user = about_the_group[0].changes.iter().flatten().find(|change| change.noun == "User").unwrap();
    assert_eq!(
        Vec::from_iter(user.differences.iter().map(|it| it.in_brief(3))),
        ["Custom role: Poster", "Groups: added Équipe"]
    );
    let reader = Authority::new(&old, Actor::Vendor, store.now()).unwrap();
    let history = store.audit().role_history(&reader, "poster", 1, 10).await.unwrap();
    assert_eq!(
        (history.total, history.items[0].differences(old.catalog())[0].in_brief(3).as_str()),
        (2, "Permissions: added Answer messages")
    );
    assert_eq!(store.audit().role_history(&reader, "group_manager", 1, 10).await.unwrap().total, 2);
}

async fn entries_are_found_by_person_object_kind_and_date(test: TestStore) {
    let ((ana_id, ana), (_, ben), (cy_id, cy)) =
        (test.user("ana").await, test.user("ben").await, test.user("cy").await);
    let team = test.acme().await.group_by_name("Équipe").unwrap().id;
    let edit_user = |id, edit| Command::UpdateUser { id, seen: None, edit };
    test.advance_clock(DAY);
    let groups = Some(SetEdit::Adjust { add: vec![team], remove: vec![] });
    test.commit(ana, edit_user(cy_id, UserEdit { groups, ..UserEdit::default() })).await.unwrap();
    test.advance_clock(DAY);
    test.commit(
        ben,
        edit_user(ana_id, UserEdit { last_name: Some("Ångström".into()), ..UserEdit::default() }),
    )
    .await
    .unwrap();
    test.commit(cy, Command::ResetRole { api_id: "group_manager".into(), seen: None }).await.unwrap_err();
    test.commit(ana, Command::DeleteUser { id: test.user("ben").await.0, seen: None }).await.unwrap();
    test.create_organization("other").await;

    let log = log_of(&*test.acme().await);
    let (by_id, team) = (format!("person=user:{ana_id}"), format!("object=group:{team}"));
    let cases: &[(&str, &[i64])] = &[
        ("", &[5, 4, 3, 2, 1]),
        ("person=ANA@example.com", &[5, 2]),
        (&by_id, &[5, 2]),
        ("person=ångström", &[5, 2]),
        ("person=ben@example.com", &[3]),
        ("person=a@example.com", &[]),
        ("person=staff", &[1]),
        ("person=%", &[]),
        (&team, &[2, 1]),
        ("object=role:group_manager", &[4, 1]),
        ("object=user:ben@example.com", &[5, 1]),
        ("object=ÅNGSTRÖM", &[3, 1]),
        ("object=business:shop", &[1]),
        ("object=' OR 1=1 --", &[]),
        ("kind=user", &[5, 3, 2]),
        ("kind=user.delete", &[5]),
        ("outcome=refused", &[4]),
        ("from=2030-03-18&to=2030-03-18", &[2]),
        ("to=2030-03-18T00:00:00Z", &[1]),
        ("from=2030-03-19&kind=user&person=ana@example.com&outcome=done", &[5]),
    ];
    for (query, expected) in cases {
        assert_eq!(
            Vec::from_iter(find_entries(&test.store, &log, query).await.iter().map(|entry| entry.sequence)),
            *expected,
            "{query}"
        );
    }
    let wrong = filter(&log, "kind=rol&outcome=maybe&from=yesterday&person=a\0b").unwrap_err();
    assert_eq!(
        Vec::from_iter(wrong.problems.iter().map(|problem| &problem.field)),
        ["person", "kind", "outcome", "from"]
    );
    assert_eq!(refusal(test.store.audit().entry(&log, 6).await), Some(RefusalKind::NotFound));
}

async fn the_feed_neither_skips_nor_repeats_among_concurrent_writers(test: TestStore) {
    const WRITES: usize = 20;
    let (other, (_, cy)) = (test.create_organization("other").await.id(), test.user("cy").await);
    let log = log_of(&*test.acme().await);
    let mut writers = Vec::new();
    // A refusal takes no lock on its organization, so only the log's head keeps it in order.
    for (writer, (organization, author)) in
        [(ACME, CLI), (ACME, CLI), (ACME, cy), (ACME, cy), (other, CLI)].into_iter().enumerate()
    {
        let server = test.another_server().await;
        writers.push(tokio::spawn(async move {
            for write in 0..WRITES {
                let outcome =
                    server.commit(organization, author, &new_group(&format!("{writer} {write}"))).await;
                assert_eq!(outcome.is_ok(), author == CLI);
            }
        }));
    }
    let (mut cursor, mut seen) = (0, Vec::new());
    loop {
        let all_done = writers.iter().all(tokio::task::JoinHandle::is_finished);
        let feed = test.store.audit().feed(&log, &Filter::default(), cursor, 7).await.unwrap();
        seen.extend(feed.entries.iter().map(|entry| entry.sequence));
        cursor = feed.cursor;
        if all_done && !feed.has_more {
            break;
        }
    }
    join_all(writers).await.into_iter().for_each(Result::unwrap);
    let all =
        Vec::from_iter(find_entries(&test.store, &log, "").await.iter().rev().map(|entry| entry.sequence));
    assert_eq!((seen.len(), seen), (1 + 4 * WRITES, all));
    assert!(matches!(test.store.audit().verify(&[]).await.unwrap(), Verdict::Intact(_)));
    assert_eq!(
        refusal(test.store.audit().feed(&log, &Filter::default(), 9_999, 7).await),
        Some(RefusalKind::Invalid)
    );
}

async fn an_entry_of_thousands_of_changes_is_read_and_exported_whole(test: TestStore) {
    const GROUPS: usize = 2_100;
    let commands = (0..GROUPS).map(|number| new_group(&format!("Shop {number}."))).collect();
    test.commit(CLI, Command::Batch { name: "groups", commands }).await.unwrap();
    for number in 0..205 {
        test.commit(CLI, new_group(&format!("={number}+1"))).await.unwrap();
    }
    let log = log_of(&*test.acme().await);
    let listed = find_entries(&test.store, &log, "object=shop 2099.").await;
    assert_eq!((listed.len(), &listed[0].changes), (1, &None));
    assert_eq!(
        test.store.audit().entry(&log, listed[0].sequence).await.unwrap().changes.unwrap().len(),
        GROUPS
    );

    let export = async |format| {
        let chunks = test
            .store
            .audit()
            .export(log.clone(), filter(&log, "kind=group").unwrap(), format)
            .await
            .unwrap();
        test.commit(CLI, new_group(&format!("After the start of {format:?}"))).await.unwrap();
        String::from_utf8(chunks.try_concat().await.unwrap()).unwrap()
    };
    let csv = export(Format::Csv).await;
    assert_eq!((csv.lines().count(), csv.matches('\u{feff}').count()), (1 + GROUPS + 205, 1));
    assert!(csv.ends_with(",Group,'=204+1,created,Name,,'=204+1,,\r\n"), "{:?}", csv.lines().last());
    assert_eq!(export(Format::JsonLines).await.lines().count(), 1 + 205 + 1);
}

async fn an_entry_stores_the_code_and_arguments_of_its_summary_under_its_hash(test: TestStore) {
    let (identity, (_, cy)) = (test.store.identity(), test.user("cy").await);
    identity.invite_staff(CLI, "kim@example.com", "Kim").await.unwrap();
    identity.invite_staff(cy, "eve@example.com", "Eve").await.unwrap_err();

    let mut connection = sqlx::AnyConnection::connect(&test.url).await.unwrap();
    let annexes = sqlx::query_scalar::<_, String>("SELECT annex FROM audit ORDER BY sequence");
    let message = |annex: &String| serde_json::from_str::<Value>(annex).unwrap()["message"].take();
    let messages = Vec::from_iter(annexes.fetch_all(&mut connection).await.unwrap().iter().map(message));
    let [command, invitation, refused] = &messages[..] else { panic!("{messages:?}") };
    assert!(command["code"].as_str().unwrap().starts_with("organization."), "{command}");
    assert_eq!(*invitation, json!({"code": "staff.invited", "arguments": {"email": "kim@example.com"}}));
    assert_eq!(refused["code"], "audit.refused");
    assert_eq!(refused["arguments"]["reasons"]["items"][0]["code"], "staff.required");

    assert!(matches!(test.store.audit().verify(&[]).await.unwrap(), Verdict::Intact(_)));
    let tampering = "UPDATE audit SET annex = REPLACE(annex, 'staff.invited', 'staff.enabled')";
    assert_eq!(verdict_after(&test, tampering).await, Verdict::Broken(ChainError::Altered(2)));
}
