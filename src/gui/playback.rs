//! Where in a recording the user is looking.

use crate::gui::run::Recording;
use crate::pipeline::Stage;

/// At normal speed a stage lasts about this long, within these frames a second.
const SECONDS_A_STAGE: f64 = 5.0;
const FRAME_RATES: (f64, f64) = (3.0, 40.0);
/// An orbit is hard to follow any faster.
const ORBIT_FRAME_RATE: f64 = 20.0;

pub(super) struct Playback {
    /// In frames; `None` shows the verified marker.
    position: Option<f64>,
    is_playing: bool,
    pub speed: f64,
}

impl Default for Playback {
    fn default() -> Self {
        Self { position: None, is_playing: false, speed: 1.0 }
    }
}

impl Playback {
    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    /// Among this many frames. Its fraction tells how far the next frame has come in.
    pub fn position(&self, frames: usize) -> Option<f64> {
        Some(self.position?.min(frames.checked_sub(1)? as f64))
    }

    pub fn go_live(&mut self) {
        (self.position, self.is_playing) = (None, false);
    }

    pub fn seek(&mut self, frame: usize) {
        (self.position, self.is_playing) = (Some(frame as f64), false);
    }

    pub fn play_or_pause(&mut self, recording: &Recording) {
        let frames = recording.frames().len();
        let position = self.position(frames).filter(|&position| self.is_playing || position + 1.0 < frames as f64);
        (self.position, self.is_playing) = (Some(position.map_or(0.0, f64::round)), !self.is_playing);
    }

    pub fn step(&mut self, by: i8, recording: &Recording) {
        let last = recording.frames().len().saturating_sub(1);
        let from_live = if by < 0 { last } else { 0 };
        let stepped = self.position(last + 1).map(|position| (position as usize).saturating_add_signed(by.into()));
        self.seek(stepped.unwrap_or(from_live).min(last));
    }

    /// At the recording's end it follows a search that still runs, and otherwise returns to the marker.
    pub fn advance(&mut self, seconds: f64, recording: &Recording, is_running: bool) {
        let frames = recording.frames().len();
        let Some(position) = self.position(frames) else { return self.go_live() };
        if !self.is_playing {
            return;
        }
        let rate = match recording.stages().into_iter().find(|(_, range)| range.contains(&(position as usize))) {
            Some((Stage::GreedyPacking, _)) | None => ORBIT_FRAME_RATE,
            Some((_, range)) => (range.len() as f64 / SECONDS_A_STAGE).clamp(FRAME_RATES.0, FRAME_RATES.1),
        };
        let next = position + seconds * rate * self.speed;
        self.position = Some(next);
        if next >= (frames - 1) as f64 && !is_running {
            self.go_live();
        }
    }
}
