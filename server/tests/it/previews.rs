//! Dry runs, explanations, shares and the reports on roles, through the API.

mod cancellation;
mod contents;

use serde_json::{Value, json};

use crate::harness::{Caller, TestApp};

/// A server with one more of the demo's organizations, a key of its administrator, and its address.
async fn with(file: &str, alias: &str, admin: &str) -> (TestApp, Caller, String) {
    let app = TestApp::new().await;
    app.apply(file).await;
    let (key, id) = (app.key_of(alias, admin).await, app.organization(alias).await.id());
    (app, key, format!("/v2/org/{id}"))
}

async fn forgeline() -> (TestApp, Caller, String) {
    with(include_str!("../../demo/forgeline.toml"), "forgeline", "maya@forgeline.example").await
}

async fn check(caller: &Caller, org: &str, user: &str, permission: &str, app: &str) -> Value {
    let resource = json!({"type": "app", "id": app});
    let question =
        json!({"user": format!("{user}@forgeline.example"), "permission": permission, "resource": resource});
    caller.post(&format!("{org}/check"), question).await.ok()
}

#[tokio::test]
async fn a_dry_run_changes_nothing_and_its_fingerprint_binds_the_write() {
    let (app, maya, org) = forgeline().await;
    let (role, edit) =
        (format!("{org}/custom_role/platform_operator"), json!({"permissions": ["agents:manage"]}));
    let entries = app.audited().await;
    let preview = &maya.post(&format!("{role}?dry_run=true"), edit.clone()).await.ok()["dry_run"];
    assert_eq!(app.audited().await, entries);
    assert_eq!(maya.get(&role).await.ok()["permissions"].as_array().unwrap().len(), 7);
    let [lost, kept] = [0, 1].map(|index| &preview["findings"][index]);
    assert_eq!((&preview["people"], &lost["effect"]), (&json!(1), &json!("loses")));
    assert_eq!(lost["users"], json!(["jonas@forgeline.example"]));
    assert_eq!((&kept["effect"], &kept["kept"][0]["through"]), (&json!("kept"), &json!("Developer")));

    let bound = format!("{role}?fingerprint={}", preview["fingerprint"].as_str().unwrap());
    maya.post("/v2/user/tess@forgeline.example", json!({"roles": ["platform_operator"]})).await.ok();
    maya.post(&bound, edit.clone()).await.assert_refused(409, "fingerprint");
    maya.post("/v2/user/tess@forgeline.example", json!({"roles": ["end_user"]})).await.ok();
    maya.post(&bound, edit).await.ok();
    assert_eq!(maya.get(&role).await.ok()["permissions"], json!(["agents:manage"]));
}

#[tokio::test]
async fn a_dry_run_is_refused_like_its_write_and_is_never_carried_out_by_mistake() {
    let (app, maya, org) = forgeline().await;
    let omar = app.key_of("forgeline", "omar@forgeline.example").await;
    let entries = app.audited().await;
    let stronger = json!({"name": "Boss", "permissions": ["org:manage"]});
    omar.post(&format!("{org}/custom_role?dry_run=true"), stronger).await.assert_refused(403, "org:manage");
    let tess = "/v2/user/tess@forgeline.example";
    maya.delete(&format!("{tess}?dryRun=true")).await.assert_refused(400, "dryRun");
    maya.delete(&format!("{tess}?dry_run=yes")).await.assert_refused(400, "dry_run");
    maya.post(tess, json!({"disabled": true, "dry_run": true})).await.assert_refused(400, "dry_run");
    maya.post("/v2/keys?dry_run=true", json!({"name": "Key"})).await.assert_refused(400, "dry_run");
    for further in [json!({"invite": true}), json!({"password": "a long enough password"})] {
        let mut user = json!({"email": "new@forgeline.example"});
        user.as_object_mut().unwrap().extend(further.as_object().unwrap().clone());
        assert_eq!(maya.post("/v2/user?dry_run=true", user).await.ok()["dry_run"]["people"], 1);
    }
    assert_eq!(app.audited().await, entries);
}

