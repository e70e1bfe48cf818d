//! An HTTP client for a server process, over a real connection.

use std::time::{Duration, Instant};

use serde_json::{Value, json};
use ureq::Agent;
use ureq::http::Request;

use crate::harness::Reply;

#[derive(Clone)]
pub struct Client {
    agent: Agent,
    url: String,
    headers: Vec<(&'static str, String)>,
}

impl Client {
    pub fn new(address: &str) -> Self {
        let settings = Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
        // Some of these servers close an idle connection within a second.
        let settings = settings.max_idle_connections(0).timeout_global(Some(Duration::from_secs(120)));
        Self { agent: settings.build().into(), url: format!("http://{address}"), headers: Vec::new() }
    }

    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.push((name, value.into()));
        client
    }

    pub fn has(&self, header: &str) -> bool {
        self.headers.iter().any(|(name, _)| *name == header)
    }

    /// The same caller, at another server.
    pub fn at(&self, address: &str) -> Self {
        Self { url: format!("http://{address}"), ..self.clone() }
    }

    /// Sends a request. `None` if the connection failed, as it does when the server is killed.
    pub fn try_send(&self, method: &str, path: &str, content_type: &str, body: &str) -> Option<Reply> {
        let request = Request::builder()
            .method(method)
            .uri(format!("{}{path}", self.url))
            .header("content-type", content_type);
        let request =
            self.headers.iter().fold(request, |request, (name, value)| request.header(*name, value));
        let response = match method {
            "POST" => self.agent.run(request.body(body).unwrap()),
            _ => self.agent.run(request.body(()).unwrap()),
        };
        let (parts, mut body) = response.ok()?.into_parts();
        Some(Reply { status: parts.status.as_u16(), headers: parts.headers, bytes: body.read_to_vec().ok()? })
    }

    pub fn json(&self, method: &str, path: &str, body: &Value) -> Option<Reply> {
        self.try_send(method, path, "application/json", &body.to_string())
    }

    pub fn get(&self, path: &str) -> Reply {
        self.json("GET", path, &Value::Null).unwrap()
    }

    pub fn post(&self, path: &str, body: Value) -> Reply {
        self.json("POST", path, &body).unwrap()
    }

    pub fn form(&self, path: &str, fields: &str) -> Reply {
        self.try_send("POST", path, "application/x-www-form-urlencoded", &fields.replace(' ', "+")).unwrap()
    }

    pub fn sign_in(&self, email: &str, password: &str) -> Reply {
        self.form("/actions/sign-in", &format!("email={email}&password={password}"))
    }

    /// Asks whether Cy may post on her shop, which depends on the role Poster. `None` is a 503 that blames
    /// the database.
    pub fn cy_may_post(&self) -> Option<bool> {
        let question = json!({
            "subject": {"type": "user", "id": "cy@example.com"},
            "action": {"name": "posts"},
            "resource": {"type": "business", "id": "shop"},
            "context": {"organization": "acme"},
        });
        let reply = self.post("/access/v1/evaluation", question);
        if reply.status == 503 {
            assert!(reply.json()["errors"]["server"].as_str().unwrap().contains("database"));
            return None;
        }
        Some(reply.ok()["decision"] == true)
    }

    /// Adds the permission `posts` to the role Poster, or removes it.
    pub fn set_posting_allowed(&self, may: bool) -> Reply {
        self.post(
            "/v2/org/1/custom_role/poster",
            json!({"permissions": Vec::from_iter(may.then_some("posts"))}),
        )
    }

    /// Repeats [`Self::cy_may_post`] every 50 ms, and returns the first answer to a request sent a second or
    /// more from now.
    pub fn decision_after_a_second(&self) -> Option<bool> {
        let started = Instant::now();
        loop {
            let (is_late, answer) = (started.elapsed() >= Duration::from_secs(1), self.cy_may_post());
            if is_late {
                return answer;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}
