//! The clock of animations.

use std::time::Duration;

use egui::Ui;

/// egui takes a frame's usual time off this, which leaves about 40 frames a second, and the other cores to the search.
const PAUSE: Duration = Duration::from_millis(40);
/// After a stall an animation goes on from where it was, rather than jumping.
const LONGEST_STEP_SECONDS: f32 = 0.15;

pub(super) fn seconds_of_frame(ui: &Ui) -> f64 {
    ui.input(|input| input.unstable_dt.min(LONGEST_STEP_SECONDS)).into()
}

pub(super) fn request_next_frame(ui: &Ui) {
    ui.request_repaint_after(PAUSE);
}
