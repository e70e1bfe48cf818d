//! No key of a management request is dropped silently: it is used, listed as ignored, or refused.

mod property;

use domain::authority::keys::KeyKind;
use serde_json::{Value, json};

use crate::harness::{Caller, PASSWORD, TestApp, on_both_engines};

on_both_engines!(
    a_restriction_that_a_route_cannot_apply_is_refused,
    a_restriction_is_recognized_in_any_spelling,
    other_keys_are_listed_and_refused_only_if_strict,
    other_parameters_are_listed_on_reads_and_dry_runs_too,
    every_record_can_be_read_and_sent_back_strictly,
    a_status_or_an_invitation_is_honoured_or_refused,
    a_new_key_never_has_a_wider_scope_than_was_requested,
    very_many_unknown_keys_are_refused,
);

const APP: &str = "/v2/org/3/resources/app/refund-desk";
const SHARES: &str = "/v2/org/3/resources/app/refund-desk/shares";
const BULK: &str = "/v2/org/3/resources";
const TESS: &str = "/v2/user/tess@forgeline.example?org_id=3";
const THEO: &str = "/v2/user/theo@lumiere.example?org_id=1";
const END: &str = "2999-01-01";

/// Adds Forgeline, which has shares and a default role, as organization 3. Returns a staff key.
pub async fn with_forgeline(app: &TestApp) -> Caller {
    app.apply(include_str!("../../demo/forgeline.toml")).await;
    app.key(KeyKind::Staff).await
}

fn share_with(key: &str, value: Value) -> Value {
    json!({"group": "Finance", "role": "app_admin", key: value})
}

