//! Catalog upgrades, from a file and from a newer binary.

use domain::catalog::file::CatalogFile;
use domain::upgrade::Consent;
use domain::{Evaluator, Organization, RefusalKind};
use rolewright_store::audit::Verdict;
use rolewright_store::upgrade::{Acceptance, Outcome, Source};
use rolewright_store::{Divergence, Store};

use crate::test_store::{CLI, TestStore, execute, refusal};

on_both_engines!(
    a_loss_needs_consent_and_reaches_every_server,
    a_rename_rewrites_the_roles_and_is_audited,
    a_write_at_the_same_moment_is_reported_or_comes_after,
    a_harmless_shipped_upgrade_is_adopted_once,
    a_harmful_shipped_upgrade_waits,
    neither_a_newer_nor_a_loaded_catalog_is_replaced_unasked,
);

const NAME: &str = "app-platform";
const SHIPPED: &str = include_str!("../../../catalogs/app-platform.toml");
const WAITING: Option<Divergence> = Some(Divergence::Waiting { in_use: 0, shipped: 2 });

/// The shipped catalog, with further permissions.
fn with(permissions: &str) -> CatalogFile {
    let extra =
        format!("[[sections]]\nname = 'x'\nsubsections = [{{ name = 'x', permissions = [{permissions}] }}]");
    toml::from_str(&format!("{SHIPPED}\n{extra}")).unwrap()
}

fn losses(fingerprint: Option<String>) -> Acceptance {
    Acceptance { consent: Consent { losses: true, lockout: false }, fingerprint }
}

async fn give_fax(store: &Store, alias: &str, name: &str) -> bool {
    let file = format!(
        "alias = '{alias}'\ncatalog = '{NAME}'\nroles = [{{ api_id = 'faxer', name = 'Faxer', permissions = ['fax'] }}]
         users = [{{ email = 'owner@example.com' }}, {{ email = '{name}@example.com', roles = ['faxer'] }}]"
    );
    store.apply(CLI, toml::from_str(&file).unwrap(), false, false).await.is_ok()
}

async fn with_a_fax_user(site: &TestStore) {
    assert!(site.store.load_catalog(CLI, &with("{ name = 'fax' }")).await.unwrap());
    assert!(give_fax(&site.store, "forge", "eve").await);
}

async fn eve_may(store: &Store, permission: &str) -> bool {
    store.follow().await.unwrap();
    let forge: &Organization = &store.recent_organization_by_alias("forge").await.unwrap();
    let eve = Evaluator::new(forge, forge.user_by_email("eve@example.com").unwrap(), store.now());
    forge.catalog().permission_named(permission).is_some_and(|permission| eve.allows(permission, None))
}

/// Makes the catalog in use the one that a binary with this version of it left.
async fn left_by_version(site: &TestStore, version: i64) {
    execute(&site.url, &format!("UPDATE catalogs SET shipped_version = {version} WHERE name = '{NAME}'"))
        .await;
}

async fn entries(store: &Store) -> i64 {
    let Verdict::Intact(last) = store.verify_audit(&[]).await.unwrap() else { panic!("the chain is broken") };
    last.sequence
}

async fn a_loss_needs_consent_and_reaches_every_server(site: TestStore) {
    with_a_fax_user(&site).await;
    let (other, newer) = (site.another().await, with(""));
    let source = Source::File(&newer);
    let seen = site.store.preview_catalog(CLI, source).await.unwrap();
    assert_eq!(refusal(site.store.load_catalog(CLI, &newer).await), Some(RefusalKind::Conflict));
    assert!(give_fax(&other, "forge", "fay").await);
    let (now, outcome) =
        site.store.upgrade_catalog(CLI, source, &losses(Some(seen.fingerprint))).await.unwrap();
    assert!(matches!(outcome, Outcome::Refused(_)) && eve_may(&other, "fax").await);

    let (_, outcome) = site.store.upgrade_catalog(CLI, source, &losses(Some(now.fingerprint))).await.unwrap();
    assert!(matches!(outcome, Outcome::Loaded) && !eve_may(&other, "fax").await);
    // The name may come back with another meaning.
    site.store.load_catalog(CLI, &with("{ name = 'fax' }")).await.unwrap();
    assert!(!eve_may(&other, "fax").await);
}

