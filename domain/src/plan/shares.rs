//! Giving and taking single shares of a resource, which leaves everyone else's as they are.

use super::{Planned, Planner, Subject, done};
use crate::catalog::ResourceOperation;
use crate::command::ShareEdit;
use crate::decision::Target;
use crate::refusal::Refusal;
use crate::resource::{Holder, Resource, ResourceKey, Share};
use crate::text;

impl Planner<'_> {
    pub(super) fn share(&mut self, key: &ResourceKey, edit: &ShareEdit) -> Planned {
        let (kind, old) = self.visible_resource(key)?;
        let target = Target::resource(&self.org, kind, &old);
        self.authority.require_on_resource(ResourceOperation::Share, &target, "")?;
        let invalid = |field: &'static str| move |why: String| Refusal::invalid(field, why);
        let mut deeds = Vec::new();
        let mut shares = old.shares.clone();
        for (holder, api_id) in &edit.remove {
            let role = self.known_role(api_id).map_err(invalid("remove"))?;
            let name = self.visible_holder(*holder).map_err(invalid("remove"))?;
            shares.retain(|share| share.holder != *holder || share.assignment.role != role.id);
            deeds.push(format!("took {} from {name}", role.name));
        }
        for added in self.valid_shares(kind, &edit.add).map_err(invalid("add"))? {
            let name = self.visible_holder(added.holder).map_err(invalid("add"))?;
            if !added.assignment.holds_at(self.now) {
                return Err(Refusal::invalid(
                    "add",
                    "Its end date has passed. To end a share now, remove it.",
                ));
            }
            let role = self.org.role(&added.assignment.role).map_or("", |role| &role.name);
            deeds.push(format!("gave {role} to {name}"));
            // Its end date replaces that of the same share, also where it is sooner.
            shares.retain(|share| {
                share.holder != added.holder || share.assignment.role != added.assignment.role
            });
            shares.push(added);
        }
        self.save_resource(Resource { shares: Share::merged(shares), ..Resource::clone(&old) })?;
        let summary =
            format!("On the {} {}, {}", kind.noun(), old.display_name(), text::enumerate(&deeds, 5));
        done(Subject::Resource(key.clone()), summary)
    }

    fn visible_holder(&self, holder: Holder) -> Result<String, String> {
        self.authority.name_of(&holder.into()).ok_or_else(|| self.authority.unknown_holder(holder))
    }
}
