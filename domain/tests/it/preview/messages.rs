//! A preview's findings are typed messages, which a program can read without parsing English.

use rolewright_domain::Command;
use serde_json::json;

use crate::world::{STAFF, World, roles};

#[test]
fn a_finding_has_a_code_and_its_people_and_permissions_as_arguments() {
    let world = World::helpdesk(
        r#"roles = [{ api_id = "noter", name = "Noter", permissions = ["note:create"] }]
           users = [{ email = "ana", roles = ["office"] }, { email = "ben", roles = ["noter"] }]"#,
    );
    let label = &world.org.catalog().permission_named("note:create").unwrap().label;
    let command = Command::UpdateUser { id: world.id("ben"), seen: None, edit: roles(&[]) };
    world.preview(STAFF, command, |preview| {
        let headline = json!({"code": "preview.people_affected", "arguments": {"people": 1}});
        assert_eq!(json!(preview.impact.headline_message()), headline);

        let message = &preview.impact.messages(&preview.reader)[0];
        let arguments = json!({"people": 1, "permissions": {"items": [label], "total": 1}, "records": null});
        assert_eq!(
            json!(message)["arguments"]["change"],
            json!({"code": "finding.loses", "arguments": arguments})
        );
        assert_eq!(message.to_string(), format!("1 person loses {label}."));
    });
}

#[test]
fn a_warning_has_a_code() {
    let world = World::helpdesk(r#"groups = [{ name = "Desk" }]"#);
    world.preview(STAFF, Command::DeleteGroup { id: world.group("Desk"), seen: None }, |preview| {
        assert_eq!(preview.impact.warnings[0].message.code(), "undo.permanent");
    });
}
