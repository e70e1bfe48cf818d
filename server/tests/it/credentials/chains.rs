//! Keys, links and sessions that are made with a key end when that key does.

use domain::Timestamp;
use serde_json::{Value, json};

use super::{is_signed_in, link_path, open, session_from};
use crate::faults::client::Client;
use crate::faults::cluster::{Server, TestCluster};
use crate::faults::on_both_engines;
use crate::harness::{PASSWORD, Reply};

on_both_engines!(
    a_session_has_the_expiry_of_its_key,
    an_expiring_key_cannot_obtain_credentials_that_outlast_it,
    a_link_expires_with_its_key,
    revoking_a_key_ends_what_was_made_with_it,
    disabling_or_deleting_a_user_ends_what_their_key_made,
    credentials_that_staff_make_for_a_user_outlive_the_staff_key,
    an_expiring_staff_key_cannot_obtain_a_staff_password,
    staff_keys_end_with_their_creator_and_decision_keys_do_not,
);

const EXPIRY: &str = "2999-01-01";

struct Key {
    id: i64,
    client: Client,
}

impl Key {
    #[track_caller]
    fn make(server: &Server, maker: &Client, body: Value) -> Self {
        let made = maker.post("/v2/keys", body).ok();
        let client = server.anonymous().with("x-apikey", made["key"].as_str().unwrap());
        Self { id: made["id"].as_i64().unwrap(), client }
    }

    fn of_ana(server: &Server, expires_at: Option<&str>) -> Self {
        let body = json!({"name": "Ana's", "org_id": 1, "user": "ana@example.com", "expires_at": expires_at});
        Self::make(server, &server.staff, body)
    }

    #[track_caller]
    fn revoke_with(&self, revoker: &Client) {
        revoker.json("DELETE", &format!("/v2/keys/{}", self.id), &Value::Null).unwrap().ok();
    }
}

#[track_caller]
fn key_from_console(server: &Server, session: &Client, expires_at: &str) -> Client {
    let made =
        session.form("/actions/keys/create", &format!("org=1&name=Console&expires_at={expires_at}")).ok();
    server.anonymous().with("x-apikey", made["secret"]["value"].as_str().unwrap())
}

fn works(key: &Client) -> bool {
    key.get("/v2/keys").status != 401
}

fn id_of(server: &Server, user: &str) -> String {
    server.staff.get(&format!("/v2/user/{user}@example.com?org_id=1")).ok()["id"].as_str().unwrap().into()
}

#[track_caller]
fn assert_refused_for_expiry(reply: Reply) {
    assert!(reply.status == 403 && reply.text().contains("ends on"), "{}: {}", reply.status, reply.text());
}

fn a_session_has_the_expiry_of_its_key(cluster: TestCluster) {
    let server = cluster.serve();
    let key = Key::of_ana(&server, Some(EXPIRY));
    let sessions = ["ana", "ben"].map(|user| session_from(&server, &key.client, user));
    for session in &sessions {
        for later in ["", "2999-01-02"] {
            assert_refused_for_expiry(
                session.form("/actions/keys/create", &format!("org=1&name=Later&expires_at={later}")),
            );
        }
        assert!(works(&key_from_console(&server, session, EXPIRY)));
    }
    cluster.database().execute(&format!("UPDATE api_keys SET expires_at = 1 WHERE id = {}", key.id));
    assert!(!sessions.iter().any(is_signed_in));
}

