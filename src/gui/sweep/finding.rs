//! What a sweep's figures say, and whether that is more than chance.

use super::runner::{Point, Sweep};
use crate::export::summary::garments;
use crate::model::Cloth;

/// What a marker's length is shown as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::gui) enum Measure {
    /// In percent.
    Efficiency,
    PerGarment(Cloth),
}

/// One line of the plot: for each point, the figures of its seeds.
pub(in crate::gui) struct Series {
    pub measure: Measure,
    pub figures: Vec<Vec<f64>>,
}

impl Measure {
    pub fn text(self, figure: f64) -> String {
        match self {
            Self::Efficiency => format!("{figure:.2}%"),
            Self::PerGarment(cloth) => format!("{figure:.3} {}", cloth.symbol()),
        }
    }

    fn difference(self, size: f64) -> String {
        if self == Self::Efficiency { format!("{size:.2} points") } else { self.text(size) }
    }

    /// The least difference that shows.
    fn resolution(self) -> f64 {
        if self == Self::Efficiency { 0.01 } else { 0.001 }
    }

    /// Positive if `figure` is better than `other`.
    fn gain(self, figure: f64, other: f64) -> f64 {
        if self == Self::Efficiency { figure - other } else { other - figure }
    }
}

impl Series {
    pub fn of_opus(sweep: &Sweep, measure: Measure) -> Self {
        Self::new(sweep, measure, |point| &point.opus)
    }

    pub fn of_refined(sweep: &Sweep, measure: Measure) -> Self {
        Self::new(sweep, measure, |point| &point.refined)
    }

    fn new(sweep: &Sweep, measure: Measure, lengths: fn(&Point) -> &Vec<f64>) -> Self {
        let figures = |point: &Point| {
            let Some(best) = &point.best else { return Vec::new() };
            let figure = |&length: &f64| match measure {
                Measure::Efficiency => {
                    100.0 * best.efficiency(&point.job) * best.equivalent_length(&point.job) / length
                }
                Measure::PerGarment(cloth) => {
                    cloth.of_mm(length * point.job.unit.in_mm()) / garments(&point.job) as f64
                }
            };
            lengths(point).iter().map(figure).collect()
        };
        Self { measure, figures: sweep.points.iter().map(figures).collect() }
    }

    pub fn mean(&self, point: usize) -> Option<f64> {
        let figures = &self.figures[point];
        (!figures.is_empty()).then(|| figures.iter().sum::<f64>() / figures.len() as f64)
    }

    /// The most that two seeds differ by at one point; `None` until each point that could be nested has two.
    fn chance(&self) -> Option<f64> {
        let range = |figures: &Vec<f64>| {
            let [least, most] = [f64::min, f64::max].map(|pick| figures.iter().copied().fold(figures[0], pick));
            (figures.len() > 1).then_some(most - least)
        };
        let ranges: Option<Vec<f64>> = self.figures.iter().filter(|figures| !figures.is_empty()).map(range).collect();
        ranges?.into_iter().reduce(f64::max)
    }

    /// How the point stands against another.
    pub fn against(&self, point: usize, other: usize) -> Option<String> {
        let gain = self.measure.gain(self.mean(point)?, self.mean(other)?);
        Some(match gain.abs() <= self.chance()?.max(self.measure.resolution()) {
            true => "within chance".to_owned(),
            false => format!("{} {}", self.measure.difference(gain.abs()), if gain > 0.0 { "better" } else { "worse" }),
        })
    }

    /// A sentence on the whole line. `labels` name the points.
    pub fn finding(&self, labels: &[&str]) -> String {
        let means = || (0..labels.len()).filter_map(|point| Some((labels[point], self.mean(point)?)));
        let by_gain = |a: &(&str, f64), b: &(&str, f64)| self.measure.gain(a.1, b.1).total_cmp(&0.0);
        let (Some(best), Some(worst), Some(chance)) = (means().max_by(by_gain), means().min_by(by_gain), self.chance())
        else {
            return "it takes two seeds of each value to tell a difference from chance".to_owned();
        };
        let gain = self.measure.gain(best.1, worst.1);
        let [difference, seeds] = [gain, chance].map(|size| self.measure.difference(size));
        let verb = if self.measure == Measure::Efficiency { "is best" } else { "is shortest" };
        match gain <= chance {
            _ if gain < self.measure.resolution() => "all values give the same".to_owned(),
            true => format!("the values differ by {difference}, which is no more than seeds give ({seeds})"),
            false => format!("{} {verb}, {difference} ahead of {}; seeds give up to {seeds}", best.0, worst.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_counts_only_beyond_what_seeds_give() {
        let finding = |measure, figures: [&[f64]; 3]| {
            Series { measure, figures: figures.map(<[f64]>::to_vec).into() }.finding(&["a", "b", "c"])
        };
        assert_eq!(
            finding(Measure::Efficiency, [&[87.0, 87.6], &[], &[87.5, 87.7]]),
            "the values differ by 0.30 points, which is no more than seeds give (0.60 points)"
        );
        assert_eq!(
            finding(Measure::PerGarment(Cloth::Metres), [&[1.3, 1.32], &[1.2, 1.2], &[1.25, 1.26]]),
            "b is shortest, 0.110 m ahead of a; seeds give up to 0.020 m"
        );
        assert!(finding(Measure::Efficiency, [&[80.0, 80.0], &[90.0], &[]]).starts_with("it takes two seeds"));
    }
}
