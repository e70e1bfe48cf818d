//! The `/v2` routes, as a client of Partoo's API uses them.

use std::num::NonZeroU32;

use domain::authority::keys::KeyKind;
use rolewright::router::Settings;
use serde_json::{Value, json};

use crate::harness::{Caller, PASSWORD, TestApp, on_both_engines};
use crate::unknown_keys::with_forgeline;

const CAMILLE: &str = "camille@lumiere.example";
const THEO: &str = "theo@lumiere.example";

fn field<'a>(categories: &'a Value, name: &str) -> &'a Value {
    let fields =
        categories.as_array().unwrap().iter().flat_map(|category| category["fields"].as_array().unwrap());
    fields.into_iter().find(|field| field["name"] == name).unwrap()
}

#[tokio::test]
async fn a_role_is_built_from_the_permission_tree_assigned_and_enforced() {
    let app = TestApp::new().await;
    let (admin, theo) = (app.key_of("lumiere", CAMILLE).await, app.key_of("lumiere", THEO).await);
    let tree = admin.get("/v2/permissions").await.ok();
    let name = &tree["sections"][0]["subsections"][0]["permissions"][1];
    assert_eq!(
        (&name["name"], &name["order"], &name["depends_on"]),
        (&json!("business_edit_name"), &json!(101), &json!("business_edit"))
    );

    let role = json!({"name": "Hours", "api_id": "hours", "permissions": ["business_edit", "business_edit_open_hours"]});
    assert_eq!(
        admin.post("/v2/org/1/custom_role", role).await.ok(),
        json!({"status": "success", "api_id": "hours"})
    );
    admin.post(&format!("/v2/user/{THEO}"), json!({"custom_role": "hours"})).await.ok();

    let fields = theo.get("/v2/business/marais/business_fields").await.ok();
    assert_eq!(
        field(&fields, "name"),
        &json!({"name": "name", "enabled": false, "enabled_for_subroles": true})
    );
    theo.post("/v2/business/marais", json!({"open_hours": {"monday": ["08:00-12:00"]}})).await.ok();
    theo.post("/v2/business/marais", json!({"name": "Mine", "open_hours": null}))
        .await
        .assert_refused(403, "name");
    assert_eq!(theo.get("/v2/business/marais").await.ok()["open_hours"], json!({"monday": ["08:00-12:00"]}));

    admin.delete("/v2/custom_role/hours").await.assert_refused(409, "reassign_to");
    admin.delete("/v2/custom_role/hours?reassign_to=community").await.ok();
    assert_eq!(theo.get("/v2/user/me").await.ok()["custom_role"], "community");
    admin.post(&format!("/v2/user/{THEO}"), json!({"custom_role": null})).await.ok();
    theo.post("/v2/business/marais", json!({"name": "Mine"})).await.ok();
}

#[tokio::test]
async fn a_built_in_is_overridden_and_reset_but_not_renamed_or_deleted() {
    let app = TestApp::new().await;
    let (admin, path) = (app.key_of("lumiere", CAMILLE).await, "/v2/org/1/custom_role/business_manager");
    let default = admin.get(path).await.ok();
    assert_eq!((&default["is_builtin"], &default["org_id"]), (&json!(true), &Value::Null));
    admin.post(path, json!({"permissions": ["posts"]})).await.ok();
    assert_eq!(admin.get(path).await.ok()["org_id"], 1);
    admin.post(path, json!({"permissions": [], "version": 0})).await.assert_refused(409, "version");
    admin.post(path, json!({"name": "Boss"})).await.assert_refused(400, "name");
    admin.delete(path).await.assert_refused(400, "request");
    admin.post(&format!("{path}/reset"), json!({})).await.ok();
    assert_eq!(admin.get(path).await.ok(), default);
}

#[tokio::test]
async fn the_switch_is_read_and_set() {
    let app = TestApp::new().await;
    let (admin, path) =
        (app.key_of("norvik", "astrid@norvik.example").await, "/v2/org/2/switch_to_custom_roles");
    assert_eq!(admin.get(path).await.ok(), json!({"org_id": 2, "has_switched": false, "can_switch": true}));
    let fields = admin.get("/v2/org/2/business_fields").await.ok();
    assert_eq!(
        field(&fields, "siret"),
        &json!({"name": "siret", "enabled": true, "enabled_for_subroles": false})
    );
    admin.post(path, json!({})).await.assert_refused(400, "switch_to_custom_roles");
    admin.post(path, json!({"switch_to_custom_roles": true})).await.ok();
    assert_eq!(admin.get(path).await.ok()["has_switched"], true);
    assert_eq!(admin.get("/v2/org/2/business_fields").await.ok(), fields);

    admin.post("/v2/org/2", json!({"can_switch": false})).await.assert_refused(403, "can_switch");
    app.key(KeyKind::Staff).await.post("/v2/org/2", json!({"can_switch": false})).await.ok();
    admin.post(path, json!({"switch_to_custom_roles": false})).await.assert_refused(403, "support");
}

