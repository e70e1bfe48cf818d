//! A write that answers 2xx has either stored each key that it was sent, or listed it as ignored.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use super::with_forgeline;
use crate::harness::{Caller, TestApp, on_both_engines};

on_both_engines!(a_write_stores_each_key_or_lists_it);

const SEED: u64 = 11;
const ROUNDS: usize = 60;

/// A kind of record: where to create and read one, what a new one needs, and the values to try for each key.
struct Kind {
    create: &'static str,
    /// `{}` stands for the id.
    address: &'static str,
    id_key: &'static str,
    /// The key that must be unique, and its value, where `{}` stands for a number.
    unique: (&'static str, &'static str),
    /// Each value is written as a read would show it.
    values: Value,
}

fn kinds() -> [Kind; 6] {
    let end = "2999-01-01T00:00:00Z";
    let roles = json!([["end_user"], [{"role": "developer", "until": end}], [{"role": "developer", "until": end, "note": 1}],
        [{"role": "developer", "expires_at": end}], null]);
    [
        Kind {
            create: "/v2/user?org_id=3",
            address: "/v2/user/{}",
            id_key: "id",
            unique: ("email", "{}@example.com"),
            values: json!({"first_name": ["Ada", null], "external_id": [null], "roles": roles, "accesses": [[]],
                "disabled": [true, false], "status": ["active", "invited", "disabled"], "invite": [true, false],
                "send_invitation": [true, false], "sidebar_pages": [["posts"], []], "groups": [["Finance"]]}),
        },
        Kind {
            create: "/v2/org/3/custom_role",
            address: "/v2/org/3/custom_role/{}",
            id_key: "api_id",
            unique: ("name", "Role {}"),
            values: json!({"description": ["Text", null], "permissions": [["org:read"], []], "assigns": [["end_user"], []],
                "resource": [null, "app"], "is_builtin": [true, false], "locked": [true, false], "assigned": ["default"]}),
        },
        Kind {
            create: "/v2/groups?org_id=3",
            address: "/v2/groups/{}",
            id_key: "id",
            unique: ("name", "Group {}"),
            values: json!({"parent_id": [null], "roles": roles, "user_ids": [[], null], "business_ids": [[]]}),
        },
        Kind {
            create: "/v2/business?org_id=1",
            address: "/v2/business/{}?org_id=1",
            id_key: "id",
            unique: ("name", "Shop {}"),
            values: json!({"city": ["Lyon", null], "groups": [[2], []], "tags": [["new"], null], "status": ["Open"]}),
        },
        Kind {
            create: "/v2/org/3/resources/app",
            address: "/v2/org/3/resources/app/{}",
            id_key: "id",
            unique: ("name", "App {}"),
            values: json!({"type": ["app", "integration"], "tags": [["new"], []], "fields": [{}, {"colour": "red"}],
                "shares": [[], [{"group": "Finance", "role": "app_admin", "until": end, "note": 1}],
                    [{"group": "Finance", "role": "app_admin", "expires_at": end}]]}),
        },
        Kind {
            create: "/v2/org",
            address: "/v2/org/{}",
            id_key: "org_id",
            unique: ("name", "Company {}"),
            values: json!({"features": [[]], "system": [false, null], "can_switch": [true, false], "ends_at": [null, end],
                "catalog": ["local-presence"], "migration_status": ["migrated", "ready"], "disabled": [true, false]}),
        },
    ]
}

/// Keys that are tried on every kind.
fn stray_values() -> Value {
    json!({"lang": ["fr"], "note": [{"by": "me"}], "expires_at": ["2999-01-01", null], "active": [true, false],
        "deny": [["org:read"], []], "version": [0, 1], "org_id": [1, 3], "id": ["chosen"]})
}