fn an_expiring_key_cannot_obtain_credentials_that_outlast_it(cluster: TestCluster) {
    let server = cluster.serve();
    server.set_password("ana@example.com", PASSWORD);
    let key = Key::of_ana(&server, Some(EXPIRY)).client;
    let (as_ana, as_ben) = (session_from(&server, &key, "ana"), session_from(&server, &key, "ben"));
    let (ana, new) = ("/v2/user/ana@example.com", "a password that lasts");
    for key in
        [&key, &key_from_console(&server, &as_ana, EXPIRY), &key_from_console(&server, &as_ben, EXPIRY)]
    {
        for change in
            [json!({"password": new}), json!({"email": "eve@example.com"}), json!({"external_id": "eve"})]
        {
            assert_refused_for_expiry(key.post(&format!("{ana}?dry_run=true"), change.clone()));
            assert_refused_for_expiry(key.post(ana, change));
        }
        for import in ["/v2/org/1/users/import?dry_run=true", "/v2/org/1/users/import"] {
            let file = "email,external_id\nana@example.com,eve";
            assert_refused_for_expiry(key.try_send("POST", import, "text/csv", file).unwrap());
        }
        assert_refused_for_expiry(key.post(&format!("{ana}/password_link"), json!({})));
    }
    for session in [&as_ana, &as_ben] {
        assert_refused_for_expiry(
            session.form("/actions/users/link", &format!("org=1&user={}", id_of(&server, "ana"))),
        );
    }
    let change = format!("current_password={PASSWORD}&password={new}&password_again={new}");
    assert_refused_for_expiry(as_ana.form("/actions/account/password", &change));
    server.anonymous().sign_in("ana@example.com", PASSWORD).ok();
    assert_eq!(cluster.database().count("audit WHERE refused = 1 AND action = 'link.issue'"), 5);

    // It still does an administrator's work, and a key with no expiry may do all of it.
    key.post(ana, json!({"first_name": "Ana", "email": "ana@example.com"})).ok();
    key.post("/v2/user/dee@example.com", json!({"password": new})).ok();
    key.post("/v2/user", json!({"email": "new@example.com", "invite": true})).ok();
    Key::of_ana(&server, None).client.post(ana, json!({"password": new})).ok();
}

fn a_link_expires_with_its_key(cluster: TestCluster) {
    let server = cluster.serve();
    let now = Timestamp::try_from(std::time::SystemTime::now()).unwrap();
    let soon = Timestamp::from_second(now.as_second() + 300).unwrap().to_string();
    let key = Key::of_ana(&server, Some(&soon));
    let links = ["sign_in_link", "password_link"]
        .map(|kind| key.client.post(&format!("/v2/user/dee@example.com/{kind}"), json!({})).ok());
    assert!(links.iter().all(|link| link["expires_at"] == *soon), "{links:?}");
    key.revoke_with(&server.staff);
    assert!(links.iter().all(|link| server.anonymous().get(&link_path(link)).status == 404));
}

fn revoking_a_key_ends_what_was_made_with_it(cluster: TestCluster) {
    let (server, other) = (cluster.serve(), cluster.serve());
    let (first, unrelated) = (Key::of_ana(&server, None), Key::of_ana(&server, None));
    let second = Key::make(&server, &first.client, json!({"name": "Second"}));
    let session = session_from(&server, &second.client, "ben");
    let third = key_from_console(&other, &session, "");
    let last_session = session_from(&other, &third, "dee");
    let link = session.form("/actions/users/link", &format!("org=1&user={}", id_of(&server, "cy"))).ok();
    let link = link_path(&json!({"url": link["secret"]["value"]}));
    assert!(is_signed_in(&last_session) && server.anonymous().get(&link).status == 200);
    let bystander = session_from(&server, &unrelated.client, "ana");
    let warning = bystander.get(&format!("/keys/{}/revoke", first.id)).text();
    assert!(warning.contains("revoked too: Second and Console."), "{warning}");

    first.revoke_with(&server.staff);
    assert!(!works(&second.client) && !is_signed_in(&session) && !is_signed_in(&last_session));
    assert_eq!(server.anonymous().get(&link).status, 404);
    crate::faults::eventually("the other server refuses the key", || !works(&third));
    assert_eq!(cluster.database().count("audit WHERE summary LIKE '%and 2 keys made with it'"), 1);

    // A program rotates its key by revoking the old one with the new one, which alone survives.
    let [new, spare] =
        ["New", "Spare"].map(|name| Key::make(&server, &unrelated.client, json!({"name": name})));
    unrelated.revoke_with(&new.client);
    assert_eq!([&unrelated, &new, &spare].map(|key| works(&key.client)), [false, true, false]);
    // Or it has the old key revoke itself.
    let newer = Key::make(&server, &new.client, json!({"name": "Newer"}));
    new.revoke_with(&new.client);
    assert_eq!([&new, &newer].map(|key| works(&key.client)), [false, true]);
    cluster.assert_chain_is_intact();
}

fn disabling_or_deleting_a_user_ends_what_their_key_made(cluster: TestCluster) {
    let server = cluster.serve();
    let session = session_from(&server, &Key::of_ana(&server, None).client, "ben");
    let bens_key = key_from_console(&server, &session, "");
    let ana = "/v2/user/ana@example.com?org_id=1";
    for disabled in [true, false] {
        server.staff.post(ana, json!({"disabled": disabled})).ok();
        assert_eq!((is_signed_in(&session), works(&bens_key)), (false, !disabled));
    }
    server.staff.json("DELETE", ana, &Value::Null).unwrap().ok();
    assert!(!works(&bens_key));
    assert_eq!(cluster.database().count("api_keys WHERE kind = 'user'"), 0);
}

