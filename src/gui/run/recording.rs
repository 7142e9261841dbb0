//! A run's frames, kept in bounded memory for playing back.

use std::ops::Range;

use crate::pipeline::{Frame, Stage};

/// Opus Incertum's frames and the refining search's each hold at most this many placements: about 25 MB.
const MOST_PLACEMENTS: usize = 400_000;
const MOST_FRAMES: usize = 1200;

#[derive(Default)]
pub(in crate::gui) struct Recording {
    frames: Vec<Frame>,
    /// Where the refining search's frames begin.
    first_live: usize,
    /// How often those have been thinned to every other one.
    halvings: u32,
    live_offered: u64,
}

impl Recording {
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// Each stage that has frames, in order.
    pub fn stages(&self) -> Vec<(Stage, Range<usize>)> {
        let mut end = 0;
        let with_range = |frames: &[Frame]| {
            end += frames.len();
            (frames[0].stage, end - frames.len()..end)
        };
        self.frames.chunk_by(|a, b| a.stage == b.stage).map(with_range).collect()
    }

    /// Thinned evenly if need be; each stage keeps its last frame.
    pub(super) fn of_replay(frames: Vec<Frame>) -> Self {
        let placements: usize = frames.iter().map(|frame| frame.placements.len()).sum();
        let stride = placements.div_ceil(MOST_PLACEMENTS).max(frames.len().div_ceil(MOST_FRAMES)).max(1);
        let mut kept = Vec::new();
        let mut frames = frames.into_iter().enumerate().peekable();
        while let Some((index, frame)) = frames.next() {
            if index % stride == 0 || frames.peek().is_none_or(|(_, next)| next.stage != frame.stage) {
                kept.push(frame);
            }
        }
        Self { first_live: kept.len(), frames: kept, ..Self::default() }
    }

    /// However long the search runs, the frames kept are spread evenly over all of it.
    pub(super) fn add_live(&mut self, frame: Frame) {
        self.live_offered += 1;
        if !self.live_offered.is_multiple_of(1 << self.halvings) {
            return;
        }
        let most = (MOST_PLACEMENTS / frame.placements.len().max(1)).clamp(2, MOST_FRAMES);
        self.frames.push(frame);
        if self.frames.len() - self.first_live > most {
            let live = self.frames.split_off(self.first_live);
            self.frames.extend(live.into_iter().step_by(2));
            self.halvings += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(stage: Stage, number: usize) -> Frame {
        Frame { active: Some(number), ..Frame::empty(stage) }
    }

    #[test]
    fn a_long_search_is_thinned_evenly_and_leaves_the_replay_whole() {
        let mut recording = Recording::of_replay((0..10).map(|number| frame(Stage::Relocation, number)).collect());
        (0..100_000).for_each(|number| recording.add_live(frame(Stage::Refining, number)));

        let [(Stage::Relocation, replay), (Stage::Refining, live)] = &recording.stages()[..] else { panic!() };
        assert_eq!(*replay, 0..10);
        assert!((MOST_FRAMES / 2..=MOST_FRAMES).contains(&live.len()));
        let numbers: Vec<usize> = recording.frames[live.clone()].iter().filter_map(|frame| frame.active).collect();
        assert!(numbers[0] == 0 && numbers[numbers.len() - 1] > 99_000);
        assert!(numbers.windows(2).all(|pair| pair[1] - pair[0] <= 256));
    }
}
