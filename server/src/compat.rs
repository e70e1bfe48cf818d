//! The paths and names of release 0.1.0, for programs that were written against it. Nothing here is used by
//! Rolewright itself.
#![doc(hidden)]

/// Split into [`crate::http`] and [`crate::router`].
pub mod web {
    use std::num::NonZeroU32;
    use std::time::Duration;

    use app::DemoAccount;
    use axum::Router;
    use ipnet::IpNet;
    use store::Store;
    use tokio::runtime::Handle;

    pub use crate::http::{assets, metrics};
    use crate::router;
    pub use crate::router::routes;

    /// [`router::Settings`], with the released names of its fields.
    #[derive(Debug, Clone)]
    pub struct Settings {
        pub public_url: Option<String>,
        pub demo_accounts: &'static [DemoAccount],
        pub requests_per_minute: NonZeroU32,
        pub trusted_proxies: Vec<IpNet>,
        pub patience: Duration,
        pub back_office: Option<Handle>,
    }

    impl Default for Settings {
        fn default() -> Self {
            let defaults = router::Settings::default();
            Self {
                public_url: defaults.public_url,
                demo_accounts: defaults.demo_accounts,
                requests_per_minute: defaults.requests_per_minute,
                trusted_proxies: defaults.trusted_proxies,
                patience: defaults.read_timeout,
                back_office: defaults.management_runtime,
            }
        }
    }

    #[deprecated(note = "use `rolewright::router::build`")]
    pub fn router(store: Store, settings: Settings) -> Router {
        let settings = router::Settings {
            public_url: settings.public_url,
            demo_accounts: settings.demo_accounts,
            requests_per_minute: settings.requests_per_minute,
            trusted_proxies: settings.trusted_proxies,
            read_timeout: settings.patience,
            management_runtime: settings.back_office,
        };
        router::build(store, settings)
    }
}
