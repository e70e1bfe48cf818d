//! `serve` and `demo`: set up the log, start the listener and the periodic jobs, and shut down cleanly.

use std::io::IsTerminal;
use std::net::IpAddr;
use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use app::DemoAccount;
use clap::{Args, ValueEnum};
use ipnet::IpNet;
use store::Store;
use tokio::net::TcpListener;
use tracing_subscriber::EnvFilter;

use super::database::Database;
use crate::http::assets;
use crate::http::listener::{self, Limits};
use crate::{demo, jobs, router};

/// How long requests in flight get to finish when the server is stopped.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(20);
/// The default idle timeout. It is longer than the 60 seconds for which most load balancers keep an idle
/// connection.
const IDLE_SECONDS: u64 = 120;

// The options of `serve` and `demo`. A doc comment here could replace their summaries in `--help`.
#[derive(Debug, Args)]
pub struct Options {
    /// The address to listen on; port 0 takes a free one
    #[arg(long, env = "ROLEWRIGHT_LISTEN", default_value = "127.0.0.1:3000", value_name = "ADDR")]
    listen: String,

    /// Where people reach the server, if that is through a proxy: https://roles.example.com
    #[arg(long, env = "ROLEWRIGHT_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    public_url: Option<String>,

    /// A proxy whose X-Forwarded-For is believed: an address or a network. Repeat it, or use commas
    #[arg(long, env = "ROLEWRIGHT_TRUSTED_PROXY", value_name = "CIDR", value_delimiter = ',', value_parser = network)]
    trusted_proxy: Vec<IpNet>,

    /// How to write the log, which goes to standard error [default: text on a terminal, json otherwise]
    #[arg(long, env = "ROLEWRIGHT_LOG_FORMAT", value_name = "FORMAT")]
    log_format: Option<LogFormat>,

    /// How many management requests one user or staff key may make in a minute
    #[arg(long, env = "ROLEWRIGHT_RATE_LIMIT", default_value_t = crate::api::REQUESTS_PER_MINUTE, value_name = "NUMBER")]
    rate_limit: std::num::NonZeroU32,

    /// How long a request's head or a small body may take to arrive
    #[arg(long, env = "ROLEWRIGHT_READ_TIMEOUT", default_value_t = router::READ_TIMEOUT_SECONDS, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=3600))]
    read_timeout: u64,

    /// How long a connection may stay idle between requests [default: 120, or the read timeout if longer]
    #[arg(long, env = "ROLEWRIGHT_IDLE_TIMEOUT", value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    idle_timeout: Option<u64>,

    /// How many connections are served at once; more wait
    #[arg(long, env = "ROLEWRIGHT_MAX_CONNECTIONS", default_value = "4096", value_name = "NUMBER")]
    max_connections: NonZeroUsize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

/// Parses one value of `--trusted-proxy`.
fn network(text: &str) -> Result<IpNet> {
    let text = text.trim();
    let network = text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
    network.ok().context("write an address or a network, such as 127.0.0.1 or 10.0.0.0/8")
}

/// Parses `--public-url`.
pub(super) fn origin(text: &str) -> Result<String> {
    let url = url::Url::parse(text)?;
    ensure!(matches!(url.scheme(), "http" | "https"), "it must start with http:// or https://");
    ensure!(
        url.path() == "/" && url.query().is_none(),
        "it must have no path: Rolewright needs a host of its own"
    );
    Ok(url.origin().ascii_serialization())
}

impl Options {
    fn start_log(&self, default_level: &str) {
        let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| EnvFilter::new(default_level));
        let on_terminal = std::io::stderr().is_terminal();
        let log = tracing_subscriber::fmt()
            .with_env_filter(filter)
            .with_writer(std::io::stderr)
            .with_ansi(on_terminal);
        match self.log_format.unwrap_or(if on_terminal { LogFormat::Text } else { LogFormat::Json }) {
            LogFormat::Text => log.init(),
            LogFormat::Json => log.json().flatten_event(true).with_span_list(false).init(),
        }
    }

