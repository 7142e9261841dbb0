//! The flags for what a cutting room allows in a lay, and what it pays for one.

use clap::Args;

use super::values::{in_range, set, yes_or_no};
use crate::model::{Aim, Limits, Ratio, TypedLength, Unit};

/// `None` for no limit. With a name of its own, `clap` takes it for one value.
type Limit<T> = Option<T>;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Limits and costs")]
pub(super) struct LimitArguments {
    /// The least plies in a lay, in all its colours. A folded or tubular ply counts twice [default: 1]
    #[arg(long, value_name = "N", value_parser = in_range(1..=Ratio::MOST_PLIES))]
    min_plies: Option<u32>,

    /// The most [default: 100]
    #[arg(long, value_name = "N", value_parser = in_range(1..=Ratio::MOST_PLIES))]
    max_plies: Option<u32>,

    /// The longest ply, with its end loss, or "none". A bare number is in mm [default: 8m]
    #[arg(long, value_name = "LEN", value_parser = or_none(str::parse::<TypedLength>))]
    table: Option<Limit<TypedLength>>,

    /// The most garments on a marker, or "none" [default: 12]
    #[arg(long, value_name = "N", value_parser = or_none(in_range(1..=Limits::MOST_GARMENTS)))]
    max_garments: Option<Limit<u32>>,

    /// Lost on each ply, at both ends together. A bare number is in mm [default: 4cm]
    #[arg(long, value_name = "LEN")]
    end_loss: Option<TypedLength>,

    /// How many more than are ordered may be cut of a size in a colour, or "none" for no limit [default: 5]
    #[arg(long, value_name = "PERCENT", value_parser = or_none(percent(1000.0)))]
    over: Option<Limit<f64>>,

    /// How many fewer [default: 0]
    #[arg(long, value_name = "PERCENT", value_parser = percent(50.0))]
    under: Option<f64>,

    /// What it costs to spread and cut one more lay, in the money of --price [default: 25]
    #[arg(long, value_name = "AMOUNT", value_parser = in_range(0.0..=Limits::MOST_COST))]
    lay_cost: Option<f64>,

    /// What an extra garment costs beside its fabric [default: 0]
    #[arg(long, value_name = "AMOUNT", value_parser = in_range(0.0..=Limits::MOST_COST))]
    extra_cost: Option<f64>,

    /// What to keep least: cost, lays, fabric or extras [default: cost]
    #[arg(long, value_parser = aim)]
    aim: Option<Aim>,

    /// One fabric serves garments of every colour, as a fusing does
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    one_colour: Option<bool>,
}

impl LimitArguments {
    pub fn over(&self, mut limits: Limits) -> Limits {
        let mm = |length: TypedLength| length.in_unit(Unit::Mm);
        set(&mut limits.least_plies, self.min_plies);
        set(&mut limits.most_plies, self.max_plies);
        set(&mut limits.table_mm, self.table.map(|table| table.map(mm)));
        set(&mut limits.most_garments, self.max_garments);
        set(&mut limits.end_loss_mm, self.end_loss.map(mm));
        set(&mut limits.over, self.over);
        set(&mut limits.under, self.under);
        set(&mut limits.lay_cost, self.lay_cost);
        set(&mut limits.extra_garment_cost, self.extra_cost);
        set(&mut limits.aim, self.aim);
        set(&mut limits.is_one_colour, self.one_colour);
        limits
    }
}

fn or_none<T>(parse: impl Fn(&str) -> Result<T, String> + Clone) -> impl Fn(&str) -> Result<Limit<T>, String> + Clone {
    move |text| if text.eq_ignore_ascii_case("none") { Ok(None) } else { parse(text).map(Some) }
}

/// As a share.
fn percent(most: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| in_range(0.0..=most)(text.trim_end_matches('%')).map(|percent: f64| percent / 100.0)
}

fn aim(text: &str) -> Result<Aim, String> {
    let known = Aim::ALL.into_iter().find(|aim| aim.word().eq_ignore_ascii_case(text));
    known.ok_or_else(|| format!("choose among {}", Aim::ALL.map(Aim::word).join(", ")))
}