#[tokio::test]
async fn bad_input_names_its_field_and_changes_nothing() {
    let app = TestApp::new().await;
    let admin = app.key_of("lumiere", CAMILLE).await;
    let others_group = app.organization("norvik").await.group_by_name("Oslo").unwrap().id.0;
    let before = app.audited().await;
    let cases = [
        ("/v2/custom_role", json!({}), 400, "name"),
        ("/v2/custom_role", json!({"name": "a".repeat(201)}), 400, "name"),
        ("/v2/custom_role", json!({"name": "A\u{0}"}), 400, "name"),
        ("/v2/custom_role", json!({"name": "ORG MANAGER"}), 409, "name"),
        ("/v2/custom_role", json!({"name": "A", "permissions": "posts"}), 400, "permissions"),
        ("/v2/custom_role", json!({"name": "A", "permissions": ["review_flag"]}), 400, "permissions"),
        ("/v2/user", json!({"email": "THEO@lumiere.example"}), 409, "email"),
        ("/v2/user", json!({"email": "a@example.com", "role": "ORG_ADMIN"}), 403, "role"),
        ("/v2/user", json!({"email": "a@example.com", "password": "short"}), 400, "password"),
        ("/v2/user", json!({"email": "a@example.com", "accesses": [[1, 2]]}), 400, "accesses"),
        ("/v2/user", json!({"email": "a@example.com", "accesses": [[others_group]]}), 400, "accesses"),
        (
            "/v2/user",
            json!({"email": "a@example.com", "business_ids": ["marais", "bergen"]}),
            400,
            "business_ids",
        ),
        ("/v2/user/me", json!({"custom_role": "community"}), 400, "custom_role"),
        ("/v2/user/me", json!({"role": "ORG_MANAGER"}), 409, "request"),
        ("/v2/user/me", json!({"disable": true}), 400, "disable"),
        ("/v2/user/me", json!({"sidebar_pages": ["nope"]}), 400, "sidebar_pages"),
        ("/v2/keys", json!({"name": "A", "expires": "2999-01-01"}), 400, "expires"),
        ("/v2/business", json!({"name": "A", "id": "search"}), 400, "id"),
        ("/v2/groups/1", json!({"parent_id": 2}), 400, "parent_id"),
        ("/v2/business/marais", json!({"colour": "red"}), 400, "colour"),
        (
            "/v2/org/1/resources",
            json!({"resources": [{"type": "business", "id": "a"}, {"type": "boat", "id": "b"}]}),
            400,
            "resources[1].type",
        ),
    ];
    for (path, body, status, field) in cases {
        admin.post(path, body).await.assert_refused(status, field);
    }
    admin.get("/v2/user/search?page=0").await.assert_refused(400, "page");
    admin.send("POST", "/v2/user", "text/plain", "{}").await.assert_refused(415, "request");
    admin
        .send("POST", "/v2/user", "application/json", " ".repeat(9 << 20))
        .await
        .assert_refused(413, "request");
    assert_eq!(app.audited().await, before);
}

#[tokio::test]
async fn lists_are_paged_and_hold_only_what_the_caller_sees() {
    let app = TestApp::new().await;
    let page = app.key_of("lumiere", CAMILLE).await.get("/v2/user/search?per_page=4&page=3").await.ok();
    assert_eq!((&page["page"], &page["max_page"], &page["count"]), (&json!(3), &json!(3), &json!(10)));
    assert_eq!(page["users"].as_array().unwrap().len(), 2);
    let theo = app.key_of("lumiere", THEO).await;
    assert_eq!(theo.get("/v2/business/search").await.ok()["count"], 1);
    assert_eq!(theo.get("/v2/org/search").await.ok()["count"], 1);
    assert_eq!(theo.get("/v2/business/odeon").await.json(), theo.get("/v2/business/nowhere").await.json());
}