async fn a_restriction_that_a_route_cannot_apply_is_refused(app: TestApp) {
    let staff = with_forgeline(&app).await;
    let before = app.audited().await;
    let ending = share_with("expires_at", json!(END));
    let cases = [
        (SHARES, json!({"add": [ending]}), "add[0].expires_at"),
        (SHARES, json!({"add": [share_with("untill", json!(END))]}), "add[0].untill"),
        (SHARES, json!({"add": [], "until": END}), "until"),
        (APP, json!({"shares": [ending]}), "shares[0].expires_at"),
        (SHARES, json!({"add": [], "version": 1}), "version"),
        ("/v2/org/1/custom_role/org_manager/reset", json!({"version": 99}), "version"),
        ("/v2/groups/1?version=0", json!({"user_ids": []}), "version"),
        (TESS, json!({"fingerprint": "0"}), "fingerprint"),
        (APP, json!({"disabled": true}), "disabled"),
        (
            BULK,
            json!({"resources": [{"type": "app", "id": "a", "shares": [ending]}]}),
            "resources[0].shares[0].expires_at",
        ),
        (BULK, json!({"resources": [{"type": "app", "id": "a", "owner": "x"}]}), "resources[0].owner"),
        ("/v2/org/3/custom_role", json!({"name": "A", "deny": ["apps:view"]}), "deny"),
        ("/v2/org/3/custom_role/app_reviewer", json!({"conditions": {"ip": "10.0.0.0/8"}}), "conditions"),
        ("/v2/org/3/custom_role/app_reviewer", json!({"locked": true}), "locked"),
        ("/v2/org/3/custom_role/app_reviewer/duplicate", json!({"permissions": []}), "permissions"),
        ("/v2/org/3", json!({"disabled": true}), "disabled"),
        ("/v2/org/3", json!({"status": "suspended"}), "status"),
        ("/v2/org/3?disabled=true", json!({}), "disabled"),
        (
            "/v2/org",
            json!({"name": "A", "admin": {"email": "a@example.com", "role": "PUBLISHER"}}),
            "admin.role",
        ),
        (
            "/v2/org/2/switch_to_custom_roles",
            json!({"switch_to_custom_roles": true, "can_switch": false}),
            "can_switch",
        ),
        (TESS, json!({"groups": []}), "groups"),
        (TESS, json!({"active": false}), "active"),
        (TESS, json!({"state": "suspended"}), "state"),
        (TESS, json!({"contract_end": END}), "contract_end"),
        (TESS, json!({"last_day": END}), "last_day"),
        (TESS, json!({"teams": ["Finance"]}), "teams"),
        (SHARES, json!({"add": [share_with("to", json!(END))]}), "add[0].to"),
        (SHARES, json!({"add": [share_with("days", json!(7))]}), "add[0].days"),
        (SHARES, json!({"add": [share_with("can_edit", json!(false))]}), "add[0].can_edit"),
        ("/v2/org/3/custom_role/app_reviewer", json!({"not_permissions": ["apps:view"]}), "not_permissions"),
        ("/v2/org", json!({"name": "A", "plan": []}), "plan"),
        (TESS, json!({"default_role": false}), "default_role"),
        (TESS, json!({"user": {"disabled": true}}), "user.disabled"),
        (TESS, json!({"roles": [{"role": "admin", "expires_at": END}]}), "roles[0].expires_at"),
        (TESS, json!({"roles": [{"role": "admin", "until": END, "scope": "Finance"}]}), "roles[0].scope"),
        ("/v2/groups/1", json!({"members": []}), "members"),
        ("/v2/keys", json!({"name": "A", "kind": "staff", "scopes": []}), "scopes"),
        ("/v2/keys?expires_at=2999-01-01", json!({"name": "A", "kind": "staff"}), "expires_at"),
        ("/v2/staff", json!({"name": "A", "email": "a@example.com", "read_only": true}), "read_only"),
        ("/v2/user/tess@forgeline.example/sign_in_link?org_id=3", json!({"expires_in": 60}), "expires_in"),
        ("/v2/org/1/custom_role/org_manager/reset", json!({"dry_run": true}), "dry_run"),
    ];
    for (path, body, field) in cases {
        staff.post(path, body).await.assert_refused(400, field);
    }
    let labels =
        json!({"active": 1, "is_deleted": 0, "business_name": "Shop", "member_id": "4", "team": "Sales"});
    assert_eq!(staff.post(TESS, labels).await.ok()["ignored"].as_array().unwrap().len(), 5);
    staff
        .get("/v2/user/search?org_id=1&email_address=a@example.com")
        .await
        .assert_refused(400, "email_address");
    staff
        .form("/v2/user/tess@forgeline.example/password_link?org_id=3", "ttl=60")
        .await
        .assert_refused(400, "ttl");
    staff.with("if-match", "\"0\"").delete(TESS).await.assert_refused(400, "If-Match");
    for unreadable in ["1e999".to_owned(), "[".repeat(200) + &"]".repeat(200)] {
        let body = format!(r#"{{"extra": {unreadable}, "active": false}}"#);
        for method in ["POST", "DELETE"] {
            staff.send(method, TESS, "application/json", body.clone()).await.assert_refused(400, "request");
        }
    }
    staff.send("DELETE", TESS, "application/json", r#"{"dryRun": true}"#).await.assert_refused(400, "dryRun");
    assert_eq!(app.audited().await, before);
}

async fn a_restriction_is_recognized_in_any_spelling(app: TestApp) {
    let staff = app.key(KeyKind::Staff).await;
    let restrictions = json!({
        "expiresAt": END, "EXPIRES-AT": END, "expiry": END, "expiration_date": END, "expries_at": END, "valid_until": END,
        "validTo": END, "end_date": END, "enddate": END, "endsAt": END, "not_after": END, "ttl": 0, "starts_at": END,
        "is_active": false, "isActive": "false", "isactive": 0, "enabled": false, "accountEnabled": false,
        "suspended": true, "is_locked": true, "blocked": true, "deactivated_at": END, "sso_only": true,
        "denied_permissions": ["posts"], "permissions": [], "group_ids": [], "allowed_ips": [], "Scopes": "read",
    });
    for (key, value) in restrictions.as_object().unwrap() {
        staff.post(THEO, json!({key: value})).await.assert_refused(400, key);
    }
    let harmless = json!({
        "expires_at": null, "active": true, "suspended": false, "deny": [], "sso_only": false, "lang": "fr",
        "job_title": "Baker", "marital_status": "single", "gender": "x", "calendar": "gregorian", "phone": "1",
        "preferences": {"newsletter": {"enabled": false}}, "created": 1, "state": "CA", "uid": "7",
    });
    let keys: Vec<&String> = harmless.as_object().unwrap().keys().collect();
    assert_eq!(staff.post(THEO, harmless.clone()).await.ok()["ignored"], json!(keys));
}

async fn other_keys_are_listed_and_refused_only_if_strict(app: TestApp) {
    let staff = with_forgeline(&app).await;
    let strict = staff.with("prefer", "return=minimal, Handling=\"strict\"; x=1");
    let noted = share_with("note", json!("why"));
    let cases = [
        (TESS, json!({"lang": "fr", "first_name": "T"}), "lang"),
        (
            TESS,
            json!({"roles": [{"role": "developer", "until": END, "reason": "on call"}]}),
            "roles[0].reason",
        ),
        (TESS, json!({"roles": null}), "roles"),
        (TESS, json!({"invite": true}), "invite"),
        (TESS, json!({"id": "0000000000000000"}), "id"),
        (TESS, json!({"org_id": 1}), "org_id"),
        (THEO, json!({"sidebar_pages": ["posts"]}), "sidebar_pages"),
        ("/v2/user", json!({"org_id": 3, "email": "new@example.com", "version": 7}), "version"),
        ("/v2/user/tess@forgeline.example/password_link?org_id=3", json!({"locale": "fr"}), "locale"),
        (SHARES, json!({"add": [noted]}), "add[0].note"),
        (SHARES, json!({"remove": [share_with("until", json!(END))]}), "remove[0].until"),
        (APP, json!({"id": "other"}), "id"),
        (APP, json!({"type": "integration"}), "type"),
        (
            BULK,
            json!({"resources": [{"type": "app", "id": "a", "shares": [noted]}]}),
            "resources[0].shares[0].note",
        ),
        (BULK, json!({"resources": [{"type": "app", "id": "a", "org_id": 1}]}), "resources[0].org_id"),
        (BULK, json!({"delete": [{"type": "app", "id": "a", "name": "A"}]}), "delete[0].name"),
        ("/v2/org/3/custom_role", json!({"name": "A", "org_id": 1}), "org_id"),
        ("/v2/org/3/custom_role/app_reviewer", json!({"is_builtin": true}), "is_builtin"),
        ("/v2/groups/1", json!({"org_id": 2}), "org_id"),
        ("/v2/business/marais", json!({"id": "other"}), "id"),
        ("/v2/org/3", json!({"admin": {"email": "a@example.com"}}), "admin"),
        ("/v2/org/2", json!({"legacy": false}), "legacy"),
        ("/v2/org/3?colour=red", json!({}), "colour"),
    ];
    for (path, body, key) in cases {
        let before = app.audited().await;
        strict.post(path, body.clone()).await.assert_refused(400, key);
        assert_eq!(app.audited().await, before, "{path} {body}");
        assert_eq!(staff.post(path, body.clone()).await.ok()["ignored"], json!([key]), "{path} {body}");
    }

    let (import, file) = ("/v2/org/1/users/import", "email,shoe size\nnew@example.com,38");
    strict.send("POST", import, "text/csv", file).await.assert_refused(400, "shoe size");
    assert_eq!(staff.send("POST", import, "text/csv", file).await.ok()["ignored"], json!(["shoe size"]));

    let exact = strict.post(TESS, json!({"first_name": "Tess"})).await;
    assert_eq!((exact.ok().get("ignored"), exact.header("preference-applied")), (None, "handling=strict"));
}

async fn other_parameters_are_listed_on_reads_and_dry_runs_too(app: TestApp) {
    let staff = app.key(KeyKind::Staff).await;
    for path in ["/v2/org/1?", "/v2/business/marais?", "/v2/user/search?org_id=1&", "/v2/org/1/audit/feed?"] {
        let path = format!("{path}lang=fr&order_by=-name&lang=de");
        assert_eq!(staff.get(&path).await.ok()["ignored"], json!(["lang", "order_by"]), "{path}");
        staff.with("prefer", "handling=strict").get(&path).await.assert_refused(400, "order_by");
    }
    for path in ["/v2/org/1/business_fields", "/v2/org/1/users/export", "/v2/org/1/audit/export"] {
        let reply = staff.get(&format!("{path}?lang=fr&a%0D%0Ab=1")).await;
        assert_eq!((reply.status, reply.header("rolewright-ignored")), (200, "lang, a%0D%0Ab"), "{path}");
    }
    let preview = staff.post(&format!("{THEO}&dry_run=true&x=1"), json!({"lang": "fr"})).await.ok();
    assert_eq!((&preview["ignored"], preview["dry_run"].is_object()), (&json!(["x", "lang"]), true));

    staff.delete(&format!("{THEO}&dry_run=true&dry_run=false")).await.assert_refused(400, "dry_run");
    staff.delete("/v2/org/1/custom_role/community?org_id=2").await.assert_refused(400, "org_id");
    let read = staff.get("/v2/business/marais?lang=fr").await.ok();
    assert_eq!(staff.post("/v2/business/marais", read).await.ok()["ignored"], json!(["ignored"]));
}

async fn every_record_can_be_read_and_sent_back_strictly(app: TestApp) {
    let staff = with_forgeline(&app).await.with("prefer", "handling=strict");
    staff.post("/v2/user", json!({"org_id": 1, "email": "new@example.com", "invite": true})).await.ok();
    let before = app.audited().await;
    for org in 1..=3 {
        let mut lists = vec![
            (format!("/v2/user/search?org_id={org}"), "users", "/v2/user".to_owned(), "id"),
            (format!("/v2/groups?org_id={org}"), "groups", "/v2/groups".into(), "id"),
            (
                format!("/v2/org/{org}/custom_role"),
                "custom_roles",
                format!("/v2/org/{org}/custom_role"),
                "api_id",
            ),
        ];
        let resources = format!("/v2/org/{org}/resources/{}", if org == 3 { "app" } else { "business" });
        lists.push((resources.clone(), "resources", resources, "id"));
        if org != 3 {
            lists.push((
                format!("/v2/business/search?org_id={org}"),
                "businesses",
                "/v2/business".into(),
                "id",
            ));
        }
        for (list, plural, root, id) in lists {
            let records = staff.get(&list).await.ok()[plural].take();
            assert_ne!(records, json!([]), "{list}");
            for record in records.as_array().unwrap() {
                staff
                    .post(&format!("{root}/{}", record[id].to_string().trim_matches('"')), record.clone())
                    .await
                    .ok();
            }
            if plural == "resources" {
                staff.post(&format!("/v2/org/{org}/resources"), json!({"resources": records})).await.ok();
            }
        }
        let path = format!("/v2/org/{org}");
        staff.post(&path, staff.get(&path).await.ok()).await.ok();
    }
    assert_eq!(app.audited().await, before);

    for disabled in [true, false] {
        let mut user = staff.get(THEO).await.ok();
        user["disabled"] = json!(disabled);
        staff.post(THEO, user).await.ok();
        assert_eq!(staff.get(THEO).await.ok()["disabled"], disabled);
    }
}

async fn a_status_or_an_invitation_is_honoured_or_refused(app: TestApp) {
    let staff = app.key(KeyKind::Staff).await;
    let cases = [
        ("send_invitation", json!(true), "invited"),
        ("send_invitation", json!(false), "active"),
        ("status", json!("invited"), "invited"),
        ("status", json!("Disabled"), "disabled"),
        ("status", json!("active"), "active"),
    ];
    for (number, (key, value, status)) in cases.into_iter().enumerate() {
        let mut user = json!({"org_id": 1, "email": format!("{number}@example.com"), key: value});
        let made = staff.post("/v2/user", user.clone()).await.ok();
        assert_eq!((made["url"].is_string(), made.get("ignored")), (status == "invited", None), "{user}");
        let path = format!("/v2/user/{}", made["id"].as_str().unwrap());
        assert_eq!(staff.get(&path).await.ok()["status"], status, "{user}");
        if status == "invited" {
            (user["email"], user["password"]) = (json!("other@example.com"), json!(PASSWORD));
            staff.post("/v2/user", user.clone()).await.assert_refused(400, key);
            staff.post(THEO, user).await.assert_refused(400, key);
        }
    }
    staff.post(THEO, json!({"status": "suspended"})).await.assert_refused(400, "status");
    staff.post(THEO, json!({"status": "disabled", "disabled": false})).await.assert_refused(400, "status");
    staff.post(THEO, json!({"status": "disabled"})).await.ok();
    staff.post(THEO, json!({"status": "active"})).await.assert_refused(400, "status");
    assert_eq!(staff.get(THEO).await.ok()["disabled"], true);
}

async fn a_new_key_never_has_a_wider_scope_than_was_requested(app: TestApp) {
    let staff = app.key(KeyKind::Staff).await;
    let cases = [
        ("/v2/keys", json!({"name": "A", "kind": "staff", "org_id": 1}), "org_id"),
        ("/v2/keys?org_id=1", json!({"name": "A", "kind": "staff"}), "org_id"),
        ("/v2/keys?org_id=1", json!({"name": "A", "kind": "decisions", "org_id": 2}), "org_id"),
        ("/v2/keys", json!({"name": "A", "kind": "decisions", "organization": "lumiere"}), "organization"),
        ("/v2/keys?tenantId=1", json!({"name": "A", "kind": "decisions"}), "tenantId"),
        ("/v2/keys", json!({"name": "A", "kind": "decisions", "user": "theo@lumiere.example"}), "user"),
    ];
    for (path, body, field) in cases {
        staff.post(path, body).await.assert_refused(400, field);
    }
    let made = staff.post("/v2/keys?org_id=2", json!({"name": "A", "kind": "decisions"})).await.ok();
    let keys = staff.get("/v2/keys").await.ok();
    let key = keys["keys"].as_array().unwrap().iter().find(|key| key["id"] == made["id"]).unwrap();
    assert_eq!(key["org_id"], 2);
}

async fn very_many_unknown_keys_are_refused(app: TestApp) {
    let staff = app.key(KeyKind::Staff).await;
    let many: Value = (0..=100_000).map(|number| (format!("k{number}"), Value::Null)).collect();
    staff.post(THEO, json!({"extra": many})).await.assert_refused(400, "request");
    let long = staff.post(THEO, json!({"é".repeat(100_000): 1})).await.ok();
    assert_eq!(long["ignored"], json!(["é".repeat(100)]));
}
