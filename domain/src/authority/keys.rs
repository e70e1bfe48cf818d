//! The rules for API keys: their kinds and lifetimes, and which keys end when another is revoked.
//!
//! A key holds no permissions of its own; it only says whom it acts as. A key or a session remembers the key
//! that it was made with, its *maker*, and ends when that key does. Otherwise a leaked key could outlast its
//! revocation by making another.
//!
//! Making or revoking a key of an organization is a command, which the planner checks like any other. The
//! further limits on a key with an expiry are those of `ExpiringKey`.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Actor, Authority};
use crate::model::settings::OrganizationId;
use crate::model::user::UserId;
use crate::organization::Organization;
use crate::support::message::{Noun, StoreMessage};
use crate::support::refusal::{Problems, Refusal};
use crate::support::validate;

/// The id of an API key. Ids only increase, so a key's id is higher than its maker's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct KeyId(pub i64);

/// Whom a key acts as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeyKind {
    /// Acts as this user, with whatever access they have at the time.
    User(OrganizationId, UserId),
    /// Acts for the vendor, in every organization.
    Staff,
    /// May only ask for decisions: about one organization, or about any.
    Decisions(Option<OrganizationId>),
}

impl KeyKind {
    /// Its name in the database and in the API.
    pub fn name(self) -> &'static str {
        match self {
            Self::User(..) => "user",
            Self::Staff => "staff",
            Self::Decisions(_) => "decisions",
        }
    }

    /// The one organization that the key is limited to, if it is.
    pub fn organization(self) -> Option<OrganizationId> {
        match self {
            Self::User(organization, _) => Some(organization),
            Self::Staff => None,
            Self::Decisions(organization) => organization,
        }
    }

    pub fn user(self) -> Option<UserId> {
        if let Self::User(_, user) = self { Some(user) } else { None }
    }

    /// The user that the key acts as in a management request, or `None` for the vendor. A decision key is
    /// refused.
    pub fn manages_as(self) -> Result<Option<(OrganizationId, UserId)>, Refusal> {
        match self {
            Self::User(organization, user) => Ok(Some((organization, user))),
            Self::Staff => Ok(None),
            Self::Decisions(_) => Err(Refusal::forbidden("", StoreMessage::DecisionKeyOnly)),
        }
    }
}

/// An API key, without its token.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Key {
    pub id: KeyId,
    pub name: String,
    pub kind: KeyKind,
    pub created_at: Timestamp,
    pub expires_at: Option<Timestamp>,
    /// Accurate to a minute.
    pub last_used_at: Option<Timestamp>,
    /// The key that this one was made with, directly or in a session that it opened.
    pub made_with: Option<KeyId>,
}

/// What becomes of a key when its maker is revoked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Revoked,
    /// It keeps working, and from then on has this maker.
    Kept {
        made_with: Option<KeyId>,
    },
}

impl Key {
    pub fn is_expired(&self, now: Timestamp) -> bool {
        self.expires_at.is_some_and(|expires_at| expires_at <= now)
    }

    /// Refuses a user of `home` any key of another organization or of the vendor, as if it did not exist.
    /// `home` is `None` for the vendor, who sees every key.
    pub fn check_visible_from(&self, home: Option<OrganizationId>) -> Result<(), Refusal> {
        if home.is_none() || self.kind.organization() == home {
            Ok(())
        } else {
            Err(Refusal::no_such(Noun::Key))
        }
    }

    /// What becomes of this key when `maker` ends, in a request to revoke the key `target` that was made with
    /// the key `revoker`. `maker` is either `target` or a key that ends with it.
    ///
    /// A key is revoked with its maker, with two exceptions:
    ///
    /// - A decision key is kept. It can change nothing, and the application that uses it must not stop
    ///   because the staff member who set it up has left.
    /// - A rotation: a program makes a new key of the same kind, and revokes the old one with either of the
    ///   two. The new key takes the old one's place in the chain.
    pub fn fate(&self, maker: &Self, target: KeyId, revoker: Option<KeyId>) -> Fate {
        let is_rotation = maker.id == target
            && self.kind == maker.kind
            && revoker.is_some_and(|revoker| revoker == self.id || revoker == maker.id);
        match self.kind {
            KeyKind::Decisions(_) => Fate::Kept { made_with: None },
            _ if is_rotation => Fate::Kept { made_with: maker.made_with },
            _ => Fate::Revoked,
        }
    }

