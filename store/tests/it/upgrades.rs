//! Catalog upgrades, from a file and from a newer binary.

use domain::catalog_upgrade::Consent;
use domain::model::catalog::file::CatalogFile;
use domain::{Evaluator, Organization, RefusalKind};
use rolewright_store::Store;
use rolewright_store::audit::Verdict;
use rolewright_store::catalogs::Divergence;
use rolewright_store::catalogs::upgrade::{Acceptance, Outcome, Source};

use crate::test_store::{CLI, TestStore, execute, load_catalog, refusal};

on_both_engines!(
    a_loss_needs_consent_and_reaches_every_server,
    a_rename_rewrites_the_roles_and_is_audited,
    a_concurrent_write_is_in_the_report_or_is_refused,
    a_harmless_shipped_upgrade_is_adopted_once,
    a_harmful_shipped_upgrade_waits,
    startup_replaces_neither_a_newer_nor_a_loaded_catalog,
);

const NAME: &str = "app-platform";
const SHIPPED: &str = include_str!("../../../catalogs/app-platform.toml");
const WAITING: Option<Divergence> = Some(Divergence::Waiting { in_use: 0, shipped: 2 });

/// The shipped catalog, with further permissions.
fn catalog_with(permissions: &str) -> CatalogFile {
    let extra =
        format!("[[sections]]\nname = 'x'\nsubsections = [{{ name = 'x', permissions = [{permissions}] }}]");
    toml::from_str(&format!("{SHIPPED}\n{extra}")).unwrap()
}

/// Consent to people losing access, but not to a lockout.
fn losses(fingerprint: Option<String>) -> Acceptance {
    Acceptance { consent: Consent { losses: true, lockout: false }, fingerprint }
}

/// Gives a user the permission "fax", creating them and their organization if needed. Returns whether it
/// worked.
async fn give_fax(store: &Store, alias: &str, name: &str) -> bool {
    let file = format!(
        "alias = '{alias}'\ncatalog = '{NAME}'\nroles = [{{ api_id = 'faxer', name = 'Faxer', permissions = ['fax'] }}]
         users = [{{ email = 'owner@example.com' }}, {{ email = '{name}@example.com', roles = ['faxer'] }}]"
    );
    store.directory().apply_file(CLI, toml::from_str(&file).unwrap(), false, false).await.is_ok()
}

async fn with_a_fax_user(test: &TestStore) {
    assert!(load_catalog(&test.store, CLI, &catalog_with("{ name = 'fax' }")).await.unwrap());
    assert!(give_fax(&test.store, "forge", "eve").await);
}

async fn eve_may(store: &Store, permission: &str) -> bool {
    store.snapshots().poll_changes().await.unwrap();
    let forge: &Organization = &store.directory().recent_organization_by_alias("forge").await.unwrap();
    let eve = Evaluator::new(forge, forge.user_by_email("eve@example.com").unwrap(), store.now());
    forge.catalog().permission_named(permission).is_some_and(|permission| eve.allows(permission, None))
}

/// Marks the stored catalog as this version of the shipped one, as another binary would have left it.
async fn set_shipped_version(test: &TestStore, version: i64) {
    execute(&test.url, &format!("UPDATE catalogs SET shipped_version = {version} WHERE name = '{NAME}'"))
        .await;
}

async fn entries(store: &Store) -> i64 {
    let Verdict::Intact(last) = store.audit().verify(&[]).await.unwrap() else {
        panic!("the chain is broken")
    };
    last.sequence
}

async fn a_loss_needs_consent_and_reaches_every_server(test: TestStore) {
    with_a_fax_user(&test).await;
    let (other, newer) = (test.another_server().await, catalog_with(""));
    let source = Source::File(&newer);
    let seen = test.store.catalog_registry().preview_upgrade(CLI, source).await.unwrap();
    assert_eq!(refusal(load_catalog(&test.store, CLI, &newer).await), Some(RefusalKind::Conflict));
    assert!(give_fax(&other, "forge", "fay").await);
    let (now, outcome) =
        test.store.catalog_registry().upgrade(CLI, source, &losses(Some(seen.fingerprint))).await.unwrap();
    assert!(matches!(outcome, Outcome::Refused(_)) && eve_may(&other, "fax").await);

    let (_, outcome) =
        test.store.catalog_registry().upgrade(CLI, source, &losses(Some(now.fingerprint))).await.unwrap();
    assert!(matches!(outcome, Outcome::Loaded) && !eve_may(&other, "fax").await);
    // The name may come back with another meaning.
    load_catalog(&test.store, CLI, &catalog_with("{ name = 'fax' }")).await.unwrap();
    assert!(!eve_may(&other, "fax").await);
}

