//! Requests in the shapes that Partoo's API reference gives.

use domain::authority::keys::KeyKind;
use serde_json::json;

use crate::harness::{PASSWORD, TestApp, on_both_engines};
use crate::unknown_keys::with_forgeline;

on_both_engines!(
    a_role_is_duplicated_under_the_next_free_number,
    every_built_in_role_can_be_duplicated_but_not_to_escalate,
    a_body_can_name_the_organization_of_a_role,
    an_invitation_is_renewed,
);

const CAMILLE: &str = "camille@lumiere.example";

async fn a_role_is_duplicated_under_the_next_free_number(app: TestApp) {
    let admin = app.key_of("lumiere", CAMILLE).await;
    admin.post("/v2/custom_role/community", json!({"assigns": ["business_manager"]})).await.ok();
    let original = admin.get("/v2/custom_role/community").await.ok();
    let preview = admin.send("POST", "/v2/custom_role/community/duplicate?dry_run=true", "", "").await.ok();
    assert_eq!(preview["dry_run"]["people"], 0);

    for (root, number) in [("/v2/custom_role", 2), ("/v2/org/1/custom_role", 3)] {
        let made = admin.send("POST", &format!("{root}/community/duplicate"), "", "").await.ok();
        assert_eq!(made["name"], format!("Community Team - {number}"));
        assert_eq!(made["api_id"], format!("community_{number}"));
        let copy = admin.get(&format!("{root}/community_{number}")).await.ok();
        for key in ["description", "permissions", "assigns", "org_id", "is_builtin"] {
            assert_eq!((&made[key], &copy[key]), (&original[key], &original[key]), "{key}");
        }
    }
    let longest = json!({"name": "é".repeat(200), "api_id": "a".repeat(100)});
    let named = admin.post("/v2/custom_role/community/duplicate", longest.clone()).await.ok();
    assert_eq!((&named["name"], &named["api_id"]), (&longest["name"], &longest["api_id"]));
    let again = admin.post(&format!("/v2/custom_role/{}/duplicate", "a".repeat(100)), json!({})).await.ok();
    assert_eq!(again["api_id"], "a".repeat(98) + "_2");
    admin.post("/v2/custom_role/nothing/duplicate", json!({})).await.assert_refused(404, "request");
}

async fn every_built_in_role_can_be_duplicated_but_not_to_escalate(app: TestApp) {
    let staff = with_forgeline(&app).await;
    staff.post("/v2/org/1", json!({"features": []})).await.ok();
    for catalog in ["crm", "building-automation"] {
        staff.post("/v2/org", json!({"name": catalog, "catalog": catalog})).await.ok();
    }
    for org in 1..=5 {
        let root = format!("/v2/org/{org}/custom_role");
        for role in staff.get(&root).await.ok()["custom_roles"].as_array().unwrap() {
            let made = staff
                .post(&format!("{root}/{}/duplicate", role["api_id"].as_str().unwrap()), json!({}))
                .await
                .ok();
            let copy = staff.get(&format!("{root}/{}", made["api_id"].as_str().unwrap())).await.ok();
            assert_eq!((&copy["resource"], &copy["assigns"]), (&role["resource"], &role["assigns"]));
            if org > 3 {
                assert_eq!(copy["reach"], role["reach"]);
            }
        }
    }
    let editor = json!({"name": "Editor", "permissions": ["org:read", "roles:read", "roles:manage"]});
    staff.post("/v2/org/3/custom_role", editor).await.ok();
    staff.post("/v2/user/tess@forgeline.example?org_id=3", json!({"roles": ["editor"]})).await.ok();
    let tess = app.key_of("forgeline", "tess@forgeline.example").await;
    tess.post("/v2/custom_role/editor/duplicate", json!({})).await.ok();
    tess.post("/v2/custom_role/admin/duplicate", json!({})).await.assert_refused(403, "permissions");
}

async fn a_body_can_name_the_organization_of_a_role(app: TestApp) {
    let (admin, staff) = (app.key_of("lumiere", CAMILLE).await, app.key(KeyKind::Staff).await);
    let role = json!({"name": "Poster", "api_id": "poster", "permissions": ["posts"], "org_id": 2});
    admin.post("/v2/custom_role", role.clone()).await.assert_refused(404, "request");
    assert_eq!(
        staff.post("/v2/custom_role", role).await.ok(),
        json!({"status": "success", "api_id": "poster"})
    );
    staff.post("/v2/custom_role/poster", json!({"org_id": 2, "description": "Posts"})).await.ok();
    assert_eq!(staff.get("/v2/custom_role/poster?org_id=2").await.ok()["description"], "Posts");
    assert_eq!(admin.get("/v2/custom_role/poster").await.status, 404);
}

async fn an_invitation_is_renewed(app: TestApp) {
    let admin = app.key_of("lumiere", CAMILLE).await;
    let user = json!({"email": "new@example.com", "lang": "fr", "sso_only": false, "send_invitation": true});
    let first = admin.post("/v2/user", user).await.ok();
    let path = format!("/v2/user/{}/invite", first["id"].as_str().unwrap());
    let second = admin.send("POST", &path, "", "").await.ok();
    let [first, second] =
        [first, second].map(|reply| reply["url"].as_str().unwrap().rsplit('/').next().unwrap().to_owned());
    assert!(app.store.identity().link(&first).await.is_err(), "the earlier link still works");
    app.store
        .identity()
        .redeem_link(&app.store.identity().link(&second).await.unwrap(), Some(PASSWORD))
        .await
        .unwrap();
    admin.send("POST", &path, "", "").await.assert_refused(409, "request");
}
