//! Prometheus metrics. They are labelled by route and never by organization, so they reveal nothing about
//! customers.

use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Registry, Unit};

type Labels<const N: usize> = [(&'static str, String); N];

/// The counters and histograms that `/metrics` serves.
#[derive(Debug)]
pub struct Metrics {
    registry: Registry,
    requests: Family<Labels<3>, Counter>,
    durations: Family<Labels<1>, Histogram>,
    allowed: Counter,
    denied: Counter,
    organizations: Gauge,
}

impl Default for Metrics {
    fn default() -> Self {
        let mut registry = Registry::with_prefix("rolewright");
        let (requests, organizations) = (Family::default(), Gauge::default());
        let durations: Family<Labels<1>, Histogram> =
            Family::new_with_constructor(|| Histogram::new(exponential_buckets(0.0001, 4.0, 9)));
        let decisions: Family<Labels<1>, Counter> = Family::default();
        let [allowed, denied] = ["allowed", "denied"]
            .map(|decision| decisions.get_or_create(&[("decision", decision.into())]).clone());
        registry.register("http_requests", "Requests answered", requests.clone());
        registry.register_with_unit(
            "http_request_duration",
            "Time to answer",
            Unit::Seconds,
            durations.clone(),
        );
        registry.register("decisions", "Decisions made, counting each of a batch", decisions);
        registry.register("organizations_in_memory", "Organizations held in memory", organizations.clone());
        Self { registry, requests, durations, allowed, denied, organizations }
    }
}

impl Metrics {
    pub fn count_decision(&self, allowed: bool) {
        if allowed { &self.allowed } else { &self.denied }.inc();
    }

    pub fn count_request(&self, method: &str, route: &str, status: u16, took: Duration) {
        self.requests
            .get_or_create(&[
                ("method", method.into()),
                ("route", route.into()),
                ("status", status.to_string()),
            ])
            .inc();
        self.durations.get_or_create(&[("route", route.into())]).observe(took.as_secs_f64());
    }

    /// All metrics, in the OpenMetrics text format.
    pub fn render(&self, organizations_in_memory: usize) -> Result<String, std::fmt::Error> {
        self.organizations.set(organizations_in_memory as i64);
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &self.registry).map(|()| text)
    }
}
