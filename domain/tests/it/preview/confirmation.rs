//! Every command is previewed and confirmed in the same way, including an import and a switch.

use rolewright_domain::command::GroupEdit;
use rolewright_domain::files::users_csv::{Import, Table};
use rolewright_domain::impact::never_stop;
use rolewright_domain::legacy_migration::{Report, Step};
use rolewright_domain::preview::{ImportPreview, Preview, is_stale};
use rolewright_domain::{Command, RefusalKind};

use crate::world::{Refused, STAFF, World, roles};

impl World {
    /// Previews a command for its author, without committing it.
    pub fn preview<T>(&self, actor: &str, command: Command, view: impl FnOnce(Preview<'_>) -> T) -> T {
        let plan = self.clone().run(actor, command.clone()).unwrap();
        let Ok(preview) = Preview::for_author(self.acting(actor), &command, &plan, self.now, &never_stop);
        view(preview)
    }

    fn fingerprint(&self, command: &Command) -> String {
        self.preview(STAFF, command.clone(), |preview| preview.fingerprint)
    }
}

fn world() -> World {
    World::helpdesk(r#"users = [{ email = "ana", roles = ["office"] }, { email = "ben" }]"#)
}

fn import(text: &str) -> Import {
    Import::new(Table::parse(text).unwrap())
}

#[test]
fn a_confirmed_command_is_refused_once_its_preview_is_out_of_date() {
    let world = world();
    let edit = Command::UpdateUser { id: world.id("ben"), seen: None, edit: roles(&["agent"]) };
    for command in [edit, import("email,roles\nben@example.com,agent").into()] {
        let confirmed = command.clone().confirmed_by(world.fingerprint(&command));
        let mut unrelated = world.clone();
        let group = GroupEdit { name: Some("Desk".into()), ..GroupEdit::default() };
        unrelated.run(STAFF, Command::CreateGroup(group)).unwrap();
        assert_eq!(unrelated.run(STAFF, confirmed.clone()).unwrap().changes.len(), 1);

        let mut changed = world.clone();
        changed.edit_user(STAFF, "ben", roles(&["office"])).unwrap();
        let refusal = changed.run(STAFF, confirmed.clone()).unwrap_err();
        assert!(refusal.kind == RefusalKind::Conflict && is_stale(&refusal), "{refusal}");

        // The command's own refusal comes first, and is not mistaken for an outdated preview.
        assert!(!is_stale(&world.clone().run("ben", confirmed).unwrap_err()));
    }
}

#[test]
fn the_fingerprint_of_an_import_covers_edits_that_change_no_access() {
    let mut world = world();
    let [bo, bea] = ["Bo", "Bea"].map(|name| import(&format!("email,first_name\nben@example.com,{name}")));
    let shown = world.fingerprint(&bo.into());
    world
        .run(STAFF, Command::from(bea).confirmed_by(shown))
        .refused(RefusalKind::Conflict, "The import would");
}

#[test]
fn an_import_inside_previewed_is_checked_against_its_impact_alone() {
    let mut world = world();
    let command = Command::from(import("email,roles\nben@example.com,agent"));
    let fingerprint = world.preview(STAFF, command.clone(), |preview| preview.impact.fingerprint());
    world.run(STAFF, Command::Previewed { fingerprint, command: Box::new(command) }).unwrap();
}

#[test]
#[allow(deprecated)]
fn the_released_preview_of_an_import_has_the_same_fingerprint() {
    let (world, import) = (world(), import("email,roles\nben@example.com,agent\nnew@example.com,"));
    world.preview(STAFF, import.clone().into(), |preview| {
        let (after, changes) = (&preview.plan.after, &preview.plan.changes);
        let released = ImportPreview::of(&import.table, &preview.reader, after, changes, world.now);
        assert_eq!((released.fingerprint, released.rows.len()), (preview.fingerprint, 2));
    });
}

#[test]
fn the_report_on_a_switch_is_a_view_of_its_preview() {
    let (world, command) = (World::bakery("[legacy]"), Step::Switch.command(None));
    let plan = world.clone().run(STAFF, command.clone()).unwrap();
    let Ok(preview) = Preview::for_reader(world.acting("admin"), &command, &plan, world.now, &never_stop);
    assert_eq!(preview.fingerprint, world.fingerprint(&command));
    let people = preview.impact.people();
    let report = Report::from_preview(preview);
    assert_eq!((report.revision, report.people_affected()), (world.org.revision, people));
}
