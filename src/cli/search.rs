//! The flags that say how to search.

use clap::Args;

use super::values::{in_range, set};
use crate::model::{Job, TypedLength};
use crate::opus::{Oversize, PartitionChoice};
use crate::pipeline::{Budget, Preset, Settings};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchArguments {
    /// The settings that the other flags start from [default: quick]
    #[arg(long)]
    preset: Option<Preset>,

    /// Seconds for the whole run, loading included [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = in_range(Settings::SECONDS))]
    time: Option<f64>,

    /// Instead of a time, refine for this many million steps; the run then repeats exactly
    #[arg(long, value_name = "MILLIONS", conflicts_with = "time", value_parser = in_range(Settings::WORK))]
    work: Option<f64>,

    /// Where the random choices start [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// How many threads search [default: one on each core]
    #[arg(long, value_name = "N", value_parser = in_range(Settings::THREADS))]
    threads: Option<u32>,

    /// End with Opus Incertum's marker
    #[arg(long)]
    no_refine: bool,

    #[command(flatten)]
    opus: OpusArguments,
}

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Opus Incertum")]
struct OpusArguments {
    /// The most of the time that it may take before refining [default: 0.08]
    #[arg(long, hide_short_help = true, value_name = "SHARE", value_parser = in_range(Settings::SHARE))]
    opus_share: Option<f64>,

    /// Directions from which one piece approaches another [default: 72]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = in_range(Settings::ORBIT_ANGLES))]
    orbit_angles: Option<u32>,

    /// How far a piece moves at a time when it orbits or slides [default: 0.25% of the width]
    #[arg(long, hide_short_help = true, value_name = "LEN")]
    step: Option<TypedLength>,

    /// The most pieces in a cluster [default: 4]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = in_range(Settings::CLUSTER_SIZE))]
    cluster_size: Option<u32>,

    /// What clustering does at a merge that would exceed that size [default: skip; paper: stop]
    #[arg(long, hide_short_help = true)]
    oversize: Option<Oversize>,

    /// Pack only the partition of this incompatibility threshold, from 0 to 1 [default: try all]
    #[arg(long, hide_short_help = true, value_name = "SHARE", value_parser = in_range(Settings::SHARE))]
    threshold: Option<f64>,

    /// How many of the best partitions are packed [default: 12; paper: 50]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = in_range(Settings::COUNT))]
    partitions: Option<u32>,

    /// Bins and packing rules tried for each partition [default: 12; paper: 2000]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = in_range(Settings::COUNT))]
    bins: Option<u32>,

    /// How much wider than the fabric a bin may be [default: 0.2]
    #[arg(long, hide_short_help = true, value_name = "SHARE", value_parser = in_range(Settings::SHARE))]
    bin_relaxation: Option<f64>,

    /// Lines along and across the marker on which the rightmost piece seeks a gap [default: 100]
    #[arg(long, hide_short_help = true, value_name = "N", value_parser = in_range(Settings::COUNT))]
    relocation_grid: Option<u32>,
}

impl SearchArguments {
    pub fn asks_for_opus_alone(&self) -> bool {
        self.no_refine || self.preset == Some(Preset::Paper)
    }

    pub fn allows_no_time(&self) -> bool {
        self.time.or(self.work) == Some(0.0)
    }

    /// `base`, or the preset if one is named, with every flag applied.
    pub fn settings(&self, base: Settings, job: &Job) -> Settings {
        let mut settings = self.preset.map_or(base, Preset::settings);
        set(&mut settings.budget, self.time.map(Budget::Seconds).or(self.work.map(Budget::Work)));
        set(&mut settings.seed, self.seed);
        set(&mut settings.threads, self.threads);
        set(&mut settings.opus_share, self.opus.opus_share);
        settings.refine &= !self.no_refine;

        let (flags, opus) = (&self.opus, &mut settings.opus);
        set(&mut opus.orbit_angles, flags.orbit_angles);
        set(&mut opus.step_share, flags.step.map(|step| step.in_unit(job.unit) / job.fabric.width));
        set(&mut opus.cluster_size, flags.cluster_size);
        set(&mut opus.oversize, flags.oversize);
        let size_limit = opus.cluster_size;
        set(
            &mut opus.chosen_partition,
            flags.threshold.map(|threshold| Some(PartitionChoice { threshold, size_limit })),
        );
        set(&mut opus.partitions, flags.partitions);
        set(&mut opus.bins, flags.bins);
        set(&mut opus.bin_relaxation, flags.bin_relaxation);
        set(&mut opus.relocation_grid, flags.relocation_grid);
        settings
    }
}
