//! Times previews of deleting and moving a group in which every member reaches every other member's records.

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::installation::{Client, Installation};
use crate::report::{self, mark_if_missed, median, seconds};

const REPS: usize = 20_000;
const LEADS_EACH: usize = 5;
const TEAM_SIZE: usize = 10;
const SAMPLES: usize = 5;
const ADMIN: &str = "admin@sales.example";

const MOST_SECONDS: f64 = 2.0;
const MOST_MEBIBYTES: f64 = 100.0;
const MOST_RATIO: f64 = 15.0;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// All reps are in the unit Sales.
    OneUnit,
    /// Each rep is also in a small team, and has a temporary role with its own end time.
    Mixed,
}

#[derive(Clone, Copy)]
enum Step {
    Delete,
    Move,
}

struct Fixture {
    installation: Installation,
    reps: usize,
}

fn organization_file(reps: usize, shape: Shape) -> Result<Value> {
    let person =
        |email: &str, role: &str, group: &str| json!({"email": email, "roles": [role], "groups": [group]});
    let mut groups =
        vec![json!({"name": "East"}), json!({"name": "West"}), json!({"name": "Sales", "parent": "East"})];
    let mut users = vec![
        person(ADMIN, "administrator", "East"),
        person("east@sales.example", "sales_manager", "East"),
        person("west@sales.example", "sales_manager", "West"),
    ];
    // Reps see the templates of the units above their own, so a move changes the access of every one of them.
    let template = |unit: &str| json!({"type": "email_template", "id": unit, "groups": [unit]});
    let mut resources = vec![template("East"), template("West")];
    for rep in 0..reps {
        let email = format!("rep{rep}@sales.example");
        let lead = |lead| json!({"type": "lead", "id": format!("{rep}-{lead}"), "owners": [&email]});
        resources.extend((0..LEADS_EACH).map(lead));
        users.push(match shape {
            Shape::OneUnit => person(&email, "sales_rep", "Sales"),
            Shape::Mixed => {
                let until = domain::Timestamp::from_second(4_102_444_800 + 3_600 * i64::try_from(rep)?)?;
                let roles = json!(["sales_rep", {"role": "auditor", "until": until.to_string()}]);
                json!({"email": email, "roles": roles, "groups": ["Sales", format!("Team {}", rep / TEAM_SIZE)]})
            }
        });
    }
    if shape == Shape::Mixed {
        groups.extend((0..reps.div_ceil(TEAM_SIZE)).map(|team| json!({"name": format!("Team {team}")})));
    }
    Ok(
        json!({"alias": "sales", "name": "Sales", "catalog": "crm", "groups": groups, "users": users, "resources": resources}),
    )
}

fn group_id(client: &Client, name: &str) -> Result<i64> {
    let found: Value = client.get(&format!("/v2/groups?org_id=1&query={name}"))?.parse()?;
    found["groups"][0]["id"].as_i64().with_context(|| format!("there is no group {name}"))
}

impl Fixture {
    fn new(reps: usize, shape: Shape) -> Result<Self> {
        let installation = Installation::new()?;
        installation.write("sales.json", &organization_file(reps, shape)?.to_string())?;
        installation.run("org apply sales.json")?;
        Ok(Self { installation, reps })
    }

    /// The median time in seconds, and how many mebibytes the first preview adds to the server's peak.
    ///
    /// Each measurement has a new server, since memory that an earlier preview has freed would hide this one's.
    fn measure(&self, step: Step, key_options: &str) -> Result<(f64, f64)> {
        let key = self.installation.run(&format!("key create {key_options}"))?;
        let server = self.installation.start("serve")?;
        let client = server.client().with_key(&key);
        let path = format!("/v2/groups/{}?org_id=1&dry_run=true", group_id(&client, "Sales")?);
        let (method, body) = match step {
            Step::Delete => ("DELETE", String::new()),
            Step::Move => ("POST", json!({"parent_id": group_id(&client, "West")?}).to_string()),
        };
        let preview = || {
            let reply: Value = client.send(method, &path, "application/json", &body)?.parse()?;
            let people = reply["dry_run"]["people"].as_u64().unwrap_or(0);
            ensure!(people > self.reps as u64, "the preview names only {people} people");
            Ok(())
        };
        let mebibytes = server.mebibytes_added_by(preview)?;
        let samples: Vec<f64> = (0..SAMPLES).map(|_| seconds(preview)).collect::<Result<_>>()?;
        Ok((median(samples), mebibytes))
    }
}

/// Runs this section. `PREVIEW_REPS` overrides the number of reps in the large organization.
pub fn run() -> Result<()> {
    let reps = std::env::var("PREVIEW_REPS").map_or(Ok(REPS), |text| text.parse())?;
    report::table(
        &format!("Previews of a group with {} reps", report::whole(reps as f64)),
        &["Organization", "Preview", "As", "A tenth, s", "Full size, s", "Ratio", "Added memory, MiB"],
    );
    let admin = format!("--org sales --user {ADMIN}");
    for (organization, shape) in [("One unit", Shape::OneUnit), ("Teams and end dates", Shape::Mixed)] {
        let (tenth, full) = (Fixture::new(reps / 10, shape)?, Fixture::new(reps, shape)?);
        for (name, step) in [("Delete", Step::Delete), ("Move", Step::Move)] {
            for (who, key_options) in [("Staff", "--staff"), ("Admin", &admin)] {
                let ((small, _), (large, mebibytes)) =
                    (tenth.measure(step, key_options)?, full.measure(step, key_options)?);
                report::row(&[
                    organization.into(),
                    name.into(),
                    who.into(),
                    format!("{small:.3}"),
                    mark_if_missed(format!("{large:.3}"), large < MOST_SECONDS),
                    mark_if_missed(format!("{:.1}", large / small), large / small <= MOST_RATIO),
                    mark_if_missed(format!("{mebibytes:.0}"), mebibytes < MOST_MEBIBYTES),
                ]);
            }
        }
    }
    Ok(())
}
