//! Drives every row of `routes.txt`, and checks that no route is missing from it.

use std::collections::BTreeSet;

use domain::authority::keys::KeyKind;
use store::Author;
use store::audit::{Filter, Log};
use store::identity::links::Purpose;

use crate::harness::{Caller, PASSWORD, Reply, TestApp};

#[derive(Debug)]
struct Row {
    who: &'static str,
    audit: &'static str,
    method: &'static str,
    path: &'static str,
    body: &'static str,
}

fn table() -> Vec<Row> {
    let row = |mut rest: &'static str| {
        let [who, audit, method, path] = [(); 4].map(|()| {
            let (word, after) = rest.split_once(' ').unwrap_or((rest, ""));
            rest = after.trim_start();
            word
        });
        Row { who, audit, method, path, body: rest }
    };
    include_str!("routes.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(row)
        .collect()
}

impl Row {
    fn path_with(&self, parameter: impl Fn(&str, &str) -> String) -> String {
        let segment = |segment: &str| match segment.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            Some((inside, after)) => {
                inside.split_once('=').map(|(name, value)| parameter(name, value) + after).unwrap()
            }
            None => segment.to_owned(),
        };
        self.path.split('/').map(segment).collect::<Vec<_>>().join("/")
    }

    fn route(&self) -> String {
        format!(
            "{} {}",
            self.method,
            self.path_with(|name, _| format!("{{{name}}}")).split('?').next().unwrap()
        )
    }

    async fn send(&self, caller: &Caller, ids: &[(&str, String)]) -> Reply {
        let fill = |text: &str| ids.iter().fold(text.to_owned(), |text, (name, id)| text.replace(name, id));
        let (path, body) = (fill(&self.path_with(|_, value| value.to_owned())), fill(self.body));
        if self.path.starts_with("/actions/") && !body.starts_with('{') {
            let reply = caller.form(&path, &body).await;
            if reply.status != 428 {
                return reply;
            }
            let review = reply.json();
            let fingerprint = review["unreviewed"]["fingerprint"].as_str().unwrap();
            return caller.form(&path, &body.replace("$REVIEWED", fingerprint)).await;
        }
        match body.strip_prefix("CSV ").map(|file| file.replace(" / ", "\n")) {
            Some(file) if path.starts_with("/v2/") => caller.send(self.method, &path, "text/csv", file).await,
            Some(file) => caller.upload(&path, &[("file", &file)]).await,
            None => caller.send(self.method, &path, "application/json", body).await,
        }
    }
}

#[test]
fn the_table_holds_every_route() {
    let listed: BTreeSet<String> = table().iter().map(Row::route).collect();
    let served: BTreeSet<String> =
        rolewright::router::routes().iter().map(|(method, path)| format!("{method} {path}")).collect();
    assert_eq!(
        served.difference(&listed).collect::<Vec<_>>(),
        Vec::<&String>::new(),
        "missing from routes.txt"
    );
    assert_eq!(listed.difference(&served).collect::<Vec<_>>(), Vec::<&String>::new(), "not served");
}

