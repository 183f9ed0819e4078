//! A client of `isabelle server`, whose protocol is in chapter 4 of Isabelle's system manual.

use super::super::Failure;
use super::super::process::Supervisor;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::io::{ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::time::Duration;

/// How long to wait for a reply before looking at the clock and at Ctrl-C.
const READ_TIMEOUT: Duration = Duration::from_millis(100);

/// Where a server listens on this machine, and what it asks for.
#[derive(Clone, Serialize, Deserialize)]
pub struct Address {
    port: u16,
    password: String,
}

pub struct Connection<'a> {
    stream: TcpStream,
    supervisor: &'a Supervisor<'a>,
    unread: Vec<u8>,
}

impl Address {
    /// From the line that a server prints: `server "name" = 127.0.0.1:4711 (password "secret")`.
    pub fn parse(line: &str) -> Option<Address> {
        let (port, rest) = line
            .split_once(" = 127.0.0.1:")?
            .1
            .split_once(" (password \"")?;
        Some(Address {
            port: port.parse().ok()?,
            password: rest.strip_suffix("\")")?.into(),
        })
    }

    /// Asks a server to end, if it is still there. It does not wait for an answer.
    pub fn request_shutdown(&self) {
        if let Ok(mut stream) = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)) {
            let _ = write!(stream, "{}\nshutdown\n", self.password);
            // A server that cannot greet its client drops it unread.
            let _ = stream
                .set_read_timeout(Some(10 * READ_TIMEOUT))
                .and_then(|()| stream.read(&mut [0; 256]));
        }
    }
}

impl<'a> Connection<'a> {
    pub fn open(address: &Address, supervisor: &'a Supervisor) -> Result<Connection<'a>, Failure> {
        let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, address.port))
            .map_err(|_| Failure::ServerLost)?;
        stream
            .set_read_timeout(Some(READ_TIMEOUT))
            .map_err(|_| Failure::ServerLost)?;
        let mut connection = Connection {
            stream,
            supervisor,
            unread: Vec::new(),
        };
        connection.send(&address.password)?;
        connection.await_reply("OK")?;
        Ok(connection)
    }

    /// The result of a command that the server runs as a task.
    pub fn run_task(&mut self, command: &str, argument: &Value) -> Result<Value, Failure> {
        self.send(&format!("{command} {argument}"))?;
        self.await_reply("FINISHED")
    }

    fn send(&mut self, line: &str) -> Result<(), Failure> {
        self.stream
            .write_all(format!("{line}\n").as_bytes())
            .map_err(|_| Failure::ServerLost)
    }

    /// The argument of the next reply of this kind. Notes and other successes are passed over.
    fn await_reply(&mut self, wanted: &str) -> Result<Value, Failure> {
        loop {
            let message = self.next_message()?;
            let (kind, argument) = message
                .trim_end()
                .split_once(' ')
                .unwrap_or((message.trim_end(), ""));
            let argument = || serde_json::from_str::<Value>(argument).unwrap_or_default();
            match kind {
                _ if kind == wanted => return Ok(argument()),
                "ERROR" | "FAILED" => {
                    let output = argument()["message"]
                        .as_str()
                        .unwrap_or(&message)
                        .to_owned();
                    return Err(Failure::Broke {
                        what: "refused a command to its server".into(),
                        output,
                    });
                }
                _ => {}
            }
        }
    }

    fn next_message(&mut self) -> Result<String, Failure> {
        let mut buffer = vec![0; 1 << 16];
        loop {
            if let Some(message) = take_message(&mut self.unread) {
                return Ok(message);
            }
            self.supervisor.check_limits()?;
            match self.stream.read(&mut buffer) {
                Ok(count @ 1..) => self.unread.extend(&buffer[..count]),
                Err(error)
                    if matches!(
                        error.kind(),
                        ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
                    ) => {}
                Ok(0) | Err(_) => return Err(Failure::ServerLost),
            }
        }
    }
}

/// Removes the first message, if all of it is there. It is one line, or as many bytes as a first line says.
fn take_message(unread: &mut Vec<u8>) -> Option<String> {
    let line_end = unread.iter().position(|byte| *byte == b'\n')? + 1;
    let (start, end) = match String::from_utf8_lossy(&unread[..line_end])
        .trim_end()
        .parse::<usize>()
    {
        Ok(length) => (line_end, line_end.checked_add(length)?),
        Err(_) => (0, line_end),
    };
    let message = String::from_utf8_lossy(unread.get(start..end)?).into_owned();
    unread.drain(..end);
    Some(message)
}

#[test]
fn a_message_is_taken_only_when_it_is_whole() {
    let mut unread = b"OK\n9\nNOTE a\nb".to_vec();
    assert_eq!(take_message(&mut unread).unwrap(), "OK\n");
    assert_eq!(take_message(&mut unread), None);
    unread.extend(b"\nFINI");
    assert_eq!(take_message(&mut unread).unwrap(), "NOTE a\nb\n");
    assert_eq!(take_message(&mut unread), None);
}
