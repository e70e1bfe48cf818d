//! The parts of the HTTP layer that can be tested without a server.

use axum::http::HeaderMap;
use clap::Parser;
use rolewright::cli::serve::Options;
use rolewright::http::client_ip::client_ip;

#[test]
fn only_hops_added_by_trusted_proxies_are_used() {
    let cases: [(&str, &[&str], &str); 8] = [
        ("192.0.2.1", &["192.0.2.9"], "192.0.2.1"),
        ("10.0.0.1", &[], "10.0.0.1"),
        ("10.0.0.1", &["192.0.2.8, 192.0.2.9"], "192.0.2.9"),
        ("10.0.0.1", &["192.0.2.8", "192.0.2.9, 10.0.0.2"], "192.0.2.9"),
        ("10.0.0.1", &["é, 192.0.2.9:4711"], "192.0.2.9"),
        ("10.0.0.1", &["192.0.2.9, unknown"], "10.0.0.1"),
        ("10.0.0.1", &["[2001:db8::1]:443"], "2001:db8::1"),
        ("::ffff:10.0.0.1", &["::ffff:192.0.2.9"], "192.0.2.9"),
    ];
    for (peer, lines, expected) in cases {
        let mut headers = HeaderMap::new();
        for line in lines {
            headers.append("x-forwarded-for", line.as_bytes().try_into().unwrap());
        }
        let found = client_ip(peer.parse().unwrap(), &headers, &["10.0.0.0/8".parse().unwrap()]);
        assert_eq!(found.to_string(), expected, "{peer} {lines:?}");
    }
}

#[derive(Parser)]
struct Serve {
    #[command(flatten)]
    options: Options,
}

#[test]
fn the_idle_timeout_is_two_minutes_or_a_longer_read_timeout() {
    for (flags, seconds) in [("", 120), ("--read-timeout 300", 300), ("--idle-timeout 5", 5)] {
        let serve = Serve::parse_from(["serve"].into_iter().chain(flags.split_whitespace()));
        assert_eq!(serve.options.limits().idle_timeout.as_secs(), seconds, "{flags}");
    }
}