#[tokio::test]
async fn a_link_or_a_password_cannot_be_set_for_a_more_privileged_user() {
    let app = TestApp::new().await;
    let manager = app.key_of("lumiere", "hugo@lumiere.example").await;
    manager.post(&format!("/v2/user/{CAMILLE}/sign_in_link"), json!({})).await.assert_refused(403, "Camille");
    manager
        .post(&format!("/v2/user/{CAMILLE}"), json!({"password": PASSWORD}))
        .await
        .assert_refused(403, "password");

    let link = app
        .key(KeyKind::Staff)
        .await
        .post(&format!("/v2/user/{CAMILLE}/sign_in_link?org_id=1"), json!({}))
        .await
        .ok();
    let path = link["url"].as_str().unwrap().strip_prefix("http://roles.test").unwrap();
    let browser = app.anonymous().with("cookie", &app.anonymous().get(path).await.cookie());
    assert!(browser.get("/o/lumiere").await.text().contains("Welcome, Camille"));
    assert_eq!(app.anonymous().get(path).await.status, 404);
}

#[tokio::test]
async fn a_key_works_in_either_header_until_it_is_revoked_or_its_user_disabled() {
    let app = TestApp::new().await;
    let (admin, theo) = (app.key_of("lumiere", CAMILLE).await, app.person("lumiere", THEO).await);
    admin.post("/v2/keys", json!({"name": "His", "user": THEO})).await.assert_refused(403, "user");
    let made = admin.post("/v2/keys", json!({"name": "Sync", "expires_at": "2999-01-01"})).await.ok();
    let sync = app.anonymous().with("x-apikey", made["key"].as_str().unwrap());
    assert_eq!(sync.get("/v2/user/me").await.ok()["email"], CAMILLE);
    sync.post("/v2/keys", json!({"name": "For ever"})).await.assert_refused(403, "expires_at");
    admin.delete(&format!("/v2/keys/{}", made["id"])).await.ok();
    assert!(sync.get("/v2/user/me").await.json()["errors"]["authentication"].is_string());

    admin.post(&format!("/v2/user/{THEO}"), json!({"disabled": true})).await.ok();
    assert_eq!((theo.get("/v2/user/me").await.status, theo.get("/o/lumiere").await.status), (401, 303));
}

#[tokio::test]
async fn management_is_rate_limited_and_decisions_are_not() {
    let app = TestApp::with(Settings { requests_per_minute: NonZeroU32::MIN, ..Settings::default() }).await;
    let staff = app.key(KeyKind::Staff).await;
    staff.get("/v2/catalogs").await.ok();
    let refused = staff.get("/v2/catalogs").await;
    assert_eq!(refused.status, 429);
    assert!(refused.header("retry-after").parse::<u32>().unwrap() > 0);
    let entity = json!({"type": "user", "id": "a"});
    let question = json!({"subject": entity, "resource": entity, "action": {"name": "a"}, "context": {"organization": "a"}});
    assert_eq!(staff.post("/access/v1/evaluation", question).await.ok(), json!({"decision": false}));
}

#[tokio::test]
async fn a_publisher_reads_the_tagged_businesses_of_every_organization_and_changes_none() {
    let app = TestApp::new().await;
    let publisher = app.person("lumiere", "feeds@atlas-maps.example").await;
    let found = publisher.get("/v2/business/search").await.ok();
    let ids: Vec<&Value> =
        found["businesses"].as_array().unwrap().iter().map(|business| &business["id"]).collect();
    assert_eq!(ids, ["marais", "odeon", "alnabru"]);
    let foreign = publisher.get("/v2/business/alnabru").await.ok();
    assert_eq!(
        (&foreign["org_id"], &foreign["city"], &foreign["owners"]),
        (&json!(2), &json!("Oslo"), &json!([]))
    );
    assert_eq!(publisher.post("/v2/business/alnabru", json!({"city": "Bodø"})).await.status, 404);
    assert_eq!(publisher.get("/v2/business/bergen").await.status, 404);
    assert_eq!(publisher.get("/o/lumiere/elsewhere/business/norvik/bergen").await.status, 404);

    let admin = app.person("lumiere", CAMILLE).await;
    assert_eq!(admin.get("/v2/business/alnabru").await.status, 404);
    assert_eq!(admin.get("/o/lumiere/elsewhere/business/norvik/alnabru").await.status, 404);
}

