//! Look-alike emails and names identify the same record, and look-alike pairs that are already stored keep
//! working.

use std::sync::Arc;

use rolewright_domain::RefusalKind::{Conflict, Invalid};
use rolewright_domain::command::{GroupEdit, RoleEdit, UserEdit};
use rolewright_domain::decision::Target;
use rolewright_domain::decision::search::ResourceProperties;
use rolewright_domain::model::group::Group;
use rolewright_domain::model::role::RoleRecord;
use rolewright_domain::model::user::User;
use rolewright_domain::support::paging::Search;
use rolewright_domain::support::text::{clean, email_key, fold, name_key};
use rolewright_domain::support::validate;
use rolewright_domain::{Actor, Authority, Command};

use crate::world::*;

const DESK: &str = r#"
    roles = [
      { api_id = "lead", name = "Team lead", permissions = ["queue:view"], reach = { "queue:view" = "group" } },
      { api_id = "spare", name = "Spare" },
    ]
    groups = [{ name = "New York" }, { name = "Lima" }]
    users = [
      { email = "root", roles = ["admin"] },
      { email = "ana", roles = ["agent", "lead"], groups = ["New York"] },
      { email = "ben" },
      { email = "uta@bücher.example" },
    ]"#;

const LIKE_ANA: [&str; 13] = [
    "ana@example.com\u{200b}",
    "\u{202a}ana@example.com\u{202c}",
    "\u{2066}Ana@example.com\u{2069}",
    "a\u{200d}na@exam\u{ad}ple.com",
    "\u{feff}\u{a0}ana@example.com",
    "ana\u{3164}@example.com\u{fe0f}",
    "'ana@example.com'",
    "\"ana@example.com\"",
    "« ana@example.com »",
    "'ana@example.com",
    "\"ana\"@example.com",
    "ａｎａ＠example.com",
    "ana@example。com",
];
const LIKE_NEW_YORK: [&str; 6] = [
    "New\u{a0}York",
    "new  york",
    "New\u{2009}York\u{200e}",
    "\u{200b} New York",
    "Ｎew\u{3000}York",
    "New\u{2800}York",
];

fn email(address: &str) -> UserEdit {
    UserEdit { email: Some(address.into()), ..UserEdit::default() }
}

fn named(name: &str) -> GroupEdit {
    GroupEdit { name: Some(name.into()), ..GroupEdit::default() }
}

fn hints(world: &World, actor: Actor) -> Vec<&'static str> {
    let hints = Authority::new(&world.org, actor, world.now).unwrap().hints(world.now).unwrap();
    hints.iter().map(|hint| hint.name()).filter(|name| name.starts_with("look_alike")).collect()
}

/// An organization as an earlier release could have stored it: Ben, Lima and Spare have names that look like
/// those of Ana, New York and Team lead.
fn with_pairs() -> World {
    let mut world = World::helpdesk(DESK);
    let (user, group) = (world.user("ben").clone(), world.org.group_by_name("Lima").unwrap().clone());
    let role = RoleRecord::clone(world.org.role_by_api_id("spare").unwrap());
    world.org.put_user(Arc::new(User { email: LIKE_ANA[0].into(), ..user }));
    world.org.put_group(Arc::new(Group { name: LIKE_NEW_YORK[0].into(), ..Group::clone(&group) }));
    world.org.put_role(Arc::new(RoleRecord { name: "Team\u{a0}lead".into(), ..role }));
    world
}

#[test]
fn a_look_alike_email_names_the_same_user() {
    let ana = LIKE_ANA.map(|typed| (typed, "ana@example.com"));
    let uta = ["uta@xn--bcher-kva.example", "UTA@XN--BCHER-KVA.example", "uta@bu\u{308}cher.example"];
    for (typed, stored) in ana.into_iter().chain(uta.map(|typed| (typed, "uta@bücher.example"))) {
        let mut world = World::helpdesk(DESK);
        assert_eq!(world.org.user_named(typed).map(|user| user.email.as_str()), Some(stored), "{typed:?}");
        let staff = Authority::new(&world.org, Actor::Vendor, world.now).unwrap();
        assert!(
            staff.users(&Search::new(typed.trim_matches(['«', '»']))).iter().any(|it| it.email == stored),
            "{typed:?}"
        );
        world
            .run(STAFF, Command::CreateUser { edit: email(typed), invited: false })
            .refused(Conflict, "email");
        world.edit_user(STAFF, "ben", email(typed)).refused(Conflict, "email");
        let as_id = UserEdit { external_id: Some(Some(typed.into())), ..UserEdit::default() };
        world.edit_user(STAFF, "ben", as_id).refused(Conflict, "external_id");

        let cell = format!("\"{}\"", typed.replace('"', "\"\""));
        world.import(STAFF, &format!("email\n{stored}\n{cell}")).refused(Invalid, "is in row 2 too");
        let (mut by_file, mut file) = (world.clone(), world.org.export());
        let entry = file.users.iter_mut().find(|user| user.email == stored).unwrap();
        (entry.email, entry.external_id, entry.disabled) = (typed.into(), None, Some(true));
        by_file.apply_file(file, true).unwrap();
        world.import(STAFF, &format!("email,disabled\n{cell},true")).unwrap();
        for world in [world, by_file] {
            let user = world.user(stored);
            assert_eq!(
                (world.org.user_count(), user.disabled, fold(&user.email)),
                (4, true, stored.into()),
                "{typed:?}"
            );
        }
    }
}

