//! Passwords, sessions, links, keys and staff.

use std::sync::{Arc, Mutex};

use async_trait::async_trait;
use domain::RefusalKind::{Conflict, Forbidden, Invalid, NotFound};
use domain::command::UserEdit;
use domain::user::{Status, UserId};
use domain::{Command, OrganizationId};
use futures_util::FutureExt;
use futures_util::future::{BoxFuture, OptionFuture};
use rolewright_store::keys::KeyKind;
use rolewright_store::links::Purpose::{SetPassword, SignIn};
use rolewright_store::sessions::{IDLE_SECONDS, LIFETIME_SECONDS};
use rolewright_store::{Account, Author, Error, Store};
use tokio::task::unconstrained;
use tower_sessions::session::{Id, Record};
use tower_sessions::{Session, SessionStore, session_store};

use crate::test_store::*;

const PASSWORD: &str = "a long enough password";

on_both_engines!(
    sign_in_offers_each_match_and_throttles_guessing,
    a_change_during_a_sign_in_leaves_no_session,
    a_sign_in_that_finds_the_queue_full_is_turned_away,
    sessions_get_a_new_id_and_expire,
    ended_sessions_are_not_revived,
    a_link_works_once_in_time_and_while_its_issuer_may_issue_it,
    an_invitation_survives_a_weak_password_but_not_a_new_email,
    keys_end_on_every_server,
    staff_keep_one_member_and_lose_their_keys_when_disabled,
);

async fn with_password(site: &TestStore, organization: OrganizationId, user: UserId) -> Account {
    let issued = site.store.issue_link(organization, CLI, user, SetPassword).await.unwrap();
    site.store.redeem(&site.store.link(&issued.token).await.unwrap(), Some(PASSWORD)).await.unwrap()
}

async fn sign_in(site: &TestStore, account: Account) -> Session {
    let session = Session::new(None, Arc::new(site.store.clone()), None);
    session.save().await.unwrap();
    let known_beforehand = session.id();
    site.store.sign_in(&session, account).await.unwrap();
    session.save().await.unwrap();
    assert_ne!(session.id(), known_beforehand);
    session
}

/// A new request with the session's cookie.
async fn is_live(site: &TestStore, session: &Session) -> bool {
    let request = Session::new(session.id(), Arc::new(site.store.clone()), None);
    site.store.signed_in(&request).await.unwrap().is_some() && request.save().await.is_ok()
}

async fn sign_in_offers_each_match_and_throttles_guessing(site: TestStore) {
    let mut accounts = Vec::new();
    for org in [site.acme().await, site.found("other").await] {
        accounts.push(with_password(&site, org.id(), org.user_by_email("cy@example.com").unwrap().id).await);
    }
    for email in ["nobody@example.com", "cy@example.com"] {
        for _ in 0..10 {
            assert_eq!(site.store.accounts_matching(email, "wrong", None).await.unwrap(), []);
        }
        assert!(matches!(
            site.store.accounts_matching(email, PASSWORD, None).await,
            Err(Error::Throttled { .. })
        ));
    }
    site.wait(15 * 60);
    let proofs = site.store.accounts_matching("CY@example.com", PASSWORD, None).await.unwrap();
    assert_eq!(Vec::from_iter(proofs.iter().map(|proof| proof.account)), accounts);
}

/// Runs something at the worst moment: after a sign-in has been checked, and before its session is stored.
struct Interrupting(Store, Mutex<Option<BoxFuture<'static, ()>>>);

impl std::fmt::Debug for Interrupting {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str("Interrupting")
    }
}

#[async_trait]
impl SessionStore for Interrupting {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        let interruption = self.1.lock().unwrap().take();
        OptionFuture::from(interruption).await;
        self.0.create(record).await
    }

    async fn save(&self, record: &Record) -> session_store::Result<()> {
        self.0.save(record).await
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        self.0.load(id).await
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        self.0.delete(id).await
    }
}

async fn a_change_during_a_sign_in_leaves_no_session(site: TestStore) {
    let id = site.person("cy").await.0;
    for is_disabled in [false, true] {
        let (cy, store) = (with_password(&site, ACME, id).await, site.store.clone());
        let proof = store.accounts_matching("cy@example.com", PASSWORD, None).await.unwrap().remove(0);
        let early = Session::new(None, Arc::new(store.clone()), None);
        store.sign_in_with(&early, &proof).await.unwrap();
        assert!(is_live(&site, &early).await);

        let change = async move {
            match is_disabled {
                true => drop(store.commit(ACME, CLI, &disable(id, true)).await.unwrap()),
                false => store.change_password(cy, PASSWORD, "another long password").await.unwrap(),
            }
        };
        let interrupting = Interrupting(site.store.clone(), Some(change.boxed()).into());
        let late = Session::new(None, Arc::new(interrupting), None);
        assert_eq!(refusal(site.store.sign_in_with(&late, &proof).await), Some(Invalid));
        assert!(!is_live(&site, &early).await && !is_live(&site, &late).await);
    }
}

async fn a_sign_in_that_finds_the_queue_full_is_turned_away(site: TestStore) {
    let sign_in = |_| Box::pin(unconstrained(site.store.accounts_matching("cy@example.com", "wrong", None)));
    let mut crowd = Vec::from_iter((0..300).map(sign_in));
    let answers = Vec::from_iter(crowd.iter_mut().map(FutureExt::now_or_never));
    assert!(answers[..64].iter().all(Option::is_none));
    assert!(matches!(answers[299], Some(Err(Error::Busy))));
}

