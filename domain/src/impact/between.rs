//! Who gains and who loses what between two states of an organization.

use std::sync::Arc;

use jiff::Timestamp;

use crate::catalog::PermissionId;
use crate::decision::Evaluator;
use crate::organization::Organization;
use crate::text::fold;
use crate::user::User;

#[derive(Debug, Clone)]
pub struct PersonalImpact {
    pub user: Arc<User>,
    pub gained: Vec<PermissionId>,
    pub lost: Vec<PermissionId>,
}

/// Everyone for whom a permission's reach differs, by name.
pub fn between(before: &Organization, after: &Organization, now: Timestamp) -> Vec<PersonalImpact> {
    let of_user = |user: &Arc<User>| {
        let (earlier, later) =
            (Evaluator::new(before, user, now), Evaluator::new(after, after.user(user.id)?, now));
        let (mut gained, mut lost) = (Vec::new(), Vec::new());
        for permission in before.catalog().permissions() {
            match later.reach_with_tags(permission).cmp(&earlier.reach_with_tags(permission)) {
                std::cmp::Ordering::Greater => gained.push(permission.id),
                std::cmp::Ordering::Less => lost.push(permission.id),
                std::cmp::Ordering::Equal => {}
            }
        }
        (gained.len() + lost.len() > 0).then(|| PersonalImpact { user: user.clone(), gained, lost })
    };
    let mut impacts: Vec<PersonalImpact> = before.users().filter_map(of_user).collect();
    impacts.sort_by_cached_key(|impact| (fold(&impact.user.display_name()), impact.user.id));
    impacts
}
