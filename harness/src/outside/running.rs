//! A child process whose output is read with a timeout. Dropping it stops the process.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{self, Cursor, Read};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result, anyhow};

use crate::system::cleanup;

const CHUNK_BYTES: usize = 1 << 16;
const CHUNKS_AHEAD: usize = 16;

/// How much of the error output an error shows.
const TAIL_BYTES: usize = 2000;
const TAIL_LINES: usize = 10;

/// How long the error output of a killed program may take to arrive.
const GRACE: Duration = Duration::from_millis(500);

pub struct Running {
    child: Child,
    timeout: Duration,
    started: Instant,
    /// Pieces of output, each with its time of arrival.
    chunks: Receiver<(Vec<u8>, Instant)>,
    chunk: Cursor<Vec<u8>>,
    last_output: Instant,
    errors: Arc<Mutex<VecDeque<u8>>>,
    /// Closes when the error output has ended.
    errors_open: Receiver<()>,
    /// What went wrong with the process, as opposed to what it printed.
    failure: Option<String>,
}

/// Has a thread pass each chunk of a pipe to `take`, until either ends.
fn drain(
    mut pipe: impl Read + Send + 'static,
    mut take: impl FnMut(&[u8]) -> bool + Send + 'static,
) -> io::Result<()> {
    let mut buffer = vec![0; CHUNK_BYTES];
    let work = move || loop {
        match pipe.read(&mut buffer) {
            Ok(length @ 1..) if take(&buffer[..length]) => {}
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => break,
        }
    };
    thread::Builder::new().stack_size(256 << 10).spawn(work).map(drop)
}

impl Running {
    /// Starts a program with its arguments, and with no input.
    pub fn start(program: &OsString, arguments: &[OsString], timeout: Duration) -> Result<Self> {
        let mut command = Command::new(program);
        command.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        // In a group of its own, it can be stopped with everything that it starts.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        cleanup::on_signals();
        let started = Instant::now();
        let mut child =
            command.spawn().with_context(|| format!("cannot start {}", program.display()))?;
        cleanup::watch_group(child.id());
        let (out, err) = child.stdout.take().zip(child.stderr.take()).expect("both are piped");
        let ((send, chunks), (open, errors_open)) =
            (mpsc::sync_channel(CHUNKS_AHEAD), mpsc::channel());
        let running = Self {
            child,
            timeout,
            started,
            chunks,
            chunk: Cursor::default(),
            last_output: started,
            errors: Arc::default(),
            errors_open,
            failure: None,
        };
        let errors = Arc::clone(&running.errors);
        let keep_tail = move |bytes: &[u8]| {
            let _held = &open;
            let mut tail = errors.lock().unwrap_or_else(PoisonError::into_inner);
            tail.extend(bytes);
            let excess = tail.len().saturating_sub(TAIL_BYTES);
            tail.drain(..excess);
            true
        };
        drain(out, move |bytes| send.send((bytes.to_vec(), Instant::now())).is_ok())
            .and_then(|()| drain(err, keep_tail))
            .context("cannot start a thread to read its output")?;
        Ok(running)
    }

    /// The next piece of output; `None` once the program has exited successfully.
    pub fn next_chunk(&mut self) -> io::Result<Option<Vec<u8>>> {
        if self.failure.is_none() {
            self.failure = match self.chunks.recv_timeout(self.timeout) {
                Ok((chunk, time)) => {
                    self.last_output = time;
                    return Ok(Some(chunk));
                }
                Err(RecvTimeoutError::Timeout) => Some(self.timed_out()),
                Err(RecvTimeoutError::Disconnected) => self.wait()?,
            };
        }
        self.failure.clone().map_or(Ok(None), |failure| Err(io::Error::other(failure)))
    }

    fn timed_out(&self) -> String {
        format!(
            "it printed nothing for {:?}, and was stopped; raise --timeout if it needs longer",
            self.timeout
        )
    }

    /// Waits for the end, and returns the failure if there is one.
    fn wait(&mut self) -> io::Result<Option<String>> {
        let start = Instant::now();
        while start.elapsed() < self.timeout {
            if let Some(status) = self.child.try_wait()? {
                return Ok((!status.success()).then(|| format!("it failed with {status}")));
            }
            thread::sleep(Duration::from_millis(1));
        }
        Ok(Some(self.timed_out()))
    }

    /// The time from the start to the last output so far.
    pub fn took(&self) -> Duration {
        self.last_output - self.started
    }

    fn stop(&mut self) {
        cleanup::end_group();
        // It may have ended already.
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }

    /// Stops the program, and adds the end of its error output to the error. If the process
    /// failed, that is reported instead of bad output, which the failure will have caused.
    pub fn explain(mut self, error: Error) -> Error {
        self.stop();
        let _ = self.errors_open.recv_timeout(GRACE);
        let cause = self.failure.take().unwrap_or_else(|| format!("{error:#}"));
        let mut tail = self.errors.lock().unwrap_or_else(PoisonError::into_inner);
        let tail = String::from_utf8_lossy(tail.make_contiguous());
        let lines = Vec::from_iter(tail.lines().filter(|line| !line.trim().is_empty()));
        let shown = lines[lines.len().saturating_sub(TAIL_LINES)..].iter();
        match String::from_iter(
            shown.map(|line| format!("\n  {}", line.replace(char::is_control, " "))),
        ) {
            shown if shown.is_empty() => anyhow!(cause),
            shown => anyhow!("{cause}\nIts error output ends:{shown}"),
        }
    }
}

impl Read for Running {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.chunk = Cursor::new(self.next_chunk()?.unwrap_or_default());
        }
        self.chunk.read(buffer)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.stop();
    }
}