async fn sessions_get_a_new_id_and_expire(site: TestStore) {
    let cy = Account::User(ACME, site.person("cy").await.0);
    let (idle, busy) = (sign_in(&site, cy).await, sign_in(&site, cy).await);
    for elapsed in (3600..=LIFETIME_SECONDS).step_by(3600) {
        site.wait(3600);
        assert_eq!(is_live(&site, &busy).await, elapsed < LIFETIME_SECONDS);
        assert!(elapsed < IDLE_SECONDS || !is_live(&site, &idle).await);
    }
}

async fn ended_sessions_are_not_revived(site: TestStore) {
    let (id, _) = site.person("cy").await;
    let cy = with_password(&site, ACME, id).await;
    let session = sign_in(&site, cy).await;
    site.commit(CLI, disable(id, true)).await.unwrap();
    assert_eq!(refusal(site.store.sign_in(&session, cy).await), Some(Forbidden));
    site.commit(CLI, disable(id, false)).await.unwrap();
    session.save().await.unwrap();
    assert!(!is_live(&site, &session).await);

    let session = sign_in(&site, cy).await;
    site.store.change_password(cy, PASSWORD, "another long password").await.unwrap();
    assert!(!is_live(&site, &session).await);
}

async fn a_link_works_once_in_time_and_while_its_issuer_may_issue_it(site: TestStore) {
    let ((ana, as_ana), (cy, _)) = (site.person("ana").await, site.person("cy").await);
    let (store, other) = (&site.store, site.another().await);
    let issue = async || store.issue_link(ACME, as_ana, cy, SignIn).await.unwrap().token;
    let link = store.link(&issue().await).await.unwrap();
    let (first, second) = tokio::join!(store.redeem(&link, None), other.redeem(&link, None));
    assert_ne!(first.is_ok(), second.is_ok());

    let token = issue().await;
    site.wait(10 * 60);
    assert_eq!(refusal(store.link(&token).await), Some(NotFound));

    let link = store.link(&issue().await).await.unwrap();
    site.commit(CLI, make(ana, "GROUP_MANAGER")).await.unwrap();
    assert_eq!(refusal(store.redeem(&link, None).await), Some(NotFound));
}

async fn keys_end_on_every_server(site: TestStore) {
    let ((ana, author), other) = (site.person("ana").await, site.another().await);
    let create =
        async |until| site.store.create_key(author, KeyKind::User(ACME, ana), "Script", until).await.unwrap();
    let soon = site.store.now() + jiff::SignedDuration::from_hours(1);
    let keys = [create(None).await, create(Some(soon)).await, create(None).await];
    let live = async || {
        other.follow().await.unwrap();
        let mut live = 0;
        for (_, token) in &keys {
            live += other.bearer(token).await.unwrap().iter().count();
        }
        live
    };
    assert_eq!(live().await, 3);
    site.store.revoke_key(author, keys[0].0.id).await.unwrap();
    assert_eq!(live().await, 2);
    site.wait(3600);
    assert_eq!(live().await, 1);
    site.commit(CLI, disable(ana, true)).await.unwrap();
    assert_eq!(live().await, 0);
}

async fn staff_keep_one_member_and_lose_their_keys_when_disabled(site: TestStore) {
    let store = &site.store;
    let link = store.link(&store.first_staff_link().await.unwrap().unwrap().token).await.unwrap();
    let first = store.create_first_staff(&link, "sue@example.com", "Sue", PASSWORD).await.unwrap();
    let (Account::Staff(id), sue) = (first, Author::Account(first)) else { panic!() };
    assert!(store.first_staff_link().await.unwrap().is_none());
    let (_, token) = store.create_key(sue, KeyKind::Staff, "Script", None).await.unwrap();
    let (_, invitation) = store.invite_staff(sue, "tom@example.com", "Tom").await.unwrap();
    assert_eq!(refusal(store.set_staff_disabled(CLI, id, true).await), Some(Conflict));

    store.redeem(&store.link(&invitation.token).await.unwrap(), Some(PASSWORD)).await.unwrap();
    assert_eq!(store.set_staff_disabled(CLI, id, true).await.unwrap().status, Status::Disabled);
    assert_eq!(store.bearer(&token).await.unwrap(), None);
    assert_eq!(refusal(store.invite_staff(sue, "x@example.com", "X").await), Some(Forbidden));
    let newest = store.staff_audit_log(CLI, 1, 2).await.unwrap().items;
    let newest = Vec::from_iter(newest.iter().map(|entry| (entry.action.as_str(), entry.refused)));
    assert_eq!(newest, [("staff.invite", true), ("staff.disable", false)]);
}

async fn an_invitation_survives_a_weak_password_but_not_a_new_email(site: TestStore) {
    let (store, (_, ana)) = (&site.store, site.person("ana").await);
    let email = |email: &str| UserEdit { email: Some(email.into()), ..UserEdit::default() };
    let (_, mistyped) = store.invite(ACME, ana, email("typo@example.com")).await.unwrap();
    let (id, _) = site.person("typo").await;
    site.commit(ana, Command::UpdateUser { id, seen: None, edit: email("dee@example.com") }).await.unwrap();
    assert_eq!(refusal(store.link(&mistyped.token).await), Some(NotFound));

    let token = store.issue_link(ACME, ana, id, SetPassword).await.unwrap().token;
    let link = store.link(&token).await.unwrap();
    assert_eq!(refusal(store.redeem(&link, Some("short")).await), Some(Invalid));
    store.redeem(&link, Some(PASSWORD)).await.unwrap();
    assert_eq!(site.acme().await.user(id).unwrap().status(), Status::Active);
    assert_eq!(site.audit().await[..4], ["link.redeem", "link.issue", "user.update", "user.invite"]);
}
