//! One user in both states, and the moments at which their access can change.

use std::collections::BTreeSet;

use jiff::Timestamp;

use super::States;
use crate::decision::{EvalContext, Evaluator};
use crate::model::user::UserId;

/// A time at which access is compared. `None` is now, which sorts before every later time.
pub(crate) type Moment = Option<Timestamp>;

/// A user's evaluators before and after a change. One is missing if the change creates or deletes the user.
#[derive(Debug, Clone, Copy)]
pub(crate) struct UserStates<'a> {
    pub(crate) before: Option<Evaluator<'a>>,
    pub(crate) after: Option<Evaluator<'a>>,
}

impl<'a> UserStates<'a> {
    pub(crate) fn of(states: States<'a>, user: UserId, now: Timestamp) -> Self {
        let [before, after] = states.map(|state| Some(Evaluator::new(state, state.user(user)?, now)));
        Self { before, after }
    }

    /// The evaluators for the states in which the user exists.
    pub(crate) fn evaluators(self) -> impl Iterator<Item = Evaluator<'a>> {
        self.before.into_iter().chain(self.after)
    }

    /// The same user, evaluated at another moment.
    pub(crate) fn at(self, moment: Moment) -> Self {
        let Some(at) = moment else { return self };
        let [before, after] = [self.before, self.after]
            .map(|state| state.map(|state| Evaluator { lens: EvalContext { at, ..state.lens }, ..state }));
        Self { before, after }
    }

    /// The time at which the user is evaluated.
    pub(crate) fn time(self) -> Option<Timestamp> {
        self.evaluators().next().map(|state| state.lens.at)
    }

    /// Now, and then each later moment at which one of the user's roles ends in either state, or that is
    /// among `other_endings`. They come in order, and access is constant from one to the next.
    pub(crate) fn moments(self, other_endings: impl IntoIterator<Item = Timestamp>) -> Vec<Moment> {
        let assignments = self.evaluators().flat_map(|state| state.assignments());
        let endings = assignments.filter_map(|assignment| assignment.until).chain(other_endings);
        let now = self.time();
        let later: BTreeSet<Moment> = endings.map(Some).filter(|&ending| ending > now).collect();
        [None].into_iter().chain(later).collect()
    }
}
