//! Staff's overview of the migration, and their changes to many organizations.

use domain::legacy::MigrationStatus;
use domain::migration::{Action, Due};
use domain::{OrganizationId, RefusalKind};
use rolewright_store::batches::{Batch, Outcome};
use rolewright_store::directory::{Census, Filter, Selection};
use rolewright_store::{Account, Author};

use crate::test_store::*;

on_both_engines!(
    the_census_agrees_with_the_filters,
    one_failure_does_not_stop_the_others,
    another_server_takes_up_an_abandoned_batch,
    a_batch_ends_with_its_authors_account,
);

fn everyone() -> Selection<'static> {
    Selection::Matching(Filter::default())
}

fn only(id: OrganizationId) -> Selection<'static> {
    Selection::These([id].into())
}

fn by_deadline(census: &Census) -> [usize; 4] {
    Due::ALL.map(|due| MigrationStatus::ALL.into_iter().map(|status| census.count(status, Some(due))).sum())
}

async fn finished(site: &TestStore, batch: &Batch) -> Vec<(String, Outcome, String)> {
    for _ in 0..6_000 {
        if site.store.batch(CLI, batch.id).await.unwrap().is_finished() {
            let items = site.store.batch_items(batch, None, 1, 100).await.unwrap().items;
            return items.into_iter().map(|item| (item.alias, item.outcome, item.message)).collect();
        }
        tokio::time::sleep(std::time::Duration::from_millis(10)).await;
    }
    panic!("the batch never finished");
}

async fn run(site: &TestStore, action: Action, selection: &Selection<'_>) -> Vec<(String, Outcome, String)> {
    finished(site, &site.store.start_batch(CLI, action, selection).await.unwrap()).await
}

/// Leaves a batch to allow the switch as a server does that stops before its first organization.
async fn abandoned(site: &TestStore, author: Author) -> Batch {
    let batch = site.store.start_batch(author, Action::Forbid, &everyone()).await.unwrap();
    finished(site, &batch).await;
    execute(&site.url, "UPDATE batches SET action = '\"allow\"'; UPDATE batch_items SET outcome = 'pending'")
        .await;
    batch
}

async fn the_census_agrees_with_the_filters(site: TestStore) {
    let later = site.found("later").await;
    let ends_at = later.legacy().unwrap().ends_at;
    run(&site, Action::Postpone(ends_at + jiff::SignedDuration::from_secs(23 * DAY + 1)), &only(later.id()))
        .await;
    run(&site, Action::Switch, &only(later.id())).await;
    site.wait(ends_at.as_second() - site.store.now().as_second() - 7 * DAY);

    let census = site.store.census(CLI).await.unwrap();
    assert_eq!(by_deadline(&census), [1, 0, 1, 0]);
    assert_eq!(MigrationStatus::ALL.map(|status| census.count(status, None)), [1, 0, 1, 0]);
    for (status, due) in
        MigrationStatus::ALL.into_iter().flat_map(|status| Due::ALL.map(|due| (status, Some(due))))
    {
        let filter = Filter { status: Some(status), due, ..Filter::default() };
        assert_eq!(
            site.store.organizations(CLI, &filter, 1, 10).await.unwrap().total,
            census.count(status, due)
        );
    }

    site.wait(7 * DAY);
    let census = site.store.census(CLI).await.unwrap();
    assert_eq!((by_deadline(&census), census.count(MigrationStatus::Migrated, None)), ([0, 1, 0, 0], 1));
    assert_eq!(refusal(site.store.census(site.person("ana").await.1).await), Some(RefusalKind::Forbidden));
}

async fn one_failure_does_not_stop_the_others(site: TestStore) {
    let (broken, early) = (site.found("broken").await.id(), site.found("early").await.id());
    site.found("last").await;
    run(&site, Action::Switch, &only(early)).await;
    let damage = format!(
        "UPDATE roles SET entries = '?', version = 9 WHERE organization_id = {broken}; UPDATE organizations SET revision = 9 WHERE id = {broken}"
    );
    execute(&site.url, &damage).await;

    let selected = site.store.selected(CLI, &everyone()).await.unwrap();
    assert_eq!(site.store.affected_by_switch(CLI, &selected).await.unwrap().len(), 2);
    let results = run(&site, Action::SwitchKeepingAccess, &everyone()).await;
    let outcomes: Vec<_> = results.iter().map(|(alias, outcome, _)| (alias.as_str(), *outcome)).collect();
    assert_eq!(
        outcomes,
        [
            ("broken", Outcome::Failed),
            ("acme", Outcome::Done),
            ("early", Outcome::Skipped),
            ("last", Outcome::Done)
        ]
    );
    assert_eq!(site.audit().await, ["legacy.switch", "organization.apply"]);
}

async fn another_server_takes_up_an_abandoned_batch(site: TestStore) {
    let batch = abandoned(&site, CLI).await;
    site.wait(60);
    site.another().await.tidy_up().await.unwrap();
    site.store.tidy_up().await.unwrap();
    assert_eq!(finished(&site, &batch).await[0].1, Outcome::Done);
    assert_eq!(site.audit().await, ["organization.update", "organization.apply"]);

    site.wait(30 * DAY);
    site.store.tidy_up().await.unwrap();
    assert_eq!(site.store.batches(CLI, 1, 10).await.unwrap().total, 0);
}

async fn a_batch_ends_with_its_authors_account(site: TestStore) {
    let (kim, _) = site.store.invite_staff(CLI, "kim@example.com", "Kim").await.unwrap();
    let batch = abandoned(&site, Author::Account(Account::Staff(kim.id))).await;
    site.store.set_staff_disabled(CLI, kim.id, true).await.unwrap();
    site.wait(60);
    site.store.tidy_up().await.unwrap();
    let message = "Your account or key is no longer active. An administrator can enable the account, or make a new key.";
    let failure = ("acme".into(), Outcome::Failed, message.into());
    assert_eq!(finished(&site, &batch).await, [failure]);
    assert_eq!(site.acme().await.migration_status(), MigrationStatus::Legacy);
}
