//! Bounds the open connections. A new one displaces the oldest that is only waiting for its client,
//! so that idle connections cannot keep anyone out.

use std::collections::BTreeMap;
use std::io;
use std::net::{Shutdown, TcpStream};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Each takes two file descriptors, and some systems give a process only 256.
const MOST_WAITING: usize = 64;

#[derive(Default)]
pub struct Connections(Mutex<Waiting>);

#[derive(Default)]
struct Waiting {
    streams: BTreeMap<u64, TcpStream>,
    admitted: u64,
}

/// A connection's place among those that are open.
pub struct Ticket<'a> {
    connections: &'a Connections,
    number: u64,
}

impl Connections {
    pub fn admit(&self, stream: &TcpStream) -> io::Result<Ticket<'_>> {
        let mut waiting = self.lock();
        while waiting.streams.len() >= MOST_WAITING {
            waiting.streams.pop_first().iter().for_each(|it| _ = it.1.shutdown(Shutdown::Both));
        }
        waiting.admitted += 1;
        let number = waiting.admitted;
        waiting.streams.insert(number, stream.try_clone()?);
        Ok(Ticket { connections: self, number })
    }

    fn lock(&self) -> MutexGuard<'_, Waiting> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Ticket<'_> {
    /// The connection is not displaced while `work` runs.
    pub fn while_busy<R>(&self, work: impl FnOnce() -> R) -> R {
        let stream = self.connections.lock().streams.remove(&self.number);
        let result = work();
        self.connections.lock().streams.extend(stream.map(|it| (self.number, it)));
        result
    }
}

impl Drop for Ticket<'_> {
    fn drop(&mut self) {
        self.connections.lock().streams.remove(&self.number);
    }
}
