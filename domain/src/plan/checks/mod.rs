//! The checks against escalation, takeover and lock-out.

pub(super) mod assigned_rights;
pub(super) mod comparison;
pub(super) mod escalation;
pub(super) mod exemptions;
pub(super) mod expiring_key;
pub(super) mod exposure;
pub(super) mod exposure_index;
pub(super) mod lockout;
pub(super) mod offers;
pub(super) mod role_access;
pub(super) mod stronger_users;
pub(super) mod user_guards;