fn pick(random: &mut Rng, values: &Value, most: usize) -> Map<String, Value> {
    let values: Vec<_> = values.as_object().unwrap().iter().collect();
    let mut one = || {
        let (key, choices) = values[random.usize(..values.len())];
        (key.clone(), random.choice(choices.as_array().unwrap()).unwrap().clone())
    };
    (0..most).map(|_| one()).collect()
}

/// Checks that everything in `sent` is in `stored` too, or is under a path that is listed as ignored.
fn check_kept(path: &str, sent: &Value, stored: Option<&Value>, ignored: &Value) -> Result<(), String> {
    let within = |key: &str| format!("{path}.{key}").trim_start_matches('.').to_owned();
    match (sent, stored) {
        _ if ignored.as_array().is_some_and(|listed| listed.contains(&json!(path))) => Ok(()),
        (Value::Object(sent), Some(Value::Object(stored))) => {
            sent.iter().try_for_each(|(key, value)| check_kept(&within(key), value, stored.get(key), ignored))
        }
        (Value::Array(sent), Some(Value::Array(stored))) if sent.len() == stored.len() => {
            (sent.iter().zip(stored)).enumerate().try_for_each(|(index, (sent, stored))| {
                check_kept(&format!("{path}[{index}]"), sent, Some(stored), ignored)
            })
        }
        _ if Some(sent) == stored => Ok(()),
        _ => Err(format!("{path} was sent as {sent}, is stored as {stored:?}, and is not listed")),
    }
}

/// Sends `body`, to create a record or to change the one at `address`. If that succeeds, it checks the record.
async fn write(staff: &Caller, kind: &Kind, address: Option<&str>, body: Value) -> Option<(String, bool)> {
    let before = match address {
        Some(address) => staff.get(address).await.ok(),
        None => Value::Null,
    };
    let reply = staff.post(address.unwrap_or(kind.create), body.clone()).await;
    if reply.status != 200 {
        assert!(matches!(reply.status, 400 | 404 | 409), "{body}: {}", reply.text());
        if let Some(address) = address {
            assert_eq!(staff.get(address).await.ok(), before, "{body} was refused, but changed the record");
        }
        return None;
    }
    let reply = reply.json();
    let address = kind.address.replace("{}", reply[kind.id_key].to_string().trim_matches('"'));
    let mut stored = staff.get(&address).await.ok();
    // These keys take effect without being stored as they are.
    stored["version"] = before["version"].clone();
    if before.is_null() && kind.unique.0 == "email" {
        for key in ["invite", "send_invitation"] {
            stored[key] = json!(reply["url"].is_string());
        }
    }
    if body["status"] == before["status"] {
        stored["status"] = before["status"].clone();
    }
    if let Err(why) = check_kept("", &body, Some(&stored), &reply["ignored"]) {
        panic!("{address}: {why}\nsent: {body}\nreply: {reply}");
    }
    Some((address, reply.get("ignored").is_some()))
}

async fn a_write_stores_each_key_or_lists_it(app: TestApp) {
    let staff = with_forgeline(&app).await;
    let mut random = Rng::with_seed(SEED);
    for kind in kinds() {
        let (mut addresses, mut listings): (Vec<String>, usize) = (Vec::new(), 0);
        for round in 0..ROUNDS {
            let (own, stray) = (random.usize(1..=3), random.usize(..=2));
            let mut body = pick(&mut random, &kind.values, own);
            body.extend(pick(&mut random, &stray_values(), stray));
            body.insert(kind.unique.0.into(), kind.unique.1.replace("{}", &round.to_string()).into());
            let address = random.choice(&addresses).filter(|_| round % 3 != 0).cloned();
            if let Some((address, listed)) = write(&staff, &kind, address.as_deref(), body.into()).await {
                addresses.push(address);
                listings += usize::from(listed);
            }
        }
        let outcomes = (addresses.len(), listings);
        assert!(
            (10..ROUNDS).contains(&outcomes.0) && listings > 0,
            "{}: too little variety: {outcomes:?}",
            kind.create
        );
    }
}
