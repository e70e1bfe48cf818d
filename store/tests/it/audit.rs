//! The audit log: its chain, its filters and its feed.

use domain::command::{GroupEdit, SetEdit, UserEdit};
use domain::{Actor, Authority, Command, Organization, OrganizationId, RefusalKind};
use futures_util::TryStreamExt;
use futures_util::future::join_all;
use rolewright_store::Store;
use rolewright_store::audit::{Anchor, Entry, Filter, Flaw, Format, Log, Verdict};
use sqlx::Connection;

use crate::test_store::*;

on_both_engines!(
    a_change_to_any_column_is_named,
    a_deletion_is_named_also_at_the_tail,
    a_database_of_the_first_schema_opens_whole,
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

/// Newest first.
pub async fn found(store: &Store, log: &Log, query: &str) -> Vec<Entry> {
    store.audit_entries(log, &filter(log, query).unwrap(), 1, 100).await.unwrap().items
}

fn new_group(name: &str) -> Command {
    Command::CreateGroup(GroupEdit { name: Some(name.into()), ..GroupEdit::default() })
}

/// Brings the log to six entries.
async fn six_entries(site: &TestStore) -> Anchor {
    for name in ["A", "B", "C", "D", "E"] {
        site.commit(CLI, new_group(name)).await.unwrap();
    }
    let Verdict::Intact(last) = site.store.verify_audit(&[]).await.unwrap() else { panic!("broken") };
    assert_eq!(last.sequence, 6);
    last
}

async fn verdict_after(site: &TestStore, tampering: &str) -> Verdict {
    execute(&site.url, tampering).await;
    site.store.verify_audit(&[]).await.unwrap()
}

async fn a_change_to_any_column_is_named(site: TestStore) {
    let last = six_entries(&site).await;
    execute(&site.url, "CREATE TABLE kept AS SELECT * FROM audit").await;
    let texts = ["author", "author_label", "action", "subject", "summary", "changes", "annex", "hash"];
    let others = ["recorded_at = 1", "organization_id = NULL", "refused = 1", "annex = ''", "changes = '[]'"];
    for change in
        texts.map(|column| format!("{column} = {column} || ' '")).into_iter().chain(others.map(String::from))
    {
        let tampering = format!("UPDATE audit SET {change} WHERE sequence IN (3, 5)");
        assert_eq!(verdict_after(&site, &tampering).await, Verdict::Broken(Flaw::Altered(3)), "{change}");
        let mended = verdict_after(&site, "DELETE FROM audit; INSERT INTO audit SELECT * FROM kept").await;
        assert_eq!(mended, Verdict::Intact(last.clone()));
    }
    let forged = "UPDATE kept SET sequence = 7 WHERE sequence = 6; INSERT INTO audit SELECT * FROM kept WHERE sequence = 7";
    assert_eq!(verdict_after(&site, forged).await, Verdict::Broken(Flaw::Added(7)));
    let elsewhere = Anchor { sequence: 2, ..last };
    assert_eq!(site.store.verify_audit(&[elsewhere]).await.unwrap(), Verdict::Broken(Flaw::Rewritten(2)));
}

async fn a_deletion_is_named_also_at_the_tail(site: TestStore) {
    let noted = six_entries(&site).await;
    let missing = |first, last| Verdict::Broken(Flaw::Missing { first, last });
    assert_eq!(verdict_after(&site, "DELETE FROM audit WHERE sequence > 4").await, missing(5, 6));
    let set_back = "UPDATE audit_head SET sequence = 4, hash = (SELECT hash FROM audit WHERE sequence = 4)";
    assert_eq!(verdict_after(&site, set_back).await, missing(5, 6));

    // With every trace gone, only what was noted elsewhere can tell.
    let traceless = verdict_after(&site, "DELETE FROM audit_objects WHERE sequence > 4").await;
    assert!(matches!(traceless, Verdict::Intact(Anchor { sequence: 4, .. })));
    assert_eq!(site.store.verify_audit(&[noted]).await.unwrap(), missing(5, 6));

    assert_eq!(verdict_after(&site, "DELETE FROM audit WHERE sequence = 3").await, missing(3, 3));
    assert_eq!(verdict_after(&site, "DELETE FROM audit").await, missing(1, 4));
}

async fn a_database_of_the_first_schema_opens_whole(site: TestStore) {
    let url = match site.url.rsplit_once('/') {
        Some((_, name)) if site.url.starts_with("postgres") => {
            execute(&site.url, &format!("CREATE DATABASE {name}_old")).await;
            format!("{}_old", site.url)
        }
        _ => format!("{}_old?mode=rwc", site.url),
    };
    let mut connection = sqlx::AnyConnection::connect(&url).await.unwrap();
    sqlx::migrate!("../migrations").run_direct(Some(1), &mut connection, false).await.unwrap();
    connection.close().await.unwrap();
    execute(&url, include_str!("fixtures/first-schema.sql")).await;

    drop(Store::open(&url).await.unwrap());
    let store = Store::open(&url).await.unwrap();
    let old = store.commit(OrganizationId(1), CLI, &new_group("New")).await.unwrap().organization;
    assert!(matches!(store.verify_audit(&[]).await.unwrap(), Verdict::Intact(Anchor { sequence: 4, .. })));

    let about_the_group = found(&store, &log_of(&old), "object=équipe").await;
    assert_eq!(Vec::from_iter(about_the_group.iter().map(|entry| entry.sequence)), [2, 1]);
    let user = about_the_group[0].changes.iter().flatten().find(|change| change.noun == "User").unwrap();
    assert_eq!(
        Vec::from_iter(user.differences.iter().map(|it| it.in_brief(3))),
        ["Custom role: Poster", "Groups: added Équipe"]
    );
    let reader = Authority::new(&old, Actor::Vendor, store.now()).unwrap();
    let history = store.role_history(&reader, "poster", 1, 10).await.unwrap();
    assert_eq!(
        (history.total, history.items[0].differences(old.catalog())[0].in_brief(3).as_str()),
        (2, "Permissions: added Answer messages")
    );
    assert_eq!(store.role_history(&reader, "group_manager", 1, 10).await.unwrap().total, 2);
}

async fn entries_are_found_by_person_object_kind_and_date(site: TestStore) {
    let ((ana_id, ana), (_, ben), (cy_id, cy)) =
        (site.person("ana").await, site.person("ben").await, site.person("cy").await);
    let team = site.acme().await.group_by_name("Équipe").unwrap().id;
    let edit_user = |id, edit| Command::UpdateUser { id, seen: None, edit };
    site.wait(DAY);
    let groups = Some(SetEdit::Adjust { add: vec![team], remove: vec![] });
    site.commit(ana, edit_user(cy_id, UserEdit { groups, ..UserEdit::default() })).await.unwrap();
    site.wait(DAY);
    site.commit(
        ben,
        edit_user(ana_id, UserEdit { last_name: Some("Ångström".into()), ..UserEdit::default() }),
    )
    .await
    .unwrap();
    site.commit(cy, Command::ResetRole { api_id: "group_manager".into(), seen: None }).await.unwrap_err();
    site.commit(ana, Command::DeleteUser { id: site.person("ben").await.0, seen: None }).await.unwrap();
    site.found("other").await;

    let log = log_of(&*site.acme().await);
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
            Vec::from_iter(found(&site.store, &log, query).await.iter().map(|entry| entry.sequence)),
            *expected,
            "{query}"
        );
    }
    let wrong = filter(&log, "kind=rol&outcome=maybe&from=yesterday&person=a\0b").unwrap_err();
    assert_eq!(
        Vec::from_iter(wrong.problems.iter().map(|problem| &problem.field)),
        ["person", "kind", "outcome", "from"]
    );
    assert_eq!(refusal(site.store.audit_entry(&log, 6).await), Some(RefusalKind::NotFound));
}

