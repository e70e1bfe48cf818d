//! Passwords, sessions, links, keys and staff.

use std::sync::{Arc, Mutex};

use async_trait::async_trait;
use domain::RefusalKind::{Conflict, Forbidden, Invalid, NotFound};
use domain::authority::keys::KeyKind;
use domain::command::UserEdit;
use domain::model::user::{Status, UserId};
use domain::{Command, OrganizationId};
use futures_util::FutureExt;
use futures_util::future::{BoxFuture, OptionFuture};
use rolewright_store::audit::{Filter, Log};
use rolewright_store::identity::links::Purpose::{SetPassword, SignIn};
use rolewright_store::identity::sessions::{IDLE_SECONDS, LIFETIME_SECONDS};
use rolewright_store::{Account, Author, Error, Store};
use tokio::task::unconstrained;
use tower_sessions::session::{Id, Record};
use tower_sessions::{Session, SessionStore, session_store};

use crate::test_store::*;

const PASSWORD: &str = "a long enough password";

on_both_engines!(
    sign_in_offers_each_match_and_throttles_guessing,
    a_change_during_a_sign_in_leaves_no_session,
    a_sign_in_is_refused_when_the_queue_is_full,
    sessions_get_a_new_id_and_expire,
    ended_sessions_are_not_revived,
    a_link_stops_working_once_used_or_expired_or_its_issuer_is_demoted,
    an_invitation_survives_a_weak_password_but_not_a_new_email,
    revoked_expired_and_disabled_keys_stop_working_on_every_server,
    revoking_a_key_deletes_exactly_the_dependents_that_were_predicted,
    one_hash_can_set_several_passwords,
    disabling_staff_revokes_their_keys_and_spares_the_last_member,
);

async fn with_password(test: &TestStore, organization: OrganizationId, user: UserId) -> Account {
    let issued = test.store.identity().issue_link(organization, CLI, user, SetPassword).await.unwrap();
    test.store
        .identity()
        .redeem_link(&test.store.identity().link(&issued.token).await.unwrap(), Some(PASSWORD))
        .await
        .unwrap()
}

async fn sign_in(test: &TestStore, account: Account) -> Session {
    let session = Session::new(None, Arc::new(test.store.clone()), None);
    session.save().await.unwrap();
    let known_beforehand = session.id();
    test.store.identity().sign_in(&session, account).await.unwrap();
    session.save().await.unwrap();
    assert_ne!(session.id(), known_beforehand);
    session
}

/// Whether a new request with the session's cookie is signed in.
async fn is_live(test: &TestStore, session: &Session) -> bool {
    let request = Session::new(session.id(), Arc::new(test.store.clone()), None);
    test.store.identity().signed_in(&request).await.unwrap().is_some() && request.save().await.is_ok()
}

async fn sign_in_offers_each_match_and_throttles_guessing(test: TestStore) {
    let mut accounts = Vec::new();
    for org in [test.acme().await, test.create_organization("other").await] {
        accounts.push(with_password(&test, org.id(), org.user_by_email("cy@example.com").unwrap().id).await);
    }
    for email in ["nobody@example.com", "cy@example.com"] {
        for _ in 0..10 {
            assert_eq!(test.store.identity().verify_password(email, "wrong", None).await.unwrap(), []);
        }
        assert!(matches!(
            test.store.identity().verify_password(email, PASSWORD, None).await,
            Err(Error::Throttled { .. })
        ));
    }
    test.advance_clock(15 * 60);
    let proofs = test.store.identity().verify_password("CY@example.com", PASSWORD, None).await.unwrap();
    assert_eq!(Vec::from_iter(proofs.iter().map(|proof| proof.account)), accounts);
}

/// A session store that runs a future after a sign-in has been checked, and before its session is stored.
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

async fn a_change_during_a_sign_in_leaves_no_session(test: TestStore) {
    let id = test.user("cy").await.0;
    for is_disabled in [false, true] {
        let (cy, store) = (with_password(&test, ACME, id).await, test.store.clone());
        let proof =
            store.identity().verify_password("cy@example.com", PASSWORD, None).await.unwrap().remove(0);
        let early = Session::new(None, Arc::new(store.clone()), None);
        store.identity().sign_in_with_password(&early, &proof).await.unwrap();
        assert!(is_live(&test, &early).await);

        let change = async move {
            match is_disabled {
                true => drop(store.commit(ACME, CLI, &disable(id, true)).await.unwrap()),
                false => store
                    .identity()
                    .change_password(Author::Account(cy), cy, PASSWORD, "another long password")
                    .await
                    .unwrap(),
            }
        };
        let interrupting = Interrupting(test.store.clone(), Some(change.boxed()).into());
        let late = Session::new(None, Arc::new(interrupting), None);
        assert_eq!(refusal(test.store.identity().sign_in_with_password(&late, &proof).await), Some(Invalid));
        assert!(!is_live(&test, &early).await && !is_live(&test, &late).await);
    }
}

