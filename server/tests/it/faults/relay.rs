//! A TCP proxy between a server and the test's Postgres. It can cut the connections, or blank a clause out of
//! the SQL.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use url::Url;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Failure {
    /// The connections are closed, and both ends notice.
    Closed,
    /// The connections stay open and drop everything, so neither end notices.
    Silent,
}

pub struct Relay {
    pub url: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    broken: Option<Failure>,
    links: Vec<Arc<Link>>,
}

struct Link {
    ends: [TcpStream; 2],
    is_silent: AtomicBool,
}

impl Relay {
    /// A relay to `database`. The text `erased` is blanked out of every statement.
    pub fn to(database: &str, erased: Option<&'static str>) -> Self {
        let (listener, mut url) = (TcpListener::bind("127.0.0.1:0").unwrap(), Url::parse(database).unwrap());
        let postgres = url.socket_addrs(|| Some(5432)).unwrap();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        url.set_query(Some("sslmode=disable"));
        let relay = Self { url: url.into(), state: Arc::default() };
        let state = relay.state.clone();
        thread::spawn(move || {
            for server in listener.incoming().map(Result::unwrap) {
                let ends = [server, TcpStream::connect(&*postgres).unwrap()];
                let (link, mut state) =
                    (Arc::new(Link { ends, is_silent: false.into() }), state.lock().unwrap());
                state.broken.inspect(|&how| link.cut(how));
                state.links.push(link.clone());
                for (from, link) in [(0, link.clone()), (1, link)] {
                    thread::spawn(move || link.forward(from, erased.filter(|_| from == 0)));
                }
            }
        });
        relay
    }

    pub fn cut(&self, how: Failure) {
        let mut state = self.state.lock().unwrap();
        state.broken = Some(how);
        state.links.iter().for_each(|link| link.cut(how));
    }

    /// New connections work again. The old ones stay as they are.
    pub fn restore(&self) {
        self.state.lock().unwrap().broken = None;
    }
}

impl Link {
    fn cut(&self, how: Failure) {
        self.is_silent.store(true, Ordering::SeqCst);
        for end in self.ends.iter().filter(|_| how == Failure::Closed) {
            end.shutdown(Shutdown::Both).ok();
        }
    }

    fn forward(&self, from: usize, erased: Option<&str>) {
        let (mut source, mut sink, mut buffer) = (&self.ends[from], &self.ends[1 - from], vec![0; 1 << 16]);
        sink.set_nodelay(true).ok();
        while let Ok(length @ 1..) = source.read(&mut buffer) {
            let bytes = &mut buffer[..length];
            if let Some(erased) = erased.map(str::as_bytes)
                && let Some(start) = bytes.windows(erased.len()).position(|window| window == erased)
            {
                bytes[start..][..erased.len()].fill(b' ');
            }
            if !self.is_silent.load(Ordering::SeqCst) && sink.write_all(bytes).is_err() {
                break;
            }
        }
        if !self.is_silent.load(Ordering::SeqCst) {
            self.cut(Failure::Closed);
        }
    }
}