#[tokio::test]
async fn a_temporary_share_is_explained_and_listed_by_user_permission_and_record() {
    let (app, maya, org) = forgeline().await;
    assert_eq!(check(&maya, &org, "ruth", "apps:deploy", "refund-desk").await["reason"], "no_grant");
    let share = json!({"user": "ruth@forgeline.example", "role": "app_developer", "until": "2999-01-01"});
    let shares = format!("{org}/resources/app/refund-desk/shares");
    maya.post(&shares, json!({"add": [share]})).await.ok();
    let explanation = "It is given by a share as App Developer. It ends on 1 January 2999.";
    assert_eq!(
        check(&maya, &org, "ruth", "apps:deploy", "refund-desk").await,
        json!({"allowed": true, "reason": "share", "explanation": explanation})
    );

    let ruth = app.key_of("forgeline", "ruth@forgeline.example").await;
    let held = ruth.get("/v2/user/ruth@forgeline.example/permissions?query=apps:deploy").await.ok();
    assert_eq!(held["permissions"][0]["sources"][0]["resource"], "app:refund-desk");
    assert_eq!(ruth.get("/v2/user/maya@forgeline.example/permissions").await.status, 404);
    assert_eq!(maya.get(&format!("{org}/permissions/apps:deploy/holders?query=ruth")).await.ok()["count"], 1);
    let access = maya.get(&format!("{org}/resources/app/refund-desk/access?query=ruth")).await.ok();
    assert_eq!(access["users"][0]["permissions"]["apps:deploy"][0]["until"], "2999-01-01T00:00:00Z");

    maya.post(&shares, json!({"remove": [share]})).await.ok();
    assert_eq!(check(&maya, &org, "ruth", "apps:deploy", "refund-desk").await["allowed"], false);
}

#[tokio::test]
async fn only_the_owner_transfers_and_must_confirm() {
    let (app, maya, org) = forgeline().await;
    let (owner, omar) = (format!("{org}/owner"), app.key_of("forgeline", "omar@forgeline.example").await);
    let confirmed = json!({"to": "omar@forgeline.example", "confirm": true});
    omar.post(&owner, confirmed.clone()).await.assert_refused(403, "Only the owner");
    maya.post(&owner, json!({"to": "omar@forgeline.example"})).await.assert_refused(400, "confirm");
    maya.post(&owner, confirmed).await.ok();
    assert_eq!(maya.get(&owner).await.ok()["email"], "omar@forgeline.example");
    assert_eq!(app.audited().await.last().unwrap(), "organization.transfer");
}

#[tokio::test]
async fn two_roles_are_compared_and_a_hint_is_acted_on() {
    let (_app, helen, org) =
        with(include_str!("../../demo/northgate.toml"), "northgate", "helen@northgate.example").await;
    let compared = format!("{org}/matrix?only_differences=true&roles=");
    assert_eq!(helen.get(&format!("{compared}help_desk,alarm_responder")).await.ok()["count"], 0);
    let floors = helen.get(&format!("{compared}help_desk,space_planner&query=floor")).await.ok();
    assert_eq!(floors["permissions"][0]["roles"], json!({"help_desk": "no", "space_planner": "yes"}));

    let first_hint = async || helen.get(&format!("{org}/role_hints")).await.ok()["hints"][0]["kind"].clone();
    assert_eq!(first_hint().await, "deprecated");
    helen.post(&format!("{org}/custom_role/service_contractor/replace_deprecated"), json!({})).await.ok();
    assert_eq!(first_hint().await, "identical");
}

#[tokio::test]
async fn a_form_that_changes_access_is_saved_only_with_its_review() {
    let (app, ..) = forgeline().await;
    let (maya, forgeline) =
        (app.person("forgeline", "maya@forgeline.example").await, app.organization("forgeline").await);
    let form = format!("org={}&role=platform_operator&version=1", forgeline.id());
    let asked = maya.form("/actions/roles/save", &form).await;
    assert_eq!(asked.status, 428);
    assert_eq!(maya.form("/actions/roles/save", &format!("{form}&reviewed=0")).await.status, 428);
    assert_eq!(app.organization("forgeline").await.revision, forgeline.revision);
    let fingerprint = asked.json()["unreviewed"]["fingerprint"].as_str().unwrap().to_owned();
    maya.form("/actions/roles/save", &format!("{form}&reviewed={fingerprint}")).await.ok();
    assert_eq!(app.audited().await.last().unwrap(), "role.update");
}