async fn a_sign_in_is_refused_when_the_queue_is_full(test: TestStore) {
    let sign_in =
        |_| Box::pin(unconstrained(test.store.identity().verify_password("cy@example.com", "wrong", None)));
    let mut crowd = Vec::from_iter((0..300).map(sign_in));
    let answers = Vec::from_iter(crowd.iter_mut().map(FutureExt::now_or_never));
    assert!(answers[..64].iter().all(Option::is_none));
    assert!(matches!(answers[299], Some(Err(Error::Busy))));
}

async fn sessions_get_a_new_id_and_expire(test: TestStore) {
    let cy = Account::User(ACME, test.user("cy").await.0);
    let (idle, busy) = (sign_in(&test, cy).await, sign_in(&test, cy).await);
    for elapsed in (3600..=LIFETIME_SECONDS).step_by(3600) {
        test.advance_clock(3600);
        assert_eq!(is_live(&test, &busy).await, elapsed < LIFETIME_SECONDS);
        assert!(elapsed < IDLE_SECONDS || !is_live(&test, &idle).await);
    }
}

async fn ended_sessions_are_not_revived(test: TestStore) {
    let (id, _) = test.user("cy").await;
    let cy = with_password(&test, ACME, id).await;
    let session = sign_in(&test, cy).await;
    test.commit(CLI, disable(id, true)).await.unwrap();
    assert_eq!(refusal(test.store.identity().sign_in(&session, cy).await), Some(Forbidden));
    test.commit(CLI, disable(id, false)).await.unwrap();
    session.save().await.unwrap();
    assert!(!is_live(&test, &session).await);

    let session = sign_in(&test, cy).await;
    test.store
        .identity()
        .change_password(Author::Account(cy), cy, PASSWORD, "another long password")
        .await
        .unwrap();
    assert!(!is_live(&test, &session).await);
}

async fn a_link_stops_working_once_used_or_expired_or_its_issuer_is_demoted(test: TestStore) {
    let ((ana, as_ana), (cy, _)) = (test.user("ana").await, test.user("cy").await);
    let (store, other) = (&test.store, test.another_server().await);
    let issue = async || store.identity().issue_link(ACME, as_ana, cy, SignIn).await.unwrap().token;
    let link = store.identity().link(&issue().await).await.unwrap();
    let (first, second) =
        tokio::join!(store.identity().redeem_link(&link, None), other.identity().redeem_link(&link, None));
    assert_ne!(first.is_ok(), second.is_ok());

    let token = issue().await;
    test.advance_clock(10 * 60);
    assert_eq!(refusal(store.identity().link(&token).await), Some(NotFound));

    let link = store.identity().link(&issue().await).await.unwrap();
    test.commit(CLI, set_base_role(ana, "GROUP_MANAGER")).await.unwrap();
    assert_eq!(refusal(store.identity().redeem_link(&link, None).await), Some(NotFound));
}

async fn revoked_expired_and_disabled_keys_stop_working_on_every_server(test: TestStore) {
    let ((ana, author), other) = (test.user("ana").await, test.another_server().await);
    let create = async |until| {
        test.store.identity().create_key(author, KeyKind::User(ACME, ana), "Script", until).await.unwrap()
    };
    let soon = test.store.now() + jiff::SignedDuration::from_hours(1);
    let keys = [create(None).await, create(Some(soon)).await, create(None).await];
    let live = async || {
        other.snapshots().poll_changes().await.unwrap();
        let mut live = 0;
        for (_, token) in &keys {
            live += other.identity().authenticate_key(token).await.unwrap().iter().count();
        }
        live
    };
    assert_eq!(live().await, 3);
    test.store.identity().revoke_key(author, keys[0].0.id).await.unwrap();
    assert_eq!(live().await, 2);
    test.advance_clock(3600);
    assert_eq!(live().await, 1);
    test.commit(CLI, disable(ana, true)).await.unwrap();
    assert_eq!(live().await, 0);
}