#[tokio::test]
async fn what_was_read_can_be_sent_back_and_changes_nothing() {
    let app = TestApp::new().await;
    let admin = app.key_of("lumiere", CAMILLE).await;
    let before = app.audited().await;
    let theo = format!("/v2/user/{THEO}");
    let marais = ["/v2/business/marais", "/v2/org/1/resources/business/marais"];
    for path in [&theo, "/v2/custom_role/community", "/v2/groups/2", "/v2/org/1"].into_iter().chain(marais) {
        admin.post(path, admin.get(path).await.ok()).await.ok();
    }
    admin.post(&theo, json!({"lang": "fr", "send_invitation": false})).await.ok();
    assert_eq!(app.audited().await, before);
}

on_both_engines!(
    a_new_user_gets_the_default_role_unless_it_is_withheld,
    a_stale_list_does_not_undo_a_revocation,
    the_roles_that_a_role_assigns_are_written_read_and_restored,
    a_former_owner_keeps_the_role_that_the_transfer_names,
    members_are_shown_only_to_those_who_may_read_them,
    whoever_may_change_a_record_can_read_it,
    lists_that_were_never_set_stay_unset_when_a_read_is_sent_back,
);

const TESS: &str = "tess@forgeline.example";

/// Leaves Tess of Forgeline with one role of these permissions, in no group, and returns her key.
async fn tess_with(app: &TestApp, staff: &Caller, permissions: &[&str]) -> Caller {
    let role = json!({"name": permissions.join(" "), "permissions": permissions});
    let role = staff.post("/v2/org/3/custom_role", role).await.ok();
    staff
        .post(&format!("/v2/user/{TESS}?org_id=3"), json!({"roles": [role["api_id"]], "accesses": []}))
        .await
        .ok();
    app.key_of("forgeline", TESS).await
}

async fn a_new_user_gets_the_default_role_unless_it_is_withheld(app: TestApp) {
    let staff = with_forgeline(&app).await;
    let cases = [
        (json!({"roles": []}), json!(["developer"])),
        (json!({"default_role": true}), json!(["developer"])),
        (json!({"default_role": false}), json!([])),
        (json!({"default_role": false, "invite": true}), json!([])),
        (json!({"default_role": false, "roles": ["end_user"]}), json!(["end_user"])),
    ];
    for (number, (mut user, roles)) in cases.into_iter().enumerate() {
        user["email"] = json!(format!("{number}@example.com"));
        staff.post("/v2/user?org_id=3", user.clone()).await.ok();
        assert_eq!(
            staff.get(&format!("/v2/user/{number}@example.com?org_id=3")).await.ok()["roles"],
            roles,
            "{user}"
        );
    }
}

async fn a_stale_list_does_not_undo_a_revocation(app: TestApp) {
    let admin = app.key_of("lumiere", CAMILLE).await;
    let theo = format!("/v2/user/{THEO}");
    let cases = [
        ("/v2/groups/2", "user_ids", theo.as_str(), json!({"accesses": []})),
        ("/v2/groups/2", "business_ids", "/v2/business/batignolles", json!({"groups": []})),
        (theo.as_str(), "business_ids", "/v2/business/marais", json!({"owners": []})),
    ];
    for (path, list, other, revocation) in cases {
        let stale = admin.get(path).await.ok();
        admin.post(other, revocation).await.ok();
        let fresh = admin.get(path).await.ok();
        assert_ne!(stale[list], fresh[list]);
        admin.post(path, stale.clone()).await.assert_refused(409, "version");
        admin.post(path, json!({"version": stale["version"]})).await.ok();
        admin.post(path, fresh.clone()).await.ok();
        assert_eq!(admin.get(path).await.ok()[list], fresh[list]);
    }
}

async fn the_roles_that_a_role_assigns_are_written_read_and_restored(app: TestApp) {
    let (admin, path) = (app.key_of("lumiere", CAMILLE).await, "/v2/custom_role/desk");
    admin.post("/v2/custom_role", json!({"name": "Desk", "assigns": ["community"]})).await.ok();
    admin.post(path, json!({"assigns": ["nothing"]})).await.assert_refused(400, "assigns");
    admin.post(path, json!({"description": "Hires"})).await.ok();
    admin.post("/v2/custom_role/community", json!({"api_id": "social"})).await.ok();
    assert_eq!(admin.get(path).await.ok()["assigns"], json!(["social"]));
    admin.post(path, json!({"assigns": []})).await.ok();
    assert_eq!(admin.get(path).await.ok()["assigns"], json!([]));
    assert_eq!(admin.get(&format!("{path}/history/1")).await.ok()["assigns"], json!(["social"]));
    admin.post(&format!("{path}/history/1/restore"), json!({})).await.ok();
    assert_eq!(admin.get(path).await.ok()["assigns"], json!(["social"]));
}