async fn fixture(app: &TestApp) -> Vec<(&'static str, String)> {
    app.apply("alias = 'norvik'\nroles = [{ api_id = 'spare', name = 'Spare' }]\nusers = [{ email = 'feed@example.com', role = 'PUBLISHER' }]").await;
    app.set_password("norvik", "astrid@norvik.example").await;
    app.apply(include_str!("../../demo/forgeline.toml")).await;
    let (norvik, forgeline) = (app.organization("norvik").await, app.organization("forgeline").await);
    let user = |name: &str| norvik.user_named(&format!("{name}@norvik.example")).unwrap();
    let key = async || {
        let kind = KeyKind::User(norvik.id(), user("astrid").id);
        app.store
            .identity()
            .create_key(Author::CommandLine, kind, "Spare", None)
            .await
            .unwrap()
            .0
            .id
            .0
            .to_string()
    };
    let question = r#"{"subject": {"type": "user", "id": "ola@norvik.example"}, "action": {"name": "posts"},
        "resource": {"type": "business", "id": "bergen"}, "context": {"organization": "norvik"}}"#;
    app.key(KeyKind::Staff).await;
    let staff_log = Log::of_staff(Author::CommandLine).unwrap();
    let staff_entry =
        app.store.audit().entries(&staff_log, &Filter::default(), 1, 1).await.unwrap().items[0].sequence;
    vec![
        ("$STAFF_ENTRY", staff_entry.to_string()),
        ("$ORG", norvik.id().to_string()),
        ("$FORGELINE", forgeline.id().to_string()),
        ("$RUTH", forgeline.user_named("ruth@forgeline.example").unwrap().id.to_string()),
        ("$LARS", user("lars").id.to_string()),
        ("$AMINA", user("amina").id.to_string()),
        ("$V_ASTRID", user("astrid").version.to_string()),
        ("$V_SPARE", norvik.role_by_api_id("spare").unwrap().version.to_string()),
        ("$OSLO", norvik.group_by_name("Oslo").unwrap().id.to_string()),
        ("$WEST", norvik.group_by_name("West Coast").unwrap().id.to_string()),
        ("$KEY_A", key().await),
        ("$KEY_B", key().await),
        ("$LINK", app.link_for("norvik", "ola@norvik.example", Purpose::SetPassword).await),
        ("$PASSWORD", PASSWORD.into()),
        ("$QUESTION", question.into()),
    ]
}

#[tokio::test]
async fn every_route_refuses_unauthorized_callers_and_audits_its_write() {
    let app = TestApp::new().await;
    let fixture = fixture(&app).await;
    let (anonymous, staff) = (app.anonymous(), app.staff_person().await);
    let admin = app.person("norvik", "astrid@norvik.example").await;
    let publisher = app.person("norvik", "feed@example.com").await;
    let other_tenant = app.person("lumiere", "camille@lumiere.example").await;
    let decision_key = app.key(KeyKind::Decisions(None)).await;

    for row in table().iter().filter(|row| row.who != "apart") {
        let mut ids = fixture.clone();
        ids.push(("$REVISION", app.organization("norvik").await.revision.to_string()));
        let (allowed, mut refused): (&Caller, Vec<(&str, &Caller)>) = match row.who {
            "open" => (&anonymous, vec![]),
            "anyone" => (&admin, vec![]),
            "member" => (&publisher, vec![("another tenant", &other_tenant)]),
            "admin" => (&admin, vec![("another tenant", &other_tenant), ("a publisher", &publisher)]),
            "staff" => (&staff, vec![("another tenant", &other_tenant), ("an admin", &admin)]),
            other => panic!("{other} is nobody"),
        };
        refused.extend(row.path.starts_with("/v2/").then_some(("a decision key", &decision_key)));
        let before = app.audited().await;

        if row.who != "open" {
            let reply = row.send(&anonymous, &ids).await;
            let sent_to_sign_in = reply.status == 303 && reply.header("location").starts_with("/sign-in");
            assert!(
                reply.status == 401 || sent_to_sign_in,
                "{row:?} answered the anonymous with {}",
                reply.status
            );
        }
        for (name, caller) in refused {
            let reply = row.send(caller, &ids).await;
            assert!(
                matches!(reply.status, 403 | 404),
                "{row:?} answered {name} with {}: {}",
                reply.status,
                reply.text()
            );
        }
        assert_eq!(app.audited().await, before, "{row:?} wrote for someone who was refused");

        // Shows that the refusals were about the caller, and not about the request.
        let reply = row.send(allowed, &ids).await;
        assert_eq!(reply.status, if row.path == "/" { 303 } else { 200 }, "{row:?}: {}", reply.text());
        let written = app.audited().await.split_off(before.len());
        assert_eq!(written.first().map_or("-", String::as_str), row.audit, "{row:?}");
    }
}
