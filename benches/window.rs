//! What the window costs: `cargo bench --features bench --bench window [-- FILE]`.
//!
//! FILE is the job on which the threshold is moved; the default is the sample shirt. Frames are timed by the
//! clock while the solver has every core, so their times are upper bounds on the CPU that they use.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use incertum::bench::{self, Settings, Window};
use incertum::{Cancel, Format};

/// As often as the window draws during a run.
const FRAME_INTERVAL: Duration = Duration::from_millis(33);

fn main() {
    let home = tempfile::tempdir().expect("a temporary folder");
    let file = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).map(PathBuf::from);
    frames_with_500_pieces(&home.path().join("frames"));
    cost_of_watching(&home.path().join("watching"));
    threshold(&home.path().join("threshold"), file);
}

fn shirts(home: &Path, of_each_size: u32) -> Window {
    let mut window = Window::open(home, None);
    window.order_in_every_size(of_each_size);
    window
}

/// Draws until `is_done`, and returns each frame's time.
fn frames_until(window: &mut Window, mut is_done: impl FnMut(&Window, usize) -> bool) -> Vec<Duration> {
    let mut times = vec![window.frame()];
    while !is_done(window, times.len()) {
        std::thread::sleep(FRAME_INTERVAL.saturating_sub(times[times.len() - 1]));
        times.push(window.frame());
    }
    times
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort();
    let [median, high, longest] =
        [50, 95, 100].map(|percentile| times[(times.len() - 1) * percentile / 100].as_secs_f64() * 1e3);
    println!(
        "  {what:<22} median {median:6.1} ms, 95th percentile {high:6.1} ms, longest {longest:6.1} ms, of {}",
        times.len()
    );
}

fn frames_with_500_pieces(home: &Path) {
    let mut window = shirts(home, 7);
    println!("Frames at 1920x1080 during a run with {} pieces", window.copies());
    window.nest(Settings::default().with_seconds(60.0));
    report("Until refining", frames_until(&mut window, |window, _| window.is_refining() || !window.is_busy()));
    for view in 0..6 {
        let title = window.show_view(view).unwrap_or_default();
        report(title, frames_until(&mut window, |_, count| count >= if view == 0 { 150 } else { 40 }));
    }
    window.play();
    report("Replay", frames_until(&mut window, |_, count| count >= 60));
    window.play();
    window.nest_or_stop();
    frames_until(&mut window, |window, _| !window.is_busy());

    println!("Frames while files are handled");
    for (format, name) in [(Format::Svg, "marker.svg"), (Format::Png, "marker.png")] {
        window.export(format, home.join(name));
        report(&format!("Export of {name}"), frames_until(&mut window, |window, _| !window.is_busy()));
    }
    let idle = frames_until(&mut window, |window, count| window.is_idle() || count >= 300);
    println!(
        "  After its last message, the window {}",
        if idle.len() < 300 { "asks for no repaint" } else { "STILL REPAINTS" }
    );
    window.import(home.join("marker.svg"));
    report("Import of marker.svg", frames_until(&mut window, |window, _| !window.is_busy()));
}

fn cost_of_watching(home: &Path) {
    let settings = Settings::default().with_work(40.0);
    let (mut unwatched, mut watched) = (Duration::MAX, Duration::MAX);
    for _ in 0..2 {
        let (mut window, started) = (shirts(home, 1), Instant::now());
        bench::nest(window.job(), &settings, &Cancel::default()).expect("a marker");
        unwatched = unwatched.min(started.elapsed());
        let started = Instant::now();
        window.nest(settings.clone());
        frames_until(&mut window, |window, _| !window.is_busy());
        watched = watched.min(started.elapsed());
    }
    println!("The same work on four shirts takes {unwatched:.2?} unwatched, and {watched:.2?} watched and recorded");
}

fn threshold(home: &Path, file: Option<PathBuf>) {
    let mut window = if file.is_some() { Window::open(home, file) } else { shirts(home, 1) };
    println!("From moving the threshold to the frame with the new marker, with {} pieces", window.copies());
    window.nest(Settings::default());
    frames_until(&mut window, |window, _| window.is_refining() || !window.is_busy());
    window.nest_or_stop();
    window.show_view(3);
    let mut delays = Vec::new();
    for rank in 0..30 {
        frames_until(&mut window, |window, _| !window.is_busy());
        let started = Instant::now();
        if window.move_threshold(rank) && !window.shows_chosen_partition() {
            frames_until(&mut window, |window, _| window.shows_chosen_partition() || !window.is_busy());
            delays.push(started.elapsed());
        }
    }
    if !delays.is_empty() {
        report("Threshold", delays);
    }
}
