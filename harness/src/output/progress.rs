//! The one progress bar of a command. It shows on a terminal, once the command has run for a while.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::thread;
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressState, ProgressStyle};
use rantree_lab::Progress;
use rantree_lab::run::Event;

/// A command that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// Past this, as for a list that would never end, a figure would say nothing.
const LONGEST: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

static BAR: OnceLock<ProgressBar> = OnceLock::new();

fn time_left(state: &ProgressState, out: &mut dyn Write) {
    let (done, all) = (state.pos() as f64, state.len().unwrap_or(0) as f64);
    let left = Duration::try_from_secs_f64(state.elapsed().as_secs_f64() * (all - done) / done);
    let _ = match left {
        Ok(left) if left > LONGEST => write!(out, "over a century left"),
        Ok(left) if done < all => {
            write!(out, "{:#} left", HumanDuration(left.max(Duration::from_secs(1))))
        }
        _ => write!(out, "{:#} so far", HumanDuration(state.elapsed())),
    };
}

/// Starts the bar, if standard error is a terminal.
pub fn start() {
    if !io::stderr().is_terminal() {
        return;
    }
    let style =
        ProgressStyle::with_template("{spinner} {bar:30} {percent:>3}%  {left}  {wide_msg}");
    let style = style.expect("the template is valid").with_key("left", time_left);
    let bar = BAR.get_or_init(|| ProgressBar::hidden().with_style(style));
    // Without the thread there is no bar, which harms nothing.
    let _ = thread::Builder::new().stack_size(256 << 10).spawn(|| {
        thread::sleep(DELAY);
        bar.set_draw_target(ProgressDrawTarget::stderr_with_hz(10));
        while !bar.is_finished() {
            bar.tick();
            thread::sleep(TICK);
        }
    });
}

/// Where work reports to the bar.
pub fn reporter() -> Progress {
    let Some(bar) = BAR.get() else { return Progress::default() };
    Progress::to(|event| match event {
        Event::Planned(work) => bar.set_length(bar.length().unwrap_or(0).saturating_add(work)),
        Event::Task(task) => bar.set_message(task.to_owned()),
        Event::Done(work) => bar.inc(work),
        _ => {}
    })
}

/// Announces work whose amount takes a while to compute, without holding up the work itself.
pub fn plan_aside(work: impl FnOnce() -> u64 + Send + 'static) {
    if BAR.get().is_some() {
        let _ = thread::Builder::new().spawn(|| {
            thread::sleep(DELAY / 2);
            reporter().plan(work());
        });
    }
}

/// Removes the bar permanently, as when data goes to the terminal or comes from it.
pub fn hide() {
    BAR.get().into_iter().filter(|bar| !bar.is_finished()).for_each(ProgressBar::finish_and_clear);
}

/// Takes the bar away while something is written.
pub fn suspended(write: impl FnOnce()) {
    match BAR.get() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}