async fn disabling_staff_revokes_their_keys_and_spares_the_last_member(test: TestStore) {
    let store = &test.store;
    let link = store
        .identity()
        .link(&store.identity().first_staff_link().await.unwrap().unwrap().token)
        .await
        .unwrap();
    let first = store.identity().create_first_staff(&link, "sue@example.com", "Sue", PASSWORD).await.unwrap();
    let (Account::Staff(id), sue) = (first, Author::Account(first)) else { panic!() };
    assert!(store.identity().first_staff_link().await.unwrap().is_none());
    let (_, token) = store.identity().create_key(sue, KeyKind::Staff, "Script", None).await.unwrap();
    let (_, invitation) = store.identity().invite_staff(sue, "tom@example.com", "Tom").await.unwrap();
    assert_eq!(refusal(store.identity().set_staff_disabled(CLI, id, true).await), Some(Conflict));

    store
        .identity()
        .redeem_link(&store.identity().link(&invitation.token).await.unwrap(), Some(PASSWORD))
        .await
        .unwrap();
    assert_eq!(store.identity().set_staff_disabled(CLI, id, true).await.unwrap().status, Status::Disabled);
    assert_eq!(store.identity().authenticate_key(&token).await.unwrap(), None);
    assert_eq!(refusal(store.identity().invite_staff(sue, "x@example.com", "X").await), Some(Forbidden));
    let newest =
        store.audit().entries(&Log::of_staff(CLI).unwrap(), &Filter::default(), 1, 2).await.unwrap().items;
    let newest = Vec::from_iter(newest.iter().map(|entry| (entry.action.as_str(), entry.refused)));
    assert_eq!(newest, [("staff.invite", true), ("staff.disable", false)]);
}

async fn an_invitation_survives_a_weak_password_but_not_a_new_email(test: TestStore) {
    let (store, (_, ana)) = (&test.store, test.user("ana").await);
    let email = |email: &str| UserEdit { email: Some(email.into()), ..UserEdit::default() };
    let (_, mistyped) = store.identity().invite(ACME, ana, email("typo@example.com")).await.unwrap();
    let (id, _) = test.user("typo").await;
    test.commit(ana, Command::UpdateUser { id, seen: None, edit: email("dee@example.com") }).await.unwrap();
    assert_eq!(refusal(store.identity().link(&mistyped.token).await), Some(NotFound));

    let token = store.identity().issue_link(ACME, ana, id, SetPassword).await.unwrap().token;
    let link = store.identity().link(&token).await.unwrap();
    assert_eq!(refusal(store.identity().redeem_link(&link, Some("short")).await), Some(Invalid));
    store.identity().redeem_link(&link, Some(PASSWORD)).await.unwrap();
    assert_eq!(test.acme().await.user(id).unwrap().status(), Status::Active);
    assert_eq!(test.audit_actions().await[..4], ["link.redeem", "link.issue", "user.update", "user.invite"]);
}

async fn revoking_a_key_deletes_exactly_the_dependents_that_were_predicted(test: TestStore) {
    let identity = test.store.identity();
    let make = async |author, kind, name| identity.create_key(author, kind, name, None).await.unwrap().0;
    let root = make(CLI, KeyKind::Staff, "Root").await;
    let old = make(Author::StaffKey(root.id), KeyKind::Staff, "Old").await;
    let new = make(Author::StaffKey(old.id), KeyKind::Staff, "New").await;
    let sibling = make(Author::StaffKey(old.id), KeyKind::Staff, "Sibling").await;
    let nested = make(Author::StaffKey(sibling.id), KeyKind::Staff, "Nested").await;
    let decisions = make(Author::StaffKey(nested.id), KeyKind::Decisions(Some(ACME)), "Decisions").await;

    let before = identity.all_keys(CLI).await.unwrap();
    let (_, revoked) = identity.revoke_key(Author::StaffKey(new.id), old.id).await.unwrap();
    assert_eq!(Vec::from_iter(&revoked), old.dependents(&before, Some(new.id)));
    assert_eq!(revoked, [sibling, nested]);
    let left =
        Vec::from_iter(identity.all_keys(CLI).await.unwrap().iter().map(|key| (key.id, key.made_with)));
    assert_eq!(left, [(root.id, None), (new.id, Some(root.id)), (decisions.id, None)]);
}

async fn one_hash_can_set_several_passwords(test: TestStore) {
    let identity = test.store.identity();
    assert_eq!(refusal(identity.hash_password("short").await), Some(Invalid));
    let hash = identity.hash_password(PASSWORD).await.unwrap();
    for name in ["ana", "cy"] {
        let id = test.user(name).await.0;
        let redeem = async |purpose| {
            let issued = identity.issue_link(ACME, CLI, id, purpose).await.unwrap();
            identity.redeem_link_with_hash(&identity.link(&issued.token).await.unwrap(), Some(&hash)).await
        };
        assert_eq!(refusal(redeem(SignIn).await), Some(NotFound));
        let account = redeem(SetPassword).await.unwrap();
        let verified =
            identity.verify_password(&format!("{name}@example.com"), PASSWORD, None).await.unwrap();
        assert_eq!(verified[0].account, account);
    }
}