async fn a_rename_rewrites_the_roles_and_is_audited(test: TestStore) {
    with_a_fax_user(&test).await;
    let (other, logged) = (test.another_server().await, entries(&test.store).await);
    assert!(eve_may(&other, "fax").await);
    load_catalog(&test.store, CLI, &catalog_with("{ name = 'telefax', renamed_from = 'fax' }"))
        .await
        .unwrap();
    assert!(eve_may(&other, "telefax").await && eve_may(&test.another_server().await, "telefax").await);
    assert_eq!(entries(&test.store).await, logged + 2);
    let forge = other.directory().organization_by_alias("forge").await.unwrap();
    assert_eq!(forge.role_by_api_id("faxer").unwrap().version, forge.revision);
}

async fn a_concurrent_write_is_in_the_report_or_is_refused(test: TestStore) {
    let (other, newer, consent) = (test.another_server().await, catalog_with(""), losses(None));
    for round in 0..8 {
        load_catalog(&test.store, CLI, &catalog_with("{ name = 'fax' }")).await.unwrap();
        // In turn, a new organization and one that exists.
        let (alias, name) = (format!("forge-{}", round / 2), format!("user{round}"));
        let upgrade = test.store.catalog_registry().upgrade(CLI, Source::File(&newer), &consent);
        let (upgraded, was_given) = tokio::join!(upgrade, give_fax(&other, &alias, &name));
        let report = upgraded.unwrap().0.report;
        let findings = report.organizations.iter().flat_map(|organization| &organization.findings);
        let is_reported = findings.flat_map(|finding| &finding.emails).any(|email| email.starts_with(&name));
        assert_eq!(is_reported, was_given, "round {round}");
    }
}

async fn a_harmless_shipped_upgrade_is_adopted_once(test: TestStore) {
    assert!(test.store.catalog_registry().adopt_harmless_upgrades().await.unwrap().is_empty());
    load_catalog(&test.store, CLI, &catalog_with("{ name = 'fax' }")).await.unwrap();
    set_shipped_version(&test, 0).await;
    let (one, two, logged) =
        (test.another_server().await, test.another_server().await, entries(&test.store).await);
    let (first, second) = tokio::join!(
        one.catalog_registry().adopt_harmless_upgrades(),
        two.catalog_registry().adopt_harmless_upgrades()
    );
    let news = [first.unwrap(), second.unwrap()].concat();
    assert_eq!(news, ["Adopted version 2 of the catalog app-platform, which takes nothing away."]);
    assert_eq!(entries(&test.store).await, logged + 1);
    assert!(test.store.catalog_registry().get(NAME).await.unwrap().permission_named("fax").is_none());
}

async fn a_harmful_shipped_upgrade_waits(test: TestStore) {
    with_a_fax_user(&test).await;
    set_shipped_version(&test, 0).await;
    let (restarted, logged) = (test.another_server().await, entries(&test.store).await);
    let news = restarted.catalog_registry().adopt_harmless_upgrades().await.unwrap().concat();
    assert!(news.contains("is waiting") && news.contains("takes access away in forge"), "{news}");
    assert_eq!(
        (restarted.catalog_registry().divergence(NAME).await.unwrap(), entries(&restarted).await),
        (WAITING, logged)
    );
    assert!(eve_may(&restarted, "fax").await);

    test.store.catalog_registry().upgrade(CLI, Source::Shipped(NAME), &losses(None)).await.unwrap();
    assert!(
        !eve_may(&restarted, "fax").await
            && restarted.catalog_registry().divergent().await.unwrap().is_empty()
    );
}

async fn startup_replaces_neither_a_newer_nor_a_loaded_catalog(test: TestStore) {
    let has_fax =
        async || test.store.catalog_registry().get(NAME).await.unwrap().permission_named("fax").is_some();
    load_catalog(&test.store, CLI, &catalog_with("{ name = 'fax' }")).await.unwrap();
    let news =
        test.another_server().await.catalog_registry().adopt_harmless_upgrades().await.unwrap().concat();
    assert!(news.starts_with("A loaded catalog has the name") && has_fax().await);

    set_shipped_version(&test, 99).await;
    let older = test.another_server().await;
    assert!(
        older
            .catalog_registry()
            .adopt_harmless_upgrades()
            .await
            .unwrap()
            .concat()
            .contains("newer than this binary")
    );
    let downgrade = older.catalog_registry().upgrade(CLI, Source::Shipped(NAME), &losses(None)).await;
    assert!(refusal(downgrade).is_some() && has_fax().await);
}