    /// Binds the port. Also returns the URL at which users reach the server.
    async fn listen(&self) -> Result<(TcpListener, String)> {
        let listener = TcpListener::bind(&self.listen).await;
        let listener = listener.with_context(|| {
            format!("could not listen on {} (choose another address with --listen)", self.listen)
        })?;
        let local = format!("http://{}", listener.local_addr()?);
        if !assets::HAS_BUNDLE {
            eprintln!(
                "This build has no browser bundle, so the console uses plain forms: everything works, but the role editor \
                 does not search, fold or tick dependencies for you.\nFor the full console, run \
                 `rustup target add wasm32-unknown-unknown` and build afresh, or use `make demo`."
            );
        }
        Ok((listener, self.public_url.clone().unwrap_or(local)))
    }

    /// The limits on connections that these options give.
    pub fn limits(&self) -> Limits {
        let idle_timeout = self.idle_timeout.unwrap_or(self.read_timeout.max(IDLE_SECONDS));
        Limits {
            connections: self.max_connections,
            read_timeout: Duration::from_secs(self.read_timeout),
            idle_timeout: Duration::from_secs(idle_timeout),
        }
    }

    fn settings(&self, demo_accounts: &'static [DemoAccount]) -> router::Settings {
        router::Settings {
            public_url: self.public_url.clone(),
            demo_accounts,
            requests_per_minute: self.rate_limit,
            trusted_proxies: self.trusted_proxy.clone(),
            read_timeout: Duration::from_secs(self.read_timeout),
            management_runtime: None,
        }
    }
}

pub(super) async fn serve(database: &Database, options: &Options) -> Result<()> {
    options.start_log("warn,rolewright=info");
    let store = database.connect().await?;
    let (listener, url) = options.listen().await?;
    // A failure here need not stop the server, since the catalogs in the database still work.
    match store.catalog_registry().adopt_harmless_upgrades().await {
        Ok(notices) => notices.iter().for_each(|sentence| tracing::warn!("{sentence}")),
        Err(error) => tracing::error!(%error, "could not look into the shipped catalogs"),
    }
    let first_staff = store.identity().first_staff_link().await?;
    println!("Rolewright is at {url}");
    if let Some(link) = first_staff {
        println!("Create the first staff account with this one-time link:\n  {url}{}", link.path());
    }
    run(store, listener, options.limits(), options.settings(&[])).await
}

pub(super) async fn demo(options: &Options) -> Result<()> {
    // Silence the warning about a newly created database: the demo always creates one.
    options.start_log("warn,rolewright_store::db::sqlite=error");
    let (listener, url) = options.listen().await?;
    let folder = tempfile::Builder::new().prefix("rolewright-demo-").tempdir()?;
    let database = format!("sqlite:{}", folder.path().join("demo.db").display());
    let store = Store::open(&database).await?;
    demo::fill(&store).await?;
    println!("Sign in with the password {} as any of these:\n", demo::PASSWORD);
    for account in demo::ACCOUNTS {
        println!("  {:<32} {}", account.email, account.who);
    }
    println!(
        "\nIts database is deleted when it stops. Until then, other commands reach it with\n  --database {database}"
    );
    println!("\nThe demo is at {url}");
    run(store, listener, options.limits(), options.settings(demo::ACCOUNTS)).await
}

/// Serves until SIGTERM or SIGINT.
async fn run(store: Store, listener: TcpListener, limits: Limits, settings: router::Settings) -> Result<()> {
    let stop = stop_signal()?;
    let management_runtime =
        tokio::runtime::Builder::new_multi_thread().thread_name("back-office").enable_all().build()?;
    let jobs = jobs::start(&store, management_runtime.handle());

    let settings =
        router::Settings { management_runtime: Some(management_runtime.handle().clone()), ..settings };
    let open = listener::accept(listener, router::build(store.clone(), settings), limits, stop).await;
    tracing::info!("stopping");
    let shutdown = async {
        open.shutdown().await;
        jobs.iter().for_each(|task| task.abort());
        store.close().await;
    };
    if tokio::time::timeout(SHUTDOWN_GRACE, shutdown).await.is_err() {
        tracing::warn!("stopped with requests still open");
    }
    management_runtime.shutdown_background();
    Ok(())
}

#[cfg(unix)]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