#[test]
fn two_spellings_of_one_new_address_are_refused_as_duplicates() {
    let mut world = World::helpdesk(DESK);
    world
        .import(STAFF, "email\nli@münchen.example\nli@xn--mnchen-3ya.example")
        .refused(Invalid, "in row 2 too");
    let users = "users = [{ email = 'li@münchen.example' }, { email = 'li@xn--mnchen-3ya.example' }]";
    world.apply(users).refused(Invalid, "listed twice");
    world
        .apply("groups = [{ name = 'Le Mans' }, { name = 'Le\u{a0}Mans' }]")
        .refused(Invalid, "listed twice");
}

#[test]
fn a_look_alike_name_is_taken_and_names_the_same_group() {
    let mut world = World::helpdesk(DESK);
    for typed in LIKE_NEW_YORK {
        world.run(STAFF, Command::CreateGroup(named(typed))).refused(Conflict, "already a group");
        world.edit_group(STAFF, "Lima", named(typed)).refused(Conflict, "already a group");
        let mut imported = world.clone();
        imported.import(STAFF, &format!("email,groups\nben@example.com,{typed}")).unwrap();
        assert_eq!(imported.user("ben").groups, [world.group("New York")]);

        let described = ResourceProperties::new(&world.org, &[], &[typed.into()]);
        let target = Target::find(&world.org, "queue", "unstored", Some(&described));
        let permission = world.org.catalog().permission_named("queue:view").unwrap();
        assert!(world.org.allows(LIKE_ANA[1], permission, target.as_ref(), world.now), "{typed:?}");
    }
    for typed in ["Team\u{a0}lead", "team  LEAD", "Admin\u{200b}", "Oﬃce"] {
        world.create_role(STAFF, typed, RoleEdit::default()).refused(Conflict, "already a role");
    }
    world.create_role(STAFF, "\u{200b}\u{2060}", RoleEdit::default()).refused(Invalid, "Enter a name");
}

#[test]
fn a_name_that_looks_like_an_id_does_not_stand_in_for_it() {
    let mut world = World::helpdesk(DESK);
    let id = world.group("New York");
    let wide: String =
        id.to_string().chars().filter_map(|digit| char::from_u32(digit as u32 + 0xfee0)).collect();
    let lima = Group::clone(world.org.group_by_name("Lima").unwrap());
    world.org.put_group(Arc::new(Group { name: wide, ..lima }));
    assert_eq!(world.org.group_named(&id.to_string()).unwrap().id, id);
}

#[test]
fn stored_names_lose_invisible_characters_except_meaningful_joiners() {
    let needed = [
        "نامه\u{200c}ای",
        "क्\u{200d}ष",
        "क्\u{200c}ष",
        "ශ්\u{200d}රී",
        "👩🏽\u{200d}💻 Team",
        "❤\u{fe0f}\u{200d}🔥",
        "1\u{fe0f}\u{20e3}",
        "葛\u{e0100}",
        "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}",
        "Area m²",
    ];
    for name in needed {
        assert_eq!(validate::name(&format!("\u{200f}{name}\u{200b}")).as_deref(), Ok(name));
    }
    assert_eq!(clean(" Le\u{a0} \u{200d}Ma\u{200c}ns\u{fe0f}\u{e0067} "), "Le Mans");
    assert_eq!(clean("ا\u{200c}ب"), "اب", "an alef never joins the next letter");
    for (typed, stored) in [
        ("\u{202a}“Zoe@example.com”\u{202c}", "Zoe@example.com"),
        ("'t.hooft@example.com", "'t.hooft@example.com"),
        ("zoe@xn--bcher-kva.example", "zoe@xn--bcher-kva.example"),
    ] {
        assert_eq!(validate::email(typed).as_deref(), Ok(stored));
    }
    for (one, other) in [("نامه\u{200c}ای", "نامهای"), ("Maße", "Masse"), ("Équipe", "Equipe"), ("a b", "ab")]
    {
        assert_ne!(name_key(one), name_key(other));
    }
    assert_ne!(email_key("o'neil@example.com"), email_key("oneil@example.com"));
    assert!(Search::new("نامهای").matches(&["نامه\u{200c}ای"]));
}

