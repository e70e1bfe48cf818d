//! Times a single decision without HTTP, in Rolewright and in the peer libraries.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;
use std::sync::Arc;

use anyhow::{Result, ensure};
use domain::decision::Target;
use domain::model::settings::Settings;
use domain::plan::{self, Context};
use domain::{Actor, Catalog, Command, Evaluator, Organization, Timestamp};

use crate::report::{self, mark_if_missed, median, whole};
use crate::workload::{self, DOCUMENT, Question, Workload};

const PASSES: usize = 9;
const NOW: Timestamp = Timestamp::UNIX_EPOCH;

/// A function that prepares one engine to answer a workload.
pub type Enter = for<'a> fn(&'a Workload) -> Result<Contender<'a>>;

/// The libraries to compare with. `bench/peers` supplies them, so that they stay out of the main build.
#[derive(Debug, Clone, Copy, Default)]
pub struct Peers {
    pub cedar: Option<Enter>,
    pub casbin: Option<Enter>,
}

/// An engine that is ready to be timed. It answers the workload's questions, or a prefix of them.
pub struct Contender<'a>(Box<dyn Fn() -> Vec<bool> + 'a>);

impl<'a> Contender<'a> {
    pub fn new<R: 'a>(requests: Vec<R>, decide: impl Fn(&R) -> bool + 'a) -> Self {
        Self(Box::new(move || requests.iter().map(|request| decide(black_box(request))).collect()))
    }

    fn nanoseconds(&self) -> Result<f64> {
        let mut count = 0;
        let seconds = report::seconds(|| {
            count = black_box(self.0()).len();
            Ok(())
        })?;
        Ok(seconds * 1e9 / count as f64)
    }
}

fn organization(workload: &Workload) -> Result<Organization> {
    let catalog = Catalog::compile(&serde_json::from_value(workload.catalog_file())?)?;
    let empty = Organization::new(
        Settings { catalog: catalog.name.clone(), ..Settings::default() },
        Arc::new(catalog),
    );
    let command =
        Command::Apply { file: serde_json::from_value(workload.organization_file())?, prune: false };
    let mut rng = fastrand::Rng::with_seed(1);
    let context = Context { now: NOW, next_group_id: 1, random: &mut || rng.u64(..) };
    Ok(plan::plan(&empty, Actor::Vendor, &command, context)?.after)
}

/// Makes the calls that the AuthZEN endpoint makes.
fn rolewright(workload: &Workload) -> Result<Contender<'_>> {
    let organization = organization(workload)?;
    Ok(Contender::new(workload.questions.iter().collect(), move |question: &&Question| {
        let permission = organization.catalog().permission_named(&question.permission);
        let target =
            question.document.as_ref().and_then(|id| Target::find(&organization, DOCUMENT, id, None));
        permission
            .is_some_and(|permission| organization.allows(&question.user, permission, target.as_ref(), NOW))
    }))
}

/// Decides without the cache, as happens just after a role has changed, or for a user with a temporary role.
fn evaluator(workload: &Workload) -> Result<Contender<'_>> {
    let organization = organization(workload)?;
    Ok(Contender::new(workload.questions.iter().collect(), move |question: &&Question| {
        let known = organization
            .user_named(&question.user)
            .zip(organization.catalog().permission_named(&question.permission));
        let target =
            question.document.as_ref().and_then(|id| Target::find(&organization, DOCUMENT, id, None));
        known.is_some_and(|(user, permission)| {
            Evaluator::new(&organization, user, NOW).allows(permission, target.as_ref())
        })
    }))
}

/// The baseline of two hash-table look-ups: the user and the grant. For a workload with a tree of groups, it
/// finds only the user and the document. A decision needs more, so this is a lower bound.
fn two_look_ups<S: BuildHasher + Default + 'static>(workload: &Workload) -> Contender<'_> {
    let users = workload.users.iter().enumerate().map(|(index, user)| (workload::user(index), user.role));
    let users: HashMap<String, usize, S> = users.collect();
    let questions: Vec<&Question> = workload.questions.iter().collect();
    if workload.has_tree() {
        let documents =
            workload.documents.iter().enumerate().map(|(index, &home)| (workload::document(index), home));
        let documents: HashMap<String, usize, S> = documents.collect();
        return Contender::new(questions, move |question| {
            users.get(&question.user) == question.document.as_ref().and_then(|id| documents.get(id))
        });
    }
    let grants = (0..workload.roles.len()).map(|role| HashSet::from_iter(workload.permissions_of(role)));
    let grants: Vec<HashSet<String, S>> = grants.collect();
    Contender::new(questions, move |question| {
        users.get(&question.user).is_some_and(|&role| grants[role].contains(&question.permission))
    })
}

fn prepare_and_verify<'a>(name: &str, prepare: Enter, workload: &'a Workload) -> Result<Contender<'a>> {
    let contender = prepare(workload)?;
    for (answer, question) in contender.0().into_iter().zip(&workload.questions) {
        ensure!(answer == question.is_allowed, "{name} is wrong about {question:?}");
    }
    Ok(contender)
}

fn compare(name: &str, workload: &Workload, peers: Peers) -> Result<()> {
    let contenders: [Option<Contender<'_>>; 6] = [
        Some(prepare_and_verify("Rolewright", rolewright, workload)?),
        Some(prepare_and_verify("The evaluator", evaluator, workload)?),
        peers.cedar.map(|prepare| prepare_and_verify("Cedar", prepare, workload)).transpose()?,
        peers.casbin.map(|prepare| prepare_and_verify("Casbin", prepare, workload)).transpose()?,
        Some(two_look_ups::<RandomState>(workload)),
        Some(two_look_ups::<foldhash::fast::RandomState>(workload)),
    ];
    // Alternate between the engines, so that background load affects them all equally.
    let mut samples: [Vec<f64>; 6] = Default::default();
    for _ in 0..PASSES {
        for (contender, samples) in contenders.iter().zip(&mut samples) {
            samples.extend(contender.as_ref().map(Contender::nanoseconds).transpose()?);
        }
    }
    let [ours, cold, cedar, casbin, standard, fastest] = samples.map(median);
    report::row(&[
        name.into(),
        whole(workload.users.len() as f64),
        format!("{ours:.0} ({})", whole(cold)),
        whole(cedar),
        whole(casbin),
        format!("{standard:.0} ({fastest:.0})"),
        mark_if_missed(format!("{:.0}", cedar / ours), cedar / ours >= 10.0),
        mark_if_missed(format!("{:.1}", ours / standard), ours / standard <= 2.0)
            + &format!(" ({:.1})", ours / fastest),
    ]);
    Ok(())
}

pub fn run(peers: Peers) -> Result<()> {
    report::table(
        "A decision in process, in nanoseconds",
        &[
            "Workload",
            "Users",
            "Rolewright (cold)",
            "Cedar",
            "Casbin",
            "Two look-ups (with foldhash)",
            "Cedar ÷ Rolewright",
            "Rolewright ÷ look-ups",
        ],
    );
    let sizes = [1_000, 10_000, 100_000];
    sizes.into_iter().try_for_each(|users| compare("Roles", &Workload::roles(users), peers))?;
    sizes.into_iter().try_for_each(|users| compare("Divisions", &Workload::divisions(users), peers))
}
