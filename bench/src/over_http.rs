//! Measures decisions over HTTP for 100,000 users, with and without concurrent role edits.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use serde_json::{Value, json};

use crate::cerbos;
use crate::installation::{Client, Installation, Server};
use crate::report::{self, mark_if_missed, median, whole};
use crate::workload::{self, ALIAS, Question, SPARE, Workload};
use crate::wrk::{Load, Outcome};

pub const EVALUATION: &str = "/access/v1/evaluation";
const ROUNDS: usize = 5;
const CHECKED: usize = 2_000;
const EDIT_EVERY: Duration = Duration::from_millis(50);

pub fn authzen(question: &Question) -> Value {
    json!({
        "subject": {"type": "user", "id": question.user},
        "action": {"name": question.permission},
        "resource": {"type": "organization", "id": ALIAS},
    })
}

/// One server's HTTP API: where to send a question, how to encode it, and how to read the answer.
#[derive(Clone, Copy)]
pub struct Dialect {
    path: &'static str,
    ask: fn(&Question) -> Value,
    answer: fn(&Value) -> Option<bool>,
}

pub const AUTHZEN: Dialect =
    Dialect { path: EVALUATION, ask: authzen, answer: |reply| reply["decision"].as_bool() };

impl Dialect {
    /// Checks the server's answers to the first questions, and then prepares a load test with all of them.
    pub fn load(self, server: &Server, key: Option<&str>, workload: &Workload) -> Result<Load> {
        let client = key.into_iter().fold(server.client(), Client::with_key);
        for question in &workload.questions[..CHECKED] {
            let reply = client.post(self.path, &(self.ask)(question))?;
            ensure!((self.answer)(&reply) == Some(question.is_allowed), "{reply} is wrong for {question:?}");
        }
        let bodies = workload.questions.iter().map(|question| (self.ask)(question).to_string());
        Load::new(format!("{}{}", server.url, self.path), key, bodies)
    }
}

/// Runs the load while roles are edited, a different one each time. Also returns the edits per second.
fn during_edits(
    load: &Load,
    staff: &Client,
    workload: &Workload,
    first_role: usize,
) -> Result<(Outcome, f64)> {
    let is_over = AtomicBool::new(false);
    let edit = || {
        let (started, mut made) = (Instant::now(), 0_u32);
        while !is_over.load(Ordering::Relaxed) {
            let role = first_role + made as usize;
            let permissions = [workload.permissions_of(role), vec![SPARE.into()]].concat();
            staff.post(
                &format!("/v2/org/1/custom_role/{}", workload::role(role)),
                &json!({"permissions": permissions}),
            )?;
            made += 1;
            std::thread::sleep((EDIT_EVERY * made).saturating_sub(started.elapsed()));
        }
        anyhow::Ok(f64::from(made) / started.elapsed().as_secs_f64())
    };
    std::thread::scope(|scope| {
        let editor = scope.spawn(edit);
        let outcome = load.run();
        is_over.store(true, Ordering::Relaxed);
        Ok((outcome?, editor.join().map_err(|_| anyhow!("the editor panicked"))??))
    })
}

pub fn run() -> Result<()> {
    let workload = Workload::roles(100_000);
    let (installation, applying) = Installation::of(&workload)?;
    let key = installation.run(&format!("key create --decisions --org {ALIAS}"))?;
    let (ours, folder) = (installation.start("serve")?, tempfile::tempdir()?);
    let staff = ours.client().with_key(&installation.run("key create --staff")?);
    let theirs = cerbos::start(&workload, folder.path())?;

    let native = Dialect { path: cerbos::NATIVE, ask: cerbos::native, answer: cerbos::native_answer };
    let loads = [
        AUTHZEN.load(&ours, Some(&key), &workload)?,
        Load::new(format!("{}/healthz", ours.url), None, workload.questions.iter().map(|_| String::new()))?,
        Dialect { ask: cerbos::authzen, ..AUTHZEN }.load(&theirs, None, &workload)?,
        native.load(&theirs, None, &workload)?,
    ];
    let (mut outcomes, mut edit_rates): ([Vec<Outcome>; 5], Vec<f64>) = Default::default();
    for round in 0..ROUNDS {
        let (outcome, edits) = during_edits(&loads[0], &staff, &workload, round * 1_000)?;
        outcomes[4].push(outcome);
        edit_rates.push(edits);
        for (load, outcomes) in loads.iter().zip(&mut outcomes) {
            outcomes.push(load.run()?);
        }
    }
    AUTHZEN.load(&ours, Some(&key), &workload)?;

    let [decisions, health, cerbos_authzen, cerbos_native, edited] = outcomes.map(|rounds| Outcome {
        per_second: median(rounds.iter().map(|round| round.per_second)),
        p99_milliseconds: median(rounds.iter().map(|round| round.p99_milliseconds)),
    });
    let row = |name: &str, outcome: Outcome, remark: String| {
        report::row(&[
            name.into(),
            whole(outcome.per_second),
            format!("{:.1}", outcome.p99_milliseconds),
            remark,
        ]);
    };
    report::table("Decisions over HTTP", &["Server and route", "Requests a second", "p99, ms", "Comparison"]);
    row("Rolewright, AuthZEN", decisions, String::new());
    for (name, peer) in [("Cerbos, AuthZEN", cerbos_authzen), ("Cerbos, its own API", cerbos_native)] {
        let times = decisions.per_second / peer.per_second;
        let is_met = times >= 7.0 && decisions.p99_milliseconds < peer.p99_milliseconds;
        row(name, peer, mark_if_missed(format!("Rolewright is {times:.1} times this"), is_met));
    }
    let share = 100.0 * decisions.per_second / health.per_second;
    row(
        "Rolewright, `/healthz`",
        health,
        mark_if_missed(format!("decisions reach {share:.0}% of this"), share >= 70.0),
    );
    let (share, edits) = (100.0 * edited.per_second / decisions.per_second, median(edit_rates));
    let name = format!("Rolewright, with {edits:.0} role edits a second");
    row(
        &name,
        edited,
        mark_if_missed(format!("{share:.0}% of the rate without"), share >= 80.0 && edits >= 19.5),
    );
    println!(
        "\n`org apply` of these 100,000 users: {}.",
        mark_if_missed(format!("{applying:.1} s"), applying < 20.0)
    );
    Ok(())
}
