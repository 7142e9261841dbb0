use std::ops::RangeInclusive;

use crate::model::{Error, within};
use crate::opus;
use crate::tsp;

/// How a marker is searched for. The default runs for ten seconds on all cores.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub(crate) budget: Budget,
    pub(crate) seed: u64,
    /// Zero for one on each core.
    pub(crate) threads: u32,
    /// Whether the refining search follows Opus Incertum.
    pub(crate) refine: bool,
    /// The most of the time that Opus Incertum may take when refining follows.
    pub(crate) opus_share: f64,
    /// About how many grid cells lie across the fabric.
    pub(crate) grid_cells: u32,
    pub(crate) opus: opus::Parameters,
    pub(crate) tsp: tsp::Settings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Budget {
    /// For the whole run.
    Seconds(f64),
    /// Opus Incertum runs to its end, and refining takes this many million steps. The clock plays no
    /// part, so the same seed and number of threads give the same marker.
    Work(f64),
}

impl Budget {
    pub fn is_zero(self) -> bool {
        self == Self::Seconds(0.0) || self == Self::Work(0.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preset {
    Quick,
    Thorough,
    Paper,
}

impl Preset {
    pub fn settings(self) -> Settings {
        let quick = Settings::default();
        match self {
            Self::Quick => quick,
            Self::Thorough => {
                let opus = opus::Parameters { partitions: 50, bins: 48, finalists: 16, ..quick.opus };
                Settings { budget: Budget::Seconds(120.0), opus, ..quick }
            }
            Self::Paper => {
                Settings { budget: Budget::Work(100.0), refine: false, opus: opus::Parameters::paper(), ..quick }
            }
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            budget: Budget::Seconds(10.0),
            seed: 1,
            threads: 0,
            refine: true,
            opus_share: 0.08,
            grid_cells: 2000,
            opus: opus::Parameters::default(),
            tsp: tsp::Settings::default(),
        }
    }
}

impl Settings {
    pub(crate) const SECONDS: RangeInclusive<f64> = 0.0..=1e6;
    pub(crate) const WORK: RangeInclusive<f64> = 0.0..=1e9;
    pub(crate) const THREADS: RangeInclusive<u32> = 0..=256;
    pub(crate) const SHARE: RangeInclusive<f64> = 0.0..=1.0;
    pub(crate) const GRID_CELLS: RangeInclusive<u32> = 100..=16_000;
    pub(crate) const ORBIT_ANGLES: RangeInclusive<u32> = 4..=720;
    pub(crate) const CLUSTER_SIZE: RangeInclusive<u32> = 1..=64;
    pub(crate) const COUNT: RangeInclusive<u32> = 1..=10_000;

    pub fn with_seconds(self, seconds: f64) -> Self {
        Self { budget: Budget::Seconds(seconds), ..self }
    }

    pub fn with_work(self, millions: f64) -> Self {
        Self { budget: Budget::Work(millions), ..self }
    }

    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub fn with_threads(self, threads: u32) -> Self {
        Self { threads, ..self }
    }

    /// Refuses a value outside its range.
    pub(crate) fn check(&self) -> Result<(), Error> {
        match self.budget {
            Budget::Seconds(seconds) => within("time", seconds, Self::SECONDS),
            Budget::Work(millions) => within("work", millions, Self::WORK),
        }?;
        within("number of threads", self.threads, Self::THREADS)?;
        within("share of the time for Opus Incertum", self.opus_share, Self::SHARE)?;
        within("number of grid cells", self.grid_cells, Self::GRID_CELLS)?;
        within("number of orbit angles", self.opus.orbit_angles, Self::ORBIT_ANGLES)?;
        within("step, as a share of the fabric's width,", self.opus.step_share, Self::SHARE)?;
        within("cluster size", self.opus.cluster_size, Self::CLUSTER_SIZE)?;
        within("threshold", self.opus.chosen_partition.map_or(0.0, |choice| choice.threshold), Self::SHARE)?;
        within("number of partitions", self.opus.partitions, Self::COUNT)?;
        within("number of bins", self.opus.bins, Self::COUNT)?;
        within("bin relaxation", self.opus.bin_relaxation, Self::SHARE)?;
        within("relocation grid", self.opus.relocation_grid, Self::COUNT)?;
        within("number of finalists", self.opus.finalists, Self::COUNT)
    }
}