fn credentials_that_staff_make_for_a_user_outlive_the_staff_key(cluster: TestCluster) {
    let server = cluster.serve();
    let staff =
        Key::make(&server, &server.staff, json!({"name": "App", "kind": "staff", "expires_at": EXPIRY}));
    let session =
        open(&server, &staff.client.post("/v2/user/ana@example.com/sign_in_link?org_id=1", json!({})).ok());
    let for_ben = json!({"name": "Ben's", "org_id": 1, "user": "ben@example.com", "expires_at": EXPIRY});
    let bens_key = Key::make(&server, &staff.client, for_ben);
    staff.client.post("/v2/user/dee@example.com?org_id=1", json!({"password": PASSWORD})).ok();
    staff.revoke_with(&server.staff);
    assert!(works(&bens_key.client) && works(&key_from_console(&server, &session, "")));
}

fn an_expiring_staff_key_cannot_obtain_a_staff_password(cluster: TestCluster) {
    let server = cluster.serve();
    let sam = server.staff.post("/v2/staff", json!({"email": "sam@example.com", "name": "Sam"})).ok();
    let key =
        Key::make(&server, &server.staff, json!({"name": "Temp", "kind": "staff", "expires_at": EXPIRY}))
            .client;
    assert_refused_for_expiry(key.post("/v2/staff", json!({"email": "eve@example.com", "name": "Eve"})));
    assert_refused_for_expiry(key.post(&format!("/v2/staff/{}/password_link", sam["id"]), json!({})));
    assert_refused_for_expiry(key.post("/v2/keys", json!({"name": "Lasting", "kind": "staff"})));
    assert_eq!(cluster.database().count("staff"), 1);
    assert_eq!(server.anonymous().get(&link_path(&sam)).status, 200);
}

fn staff_keys_end_with_their_creator_and_decision_keys_do_not(cluster: TestCluster) {
    let server = cluster.serve();
    let family = |maker: &Client| {
        ["staff", "decisions"].map(|kind| Key::make(&server, maker, json!({"name": kind, "kind": kind})))
    };
    let [parent, _] = family(&server.staff);
    let children = family(&parent.client);
    parent.revoke_with(&server.staff);
    assert_eq!(children.map(|key| works(&key.client)), [false, true], "the decision key goes on");

    // So it does when a staff member leaves.
    let [_, sue] = ["sam", "sue"].map(|name| {
        let invited = server
            .staff
            .post("/v2/staff", json!({"email": format!("{name}@example.com"), "name": name}))
            .ok();
        let form = format!(
            "token={}&password={PASSWORD}&password_again={PASSWORD}",
            &link_path(&invited)["/link/".len()..]
        );
        server.anonymous().with("cookie", &server.anonymous().form("/actions/link/redeem", &form).cookie())
    });
    let sues_key = sue.form("/actions/staff/keys/create", "kind=staff&name=Sue").ok();
    let children =
        family(&server.anonymous().with("x-apikey", sues_key["secret"]["value"].as_str().unwrap()));
    server.staff.post("/v2/staff/2", json!({"disabled": true})).ok();
    assert_eq!(children.map(|key| works(&key.client)), [false, true]);
}

#[test]
fn the_permission_to_read_keys_lists_all_and_revokes_none() {
    let cluster = TestCluster::sqlite();
    cluster.apply(
        "alias = 'forge'\ncatalog = 'app-platform'
         roles = [{ api_id = 'auditor', name = 'Key auditor', permissions = ['access_tokens:read'] }]
         users = [{ email = 'own@example.com' }, { email = 'aud@example.com', roles = ['auditor'] }]",
    );
    cluster.run("key create --org forge --user own@example.com --name Deployments");
    let server = cluster.serve();
    let auditor =
        open(&server, &server.staff.post("/v2/user/aud@example.com/sign_in_link?org_id=2", json!({})).ok());
    let page = auditor.get("/o/forge/keys").text();
    assert!(
        page.contains("Deployments") && !page.contains("/revoke") && !page.contains("Create key"),
        "{page}"
    );
    assert_eq!(auditor.get("/keys/2/revoke").status, 403);
    assert_eq!(auditor.form("/actions/keys/revoke", "key=2").status, 403);
}
