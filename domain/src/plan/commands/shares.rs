//! Giving and taking single shares of a resource, which leaves everyone else's as they are.

use crate::command::ShareEdit;
use crate::decision::Target;
use crate::model::catalog::ResourceOperation;
use crate::model::change::ChangeTarget;
use crate::model::resource::{Holder, Resource, ResourceKey, Share};
use crate::plan::{Planned, Planner, done};
use crate::support::refusal::Refusal;
use crate::support::wording;

impl Planner<'_> {
    pub(crate) fn share(&mut self, key: &ResourceKey, edit: &ShareEdit) -> Planned {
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
            format!("On the {} {}, {}", kind.noun(), old.display_name(), wording::join_list(&deeds, 5));
        done(ChangeTarget::Resource(key.clone()), summary)
    }

    fn visible_holder(&self, holder: Holder) -> Result<String, String> {
        self.authority.name_of(&holder.into()).ok_or_else(|| self.authority.unknown_holder(holder))
    }
}