/// Otherwise a name could pass the uniqueness check but violate a unique column, or not be found once stored.
#[test]
fn case_folding_and_cleaning_do_not_change_a_names_key() {
    let awkward = "aAeİıΣσς \u{a0}\u{200b}\u{200c}\u{200d}\u{fe0f}¨№ﬁＡ'’-–با❤🔥";
    // Use the combining marks of one script at a time, because normalization reorders mixed ones.
    let alphabets = ["\u{301}\u{345}", "क्"].map(|marks| Vec::from_iter(awkward.chars().chain(marks.chars())));
    let mut rng = fastrand::Rng::with_seed(1);
    for alphabet in alphabets.iter().cycle().take(10_000) {
        let name: String = (0..rng.usize(1..6)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
        assert_eq!(name_key(&fold(&name)), name_key(&name), "{name:?}");
        assert_eq!(name_key(&clean(&name)), name_key(&name), "{name:?}");
        assert_eq!(clean(&clean(&name)), clean(&name), "{name:?}");
    }
}

#[test]
fn an_external_id_is_compared_exactly_but_may_not_look_like_another() {
    let mut world = World::helpdesk(DESK);
    let with_id = |id: &str| UserEdit { external_id: Some(Some(id.into())), ..UserEdit::default() };
    assert!(world.org.user_named("ana\u{200b}").is_none());
    for id in ["ana\u{200b}", "ａna", &format!("{}\u{200b}", world.id("ana"))] {
        world.add_user(STAFF, "cy", with_id(id)).refused(Conflict, "external_id");
    }
    let pasted = "email,external_id\nana@example.com,\u{202a}ana\u{202c}";
    assert_eq!(world.import(STAFF, pasted).unwrap().changes, []);
    world.add_user(STAFF, "cy", with_id("Ana")).unwrap();
    world.add_user(STAFF, "dee", with_id("eve@example.com\u{200b}")).unwrap();
    assert_eq!(world.user("dee").external_id.as_deref(), Some("eve@example.com\u{200b}"));
    world.add_user(STAFF, "eve", UserEdit::default()).refused(Conflict, "email");
}

#[test]
fn for_stored_look_alikes_the_exact_match_wins_and_a_third_spelling_matches_neither() {
    let mut world = with_pairs();
    assert_eq!((world.id("ana@example.com"), world.id(LIKE_ANA[0])), (world.id("ana"), world.id("ben")));
    assert_ne!(world.group("New York"), world.group(LIKE_NEW_YORK[0]));
    assert_eq!(world.org.role_by_name("team\u{a0}lead").unwrap().api_id, "spare");
    assert!(world.org.user_named(LIKE_ANA[1]).is_none() && world.org.group_named(LIKE_NEW_YORK[1]).is_none());
    world.import(STAFF, &format!("email,disabled\n{},true", LIKE_ANA[1])).refused(Invalid, "could mean");
    world.import(STAFF, "email,groups\nroot@example.com,new  york").refused(Invalid, "could mean");
    world.apply("groups = [{ name = 'new  york' }]").refused(Invalid, "could mean");
    world.create_role(STAFF, "team  lead", RoleEdit::default()).refused(Conflict, "already a role");
}

#[test]
fn stored_look_alikes_can_be_saved_again_unchanged() {
    let mut world = with_pairs();
    assert_eq!(world.apply_file(world.org.export(), true).unwrap().changes, []);
    assert_eq!(world.import(STAFF, &world.exported(STAFF).unwrap()).unwrap().changes, []);
    for (user, address) in [("ana", "ana@example.com"), ("ben", LIKE_ANA[0])] {
        world.edit_user("root", user, UserEdit { disabled: Some(true), ..email(address) }).unwrap();
        assert_eq!((world.user(user).email.as_str(), world.user(user).disabled), (address, true));
    }
    world.edit_user(STAFF, "ben", email("ana@example.com")).refused(Conflict, "email");
}

#[test]
fn removing_either_of_a_stored_pair_leaves_the_other_findable_and_ends_the_hint() {
    let all = ["look_alike_users", "look_alike_groups", "look_alike_roles"];
    assert_eq!(hints(&with_pairs(), Actor::Vendor), all);
    let (plain, odd) = (("ana", "New York", "lead"), ("ben", LIKE_NEW_YORK[0], "spare"));
    for (gone, kept) in [(plain, odd), (odd, plain)] {
        let mut world = with_pairs();
        let kept_group = world.group(kept.1);
        world.delete_user(STAFF, gone.0).unwrap();
        world.run(STAFF, Command::DeleteGroup { id: world.group(gone.1), seen: None }).unwrap();
        world
            .edit_role(STAFF, gone.2, RoleEdit { name: Some("Other".into()), ..RoleEdit::default() })
            .unwrap();
        for typed in ["ana@example.com", LIKE_ANA[0], LIKE_ANA[1]] {
            assert_eq!(world.id(typed), world.id(kept.0));
        }
        assert!(LIKE_NEW_YORK.iter().all(|typed| world.group(typed) == kept_group));
        assert_eq!(world.org.role_by_name("team  lead").unwrap().api_id, kept.2);
        assert!(hints(&world, Actor::Vendor).is_empty());
    }
}

#[test]
fn a_hint_names_only_what_its_reader_may_see() {
    let mut world = with_pairs();
    world.edit_role(STAFF, "lead", permissions(&["role:manage"])).unwrap();
    assert_eq!(hints(&world, Actor::User(world.id("ana"))), ["look_alike_roles"]);
}