    /// Those of `keys` that would end, at any depth, if this key were revoked with the key `revoker`. `keys`
    /// must be oldest first, so that each comes after its maker.
    pub fn dependents<'k>(&self, keys: &'k [Self], revoker: Option<KeyId>) -> Vec<&'k Self> {
        let (mut ending, mut dependents) = (BTreeMap::from([(self.id.0, self)]), Vec::new());
        for key in keys {
            let maker = key.made_with.and_then(|id| ending.get(&id.0));
            if maker.is_some_and(|maker| key.fate(maker, self.id, revoker) == Fate::Revoked) {
                ending.insert(key.id.0, key);
                dependents.push(key);
            }
        }
        dependents
    }
}

/// A key, then its maker, then that key's maker, and so on. It is never empty.
#[derive(Debug, Clone)]
pub struct KeyChain(Vec<Key>);

impl KeyChain {
    /// Returns `None` unless the last of `keys` has no maker: a chain with a key missing has been revoked.
    pub fn new(keys: Vec<Key>) -> Option<Self> {
        keys.last().is_some_and(|root| root.made_with.is_none()).then_some(Self(keys))
    }

    /// The key that the chain starts with.
    pub fn key(&self) -> &Key {
        &self.0[0]
    }

    /// The users that the keys act as.
    pub fn holders(&self) -> Vec<UserId> {
        let mut holders = Vec::from_iter(self.0.iter().filter_map(|key| key.kind.user()));
        holders.dedup();
        holders
    }

    /// Whether the key has not expired and, if `organization` is given, all its holders are enabled there. A
    /// key never expires later than its maker, so only its own expiry is checked.
    pub fn is_live(&self, now: Timestamp, organization: Option<&Organization>) -> bool {
        !self.key().is_expired(now) && organization.is_none_or(|it| are_enabled(it, &self.holders()))
    }
}

/// Whether each of `holders` exists and is enabled. A key works only while that is true of its chain's
/// holders.
pub fn are_enabled(organization: &Organization, holders: &[UserId]) -> bool {
    holders.iter().all(|&id| organization.user(id).is_some_and(|user| !user.disabled))
}

/// The refusal for a request whose account or key has ended since it was authenticated.
pub fn inactive() -> Refusal {
    Refusal::forbidden("", StoreMessage::AuthorInactive)
}

/// Validates the name and expiry of a new key, and returns the name as it is to be stored.
pub fn check_name_and_expiry(
    name: &str,
    expires_at: Option<Timestamp>,
    now: Timestamp,
) -> Result<String, Refusal> {
    let mut problems = Problems::default();
    let name = problems.ok_or_add("name", validate::name(name)).unwrap_or_default();
    if expires_at.is_some_and(|expires_at| expires_at <= now) {
        problems.add("expires_at", StoreMessage::KeyExpiryInPast);
    }
    problems.finish().map(|()| name)
}

/// The maker of a new key of this `kind`, when `actor` makes it through `acting_key`. A key that staff make
/// for a user belongs to that user, and does not depend on the staff key.
pub fn maker_of_new_key(kind: KeyKind, actor: Actor, acting_key: Option<KeyId>) -> Option<KeyId> {
    acting_key.filter(|_| actor != Actor::Vendor || kind.user().is_none())
}

/// The maker of a session that is opened with a link, which `issuer` made through `acting_key`. As with keys,
/// a session that staff open for a user has none.
pub fn maker_of_session(issuer: Actor, acting_key: Option<KeyId>) -> Option<KeyId> {
    acting_key.filter(|_| issuer != Actor::Vendor)
}