async fn a_rename_rewrites_the_roles_and_is_audited(site: TestStore) {
    with_a_fax_user(&site).await;
    let (other, logged) = (site.another().await, entries(&site.store).await);
    assert!(eve_may(&other, "fax").await);
    site.store.load_catalog(CLI, &with("{ name = 'telefax', renamed_from = 'fax' }")).await.unwrap();
    assert!(eve_may(&other, "telefax").await && eve_may(&site.another().await, "telefax").await);
    assert_eq!(entries(&site.store).await, logged + 2);
    let forge = other.organization_by_alias("forge").await.unwrap();
    assert_eq!(forge.role_by_api_id("faxer").unwrap().version, forge.revision);
}

async fn a_write_at_the_same_moment_is_reported_or_comes_after(site: TestStore) {
    let (other, newer, consent) = (site.another().await, with(""), losses(None));
    for round in 0..8 {
        site.store.load_catalog(CLI, &with("{ name = 'fax' }")).await.unwrap();
        // In turn, a new organization and one that exists.
        let (alias, name) = (format!("forge-{}", round / 2), format!("user{round}"));
        let upgrade = site.store.upgrade_catalog(CLI, Source::File(&newer), &consent);
        let (upgraded, was_given) = tokio::join!(upgrade, give_fax(&other, &alias, &name));
        let report = upgraded.unwrap().0.report;
        let findings = report.organizations.iter().flat_map(|organization| &organization.findings);
        let is_told = findings.flat_map(|finding| &finding.emails).any(|email| email.starts_with(&name));
        assert_eq!(is_told, was_given, "round {round}");
    }
}

async fn a_harmless_shipped_upgrade_is_adopted_once(site: TestStore) {
    assert!(site.store.adopt_harmless_catalogs().await.unwrap().is_empty());
    site.store.load_catalog(CLI, &with("{ name = 'fax' }")).await.unwrap();
    left_by_version(&site, 0).await;
    let (one, two, logged) = (site.another().await, site.another().await, entries(&site.store).await);
    let (first, second) = tokio::join!(one.adopt_harmless_catalogs(), two.adopt_harmless_catalogs());
    let news = [first.unwrap(), second.unwrap()].concat();
    assert_eq!(news, ["Adopted version 2 of the catalog app-platform, which takes nothing away."]);
    assert_eq!(entries(&site.store).await, logged + 1);
    assert!(site.store.catalog(NAME).await.unwrap().permission_named("fax").is_none());
}

async fn a_harmful_shipped_upgrade_waits(site: TestStore) {
    with_a_fax_user(&site).await;
    left_by_version(&site, 0).await;
    let (restarted, logged) = (site.another().await, entries(&site.store).await);
    let news = restarted.adopt_harmless_catalogs().await.unwrap().concat();
    assert!(news.contains("is waiting") && news.contains("takes access away in forge"), "{news}");
    assert_eq!((restarted.divergence(NAME).await.unwrap(), entries(&restarted).await), (WAITING, logged));
    assert!(eve_may(&restarted, "fax").await);

    site.store.upgrade_catalog(CLI, Source::Shipped(NAME), &losses(None)).await.unwrap();
    assert!(!eve_may(&restarted, "fax").await && restarted.divergent_catalogs().await.unwrap().is_empty());
}

async fn neither_a_newer_nor_a_loaded_catalog_is_replaced_unasked(site: TestStore) {
    let has_fax = async || site.store.catalog(NAME).await.unwrap().permission_named("fax").is_some();
    site.store.load_catalog(CLI, &with("{ name = 'fax' }")).await.unwrap();
    let news = site.another().await.adopt_harmless_catalogs().await.unwrap().concat();
    assert!(news.starts_with("A loaded catalog has the name") && has_fax().await);

    left_by_version(&site, 99).await;
    let older = site.another().await;
    assert!(older.adopt_harmless_catalogs().await.unwrap().concat().contains("newer than this binary"));
    let downgrade = older.upgrade_catalog(CLI, Source::Shipped(NAME), &losses(None)).await;
    assert!(refusal(downgrade).is_some() && has_fax().await);
}