async fn the_feed_neither_skips_nor_repeats_among_concurrent_writers(site: TestStore) {
    const WRITES: usize = 20;
    let (other, (_, cy)) = (site.found("other").await.id(), site.person("cy").await);
    let log = log_of(&*site.acme().await);
    let mut writers = Vec::new();
    // A refusal takes no lock on its organization, so only the log's head keeps it in order.
    for (writer, (organization, author)) in
        [(ACME, CLI), (ACME, CLI), (ACME, cy), (ACME, cy), (other, CLI)].into_iter().enumerate()
    {
        let server = site.another().await;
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
        let feed = site.store.audit_feed(&log, &Filter::default(), cursor, 7).await.unwrap();
        seen.extend(feed.entries.iter().map(|entry| entry.sequence));
        cursor = feed.cursor;
        if all_done && !feed.has_more {
            break;
        }
    }
    join_all(writers).await.into_iter().for_each(Result::unwrap);
    let all = Vec::from_iter(found(&site.store, &log, "").await.iter().rev().map(|entry| entry.sequence));
    assert_eq!((seen.len(), seen), (1 + 4 * WRITES, all));
    assert!(matches!(site.store.verify_audit(&[]).await.unwrap(), Verdict::Intact(_)));
    assert_eq!(
        refusal(site.store.audit_feed(&log, &Filter::default(), 9_999, 7).await),
        Some(RefusalKind::Invalid)
    );
}

async fn an_entry_of_thousands_of_changes_is_read_and_exported_whole(site: TestStore) {
    const GROUPS: usize = 2_100;
    let commands = (0..GROUPS).map(|number| new_group(&format!("Shop {number}."))).collect();
    site.commit(CLI, Command::Batch { name: "groups", commands }).await.unwrap();
    for number in 0..205 {
        site.commit(CLI, new_group(&format!("={number}+1"))).await.unwrap();
    }
    let log = log_of(&*site.acme().await);
    let listed = found(&site.store, &log, "object=shop 2099.").await;
    assert_eq!((listed.len(), &listed[0].changes), (1, &None));
    assert_eq!(
        site.store.audit_entry(&log, listed[0].sequence).await.unwrap().changes.unwrap().len(),
        GROUPS
    );

    let export = async |format| {
        let chunks =
            site.store.export_audit(log.clone(), filter(&log, "kind=group").unwrap(), format).await.unwrap();
        site.commit(CLI, new_group(&format!("After the start of {format:?}"))).await.unwrap();
        String::from_utf8(chunks.try_concat().await.unwrap()).unwrap()
    };
    let csv = export(Format::Csv).await;
    assert_eq!((csv.lines().count(), csv.matches('\u{feff}').count()), (1 + GROUPS + 205, 1));
    assert!(csv.ends_with(",Group,'=204+1,created,Name,,'=204+1,,\r\n"), "{:?}", csv.lines().last());
    assert_eq!(export(Format::JsonLines).await.lines().count(), 1 + 205 + 1);
}