async fn a_former_owner_keeps_the_role_that_the_transfer_names(app: TestApp) {
    let (staff, maya) = (with_forgeline(&app).await, "/v2/user/maya@forgeline.example?org_id=3");
    staff.post(maya, json!({"roles": []})).await.ok();
    let owner = app.key_of("forgeline", "maya@forgeline.example").await;
    let keeping = |role: &str| json!({"to": TESS, "confirm": true, "keep_role": role});
    owner.post("/v2/org/3/owner", keeping("nothing")).await.assert_refused(400, "keep_role");
    owner.post("/v2/org/3/owner", keeping("admin")).await.ok();
    assert_eq!(staff.get(maya).await.ok()["roles"], json!(["admin"]));
    assert_eq!(staff.get("/v2/org/3/owner").await.ok()["email"], TESS);
}

async fn members_are_shown_only_to_those_who_may_read_them(app: TestApp) {
    let staff = with_forgeline(&app).await;
    let finance = app.organization("forgeline").await.group_by_name("Finance").unwrap().id;
    let paths = [
        (format!("/v2/groups/{finance}"), "user_ids"),
        ("/v2/user/ruth@forgeline.example?org_id=3".into(), "accesses"),
    ];
    let writes = ["org.users:read", "org.users:manage", "groups:read", "groups:manage"];
    for (path, list) in &paths {
        let whole = staff.get(path).await.ok();
        assert_ne!(whole[list], json!([]));
        let tess = tess_with(&app, &staff, &writes[..if *list == "user_ids" { 4 } else { 3 }]).await;
        let shown = tess.get(path).await.ok();
        assert_eq!(shown[list], json!([]), "{path}");
        tess.post(path, shown).await.ok();
        assert_eq!(staff.get(path).await.ok(), whole, "{path}");
    }
    let tess = tess_with(&app, &staff, &["org.users:read", "groups:read", "groups.members:read"]).await;
    for (path, list) in &paths {
        assert_eq!(tess.get(path).await.ok()[list], staff.get(path).await.ok()[list], "{path}");
    }
}

async fn whoever_may_change_a_record_can_read_it(app: TestApp) {
    let staff = with_forgeline(&app).await;
    let cases = [
        (
            "roles:manage",
            "custom_role custom_role/admin custom_role/admin/history permissions org/3/matrix",
            "custom_role",
            "Admin",
        ),
        ("groups:manage", "groups", "groups", "Finance"),
        ("org.users:manage", "user/ruth@forgeline.example", "user/search", "Ruth"),
        ("apps:update", "org/3/resources/app/refund-desk", "org/3/resources/app", "Refund Desk"),
        ("org:manage", "org/3 org/3/switch_to_custom_roles", "org/search", "Forgeline"),
    ];
    for (permission, reads, list, name) in cases {
        let tess = tess_with(&app, &staff, &[permission]).await;
        for path in reads.split(' ') {
            assert_eq!(tess.get(&format!("/v2/{path}")).await.status, 200, "{permission}: {path}");
        }
        assert!(tess.get(&format!("/v2/{list}")).await.text().contains(name), "{permission}: {list}");
    }
}

async fn lists_that_were_never_set_stay_unset_when_a_read_is_sent_back(app: TestApp) {
    let admin = app.key_of("lumiere", CAMILLE).await;
    for root in ["/v2/business", "/v2/org/1/resources/business"] {
        let made = admin.post(root, json!({"name": "New"})).await.ok();
        let path = format!("{root}/{}", made["id"].as_str().unwrap());
        let read = admin.get(&path).await.ok();
        assert_eq!((&read["owners"], &read["unset"]), (&json!([]), &json!(["owners", "groups"])));
        admin.post(&path, read.clone()).await.ok();
        assert_eq!(admin.get(&path).await.ok(), read);

        admin.post(&path, json!({"owners": []})).await.ok();
        assert_eq!(admin.post(&path, json!({"unset": ["owners"]})).await.ok()["ignored"], json!(["unset"]));
        assert_eq!(admin.get(&path).await.ok()["unset"], json!(["groups"]));
    }
}
