//! What the window costs: `cargo bench --features bench --bench window [-- FILE]`.
//!
//! FILE is the job on which sliders and the threshold are moved; the default is the sample shirt in its four sizes.
//! Frames are timed by the CPU time of the drawing thread, and delays by the clock.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use incertum::bench::{self, Settings, Window};
use incertum::{Cancel, Format};

/// As often as the window draws during a run.
const FRAME_INTERVAL: Duration = Duration::from_millis(33);

fn main() {
    let home = tempfile::tempdir().expect("a temporary folder");
    let file = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).map(PathBuf::from);
    // On the wider fabric the marker fills the view, so every piece is drawn with its marks and its label.
    for width in [1500.0, 6000.0] {
        frames_with_500_pieces(&home.path().join(format!("frames on {width}")), width);
    }
    cost_of_watching(&home.path().join("watching"));
    tuning(&home.path().join("tuning"), file.clone());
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

fn frames_with_500_pieces(home: &Path, width: f64) {
    let mut window = shirts(home, 7);
    window.set_width(width);
    println!("Frames at 1920x1080 during a run with {} pieces on {width} mm", window.copies());
    window.nest(Settings::default().with_seconds(60.0));
    window.frame();
    report("Watching the stages", frames_until(&mut window, |window, _| !window.is_showing_stages()));
    report("Watching the search", frames_until(&mut window, |_, count| count >= 150));
    for title in Window::view_titles().filter(|title| *title != "Marker") {
        window.show_view(title);
        report(title, frames_until(&mut window, |_, count| count >= 60));
    }
    window.play();
    report("Replay", frames_until(&mut window, |_, count| count >= 60));
    window.leave_replay();
    window.nest_or_stop();
    frames_until(&mut window, |window, _| !window.is_busy());
    window.show_view("Marker");
    frames_until(&mut window, |window, _| window.is_idle());
    println!("Frames while a piece is dragged, from the grab to the drop");
    report("Along its neighbours", drags(&mut window, false));
    report("Lifted", drags(&mut window, true));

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

/// Five pieces in turn, each in a widening spiral.
fn drags(window: &mut Window, lifts: bool) -> Vec<Duration> {
    let mut times = Vec::new();
    for placement in [0, 99, 200, 301, 402] {
        window.press_on(placement, lifts);
        window.frame();
        for step in 0..60u8 {
            let (angle, speed) = (0.2 * f32::from(step), 4.0 + 0.1 * f32::from(step));
            window.move_pointer([speed * angle.cos(), 0.5 * speed * angle.sin()]);
            times.push(window.frame());
        }
        assert!(window.is_dragging(), "the pointer missed piece {placement}");
        window.set_button(false);
        times.push(window.frame());
        if lifts {
            window.undo();
        }
    }
    times
}

/// The time by the clock from a slider's move to the frame that shows its stage anew.
fn tuning(home: &Path, file: Option<PathBuf>) {
    let mut window = if file.is_some() { Window::open(home, file) } else { shirts(home, 1) };
    println!("From moving a slider to the frame with its stage's new picture, with {} pieces", window.copies());
    for (name, values) in [
        ("Orbit angles", [24.0, 36.0, 48.0, 90.0, 72.0]),
        ("Cluster size", [2.0, 3.0, 5.0, 6.0, 4.0]),
        ("Partitions", [4.0, 8.0, 20.0, 40.0, 12.0]),
        ("Bins", [4.0, 8.0, 40.0, 100.0, 12.0]),
        ("Step", [0.001, 0.002, 0.005, 0.01, 0.0025]),
        ("Relocation grid", [20.0, 50.0, 150.0, 200.0, 100.0]),
    ] {
        let mut delay = |value| {
            let started = Instant::now();
            window.tune(name, value);
            frames_until(&mut window, |window, _| window.shows_tuned_picture() || !window.is_busy());
            let delay = started.elapsed();
            frames_until(&mut window, |window, _| !window.is_busy());
            delay
        };
        // The first move also makes the earlier stages, which a user would have from a whole run.
        delay(values[4] * 2.0);
        report(name, values.map(delay).into());
    }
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
    window.show_view("Dendrogram");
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
