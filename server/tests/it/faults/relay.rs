//! Stands between one server and the test's Postgres, to break the link or to take a guard out of the SQL.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use url::Url;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Break {
    /// Both ends learn that their connections are gone.
    Closed,
    /// Nothing passes on them ever again, and neither end is told.
    Silent,
}

pub struct Relay {
    pub url: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    broken: Option<Break>,
    links: Vec<Arc<Link>>,
}

struct Link {
    ends: [TcpStream; 2],
    is_silent: AtomicBool,
}

impl Relay {
    /// `erased` is blanked out of every statement.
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
                state.broken.inspect(|&how| link.sever(how));
                state.links.push(link.clone());
                for (from, link) in [(0, link.clone()), (1, link)] {
                    thread::spawn(move || link.pass_on(from, erased.filter(|_| from == 0)));
                }
            }
        });
        relay
    }

    pub fn sever(&self, how: Break) {
        let mut state = self.state.lock().unwrap();
        state.broken = Some(how);
        state.links.iter().for_each(|link| link.sever(how));
    }

    /// New connections work again. The old ones stay as they are.
    pub fn mend(&self) {
        self.state.lock().unwrap().broken = None;
    }
}

impl Link {
    fn sever(&self, how: Break) {
        self.is_silent.store(true, Ordering::SeqCst);
        for end in self.ends.iter().filter(|_| how == Break::Closed) {
            end.shutdown(Shutdown::Both).ok();
        }
    }

    fn pass_on(&self, from: usize, erased: Option<&str>) {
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
            self.sever(Break::Closed);
        }
    }
}