impl Authority<'_> {
    /// Whether they may revoke a key of this `kind` in their organization. Only the vendor revokes a decision
    /// key.
    pub fn may_revoke_key(&self, kind: KeyKind) -> bool {
        self.may_revoke_key_of(kind.user()) && (self.is_vendor() || kind.user().is_some())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::refusal::RefusalKind;

    const ACME: OrganizationId = OrganizationId(1);

    fn at(seconds: i64) -> Timestamp {
        Timestamp::from_second(seconds).unwrap()
    }

    fn user(number: u8) -> UserId {
        format!("{number:016x}").parse().unwrap()
    }

    fn of_user(number: u8) -> KeyKind {
        KeyKind::User(ACME, user(number))
    }

    fn key(id: i64, kind: KeyKind, made_with: Option<i64>) -> Key {
        Key {
            id: KeyId(id),
            name: format!("Key {id}"),
            kind,
            created_at: at(0),
            expires_at: None,
            last_used_at: None,
            made_with: made_with.map(KeyId),
        }
    }

    /// The ids of the keys that end when the first of `keys` is revoked.
    fn ending(keys: &[Key], revoker: Option<i64>) -> Vec<i64> {
        keys[0].dependents(keys, revoker.map(KeyId)).iter().map(|key| key.id.0).collect()
    }

    #[test]
    fn revoking_a_key_ends_the_keys_made_with_it_at_any_depth() {
        let keys = [
            key(1, of_user(1), None),
            key(2, of_user(1), Some(1)),
            key(3, of_user(2), Some(2)),
            key(4, of_user(1), None),
        ];
        assert_eq!(ending(&keys, None), [2, 3]);
        assert_eq!(ending(&keys, Some(4)), [2, 3]);
    }

    #[test]
    fn a_decision_key_survives_its_maker() {
        let (maker, decisions) = (key(2, KeyKind::Staff, Some(1)), key(3, KeyKind::Decisions(None), Some(2)));
        for (target, revoker) in [(2, None), (2, Some(KeyId(2))), (1, None)] {
            assert_eq!(decisions.fate(&maker, KeyId(target), revoker), Fate::Kept { made_with: None });
        }
    }

    #[test]
    fn a_rotated_key_takes_the_place_of_the_old_one() {
        for kind in [KeyKind::Staff, of_user(1)] {
            let (old, new) = (key(2, kind, Some(1)), key(3, kind, Some(2)));
            for revoker in [old.id, new.id] {
                assert_eq!(new.fate(&old, old.id, Some(revoker)), Fate::Kept { made_with: Some(KeyId(1)) });
            }
        }
    }

    #[test]
    fn a_rotation_keeps_only_a_direct_successor_for_the_same_user() {
        let keys = [
            key(1, of_user(1), None),
            key(2, of_user(1), Some(1)),
            key(3, of_user(1), Some(1)),
            key(4, of_user(2), Some(1)),
            key(5, of_user(1), Some(3)),
        ];
        assert_eq!(ending(&keys, Some(1)), [4]);
        assert_eq!(ending(&keys, Some(2)), [3, 4, 5]);
        assert_eq!(ending(&keys, Some(4)), [2, 3, 4, 5]);
        assert_eq!(ending(&keys, Some(5)), [2, 3, 4, 5]);
    }

    #[test]
    fn a_chain_with_a_missing_maker_is_revoked() {
        assert!(KeyChain::new(Vec::new()).is_none());
        assert!(KeyChain::new(vec![key(2, of_user(1), Some(1))]).is_none());
        let whole = vec![key(3, of_user(2), Some(2)), key(2, of_user(1), Some(1)), key(1, of_user(1), None)];
        assert_eq!(KeyChain::new(whole).unwrap().holders(), [user(2), user(1)]);
    }

    #[test]
    fn a_key_ends_at_the_second_of_its_expiry() {
        let chain =
            KeyChain::new(vec![Key { expires_at: Some(at(60)), ..key(1, KeyKind::Staff, None) }]).unwrap();
        assert!(chain.is_live(at(59), None));
        assert!(!chain.is_live(at(60), None));
    }

    #[test]
    fn a_new_key_needs_a_name_and_an_expiry_in_the_future() {
        assert_eq!(check_name_and_expiry(" Sync ", Some(at(61)), at(60)).unwrap(), "Sync");
        assert!(check_name_and_expiry("Sync", None, at(60)).is_ok());
        let refusal = check_name_and_expiry("", Some(at(60)), at(60)).unwrap_err();
        assert_eq!(
            Vec::from_iter(refusal.problems.iter().map(|problem| &problem.field)),
            ["name", "expires_at"]
        );
    }

    #[test]
    fn what_staff_make_for_a_user_does_not_depend_on_their_key() {
        let (acting, ana) = (Some(KeyId(1)), Actor::User(user(1)));
        assert_eq!(maker_of_new_key(of_user(1), Actor::Vendor, acting), None);
        assert_eq!(maker_of_new_key(KeyKind::Staff, Actor::Vendor, acting), acting);
        assert_eq!(maker_of_new_key(of_user(1), ana, acting), acting);
        assert_eq!(maker_of_session(Actor::Vendor, acting), None);
        assert_eq!(maker_of_session(ana, acting), acting);
    }

    #[test]
    fn a_decision_key_manages_nothing() {
        assert_eq!(of_user(1).manages_as().unwrap(), Some((ACME, user(1))));
        assert_eq!(KeyKind::Staff.manages_as().unwrap(), None);
        assert_eq!(KeyKind::Decisions(Some(ACME)).manages_as().unwrap_err().kind, RefusalKind::Forbidden);
    }

    #[test]
    fn keys_outside_a_users_organization_are_not_found() {
        for kind in [KeyKind::Staff, KeyKind::Decisions(None), KeyKind::Decisions(Some(OrganizationId(2)))] {
            assert_eq!(
                key(1, kind, None).check_visible_from(Some(ACME)).unwrap_err().kind,
                RefusalKind::NotFound
            );
            assert!(key(1, kind, None).check_visible_from(None).is_ok());
        }
        assert!(key(1, of_user(1), None).check_visible_from(Some(ACME)).is_ok());
    }
}
