//! Shares the time among contenders, in cycles of growing length. Little in that depends on the deadline, so a run
//! that is stopped early is nearly as good as one that was planned so short.

use rand::SeedableRng;

use super::contender::Contender;
use super::dealing::{deal, deal_symmetric};
use super::keeper::Keeper;
use super::phase::{Freedom, Phase};
use super::sections::Sections;
use super::track::Track;
use super::tuning::{CYCLE_GROWTH, FIRST_CYCLE_SECONDS_A_COPY, HALVING_LAG, LEAST_CLAIM, LEAST_RACE_CYCLES};
use super::{InitialSolution, Origin, Random, Terminator, Watcher};
use crate::kernel::{Problem, Restatement};

/// Searches on all threads of the current pool, until the terminator ends it or no shorter layout can exist.
pub(crate) fn refine(
    problem: &Problem,
    start: InitialSolution,
    seed: u64,
    terminator: Terminator,
    watcher: &mut dyn Watcher,
) {
    let (restatement, total_seconds) = (&Restatement::new(problem), terminator.total_seconds());
    let mut keeper = Keeper::new(problem, terminator, watcher);
    if start.origin == Origin::ValidMarker {
        keeper.start_from(problem.arrangement(start.poses.clone()));
    }
    Schedule { restatement, start, keeper, total_seconds, seeds: Random::seed_from_u64(seed) }.run();
}

struct Schedule<'a, 'k> {
    restatement: &'a Restatement<'a>,
    start: InitialSolution,
    keeper: Keeper<'k>,
    total_seconds: f64,
    seeds: Random,
}

impl<'a> Schedule<'a, '_> {
    fn run(&mut self) {
        let mut contenders = self.contenders();
        let cycles = self.cycles(contenders.len());
        for cycle in 1..=cycles {
            // A draft that has not yet made way for the pins and flaws may not do so in the last cycle either.
            if cycle == cycles && !contenders.iter().any(|contender| contender.gives_markers) {
                contenders = vec![self.whole(contenders[0].track.phase.freedom)];
            }
            let end = (self.total_seconds / CYCLE_GROWTH.powi(cycles - cycle)).min(self.keeper.last_second_of_search());
            let present_claims = claims(&contenders);
            for index in 0..contenders.len() {
                let (earlier, later) = contenders.split_at_mut(index);
                let contender = &mut later[0];
                if cycle == 1 && self.start.origin == Origin::Fresh {
                    contender.follow(earlier, &mut self.seeds);
                }
                let share = present_claims[index] / present_claims[index..].iter().sum::<f64>();
                let now = self.keeper.seconds();
                contender.run(&mut self.keeper, &mut self.seeds, now + share * (end - now));
                log::debug!("at {:.2} s, {contender}", self.keeper.seconds());
                if contender.is_at_lower_bound() || self.keeper.has_reached(f64::INFINITY) {
                    return;
                }
            }
            contenders.sort_by(|a, b| a.shortest().total_cmp(&b.shortest()));
            let mut next_claims = claims(&contenders).into_iter();
            contenders.retain(|_| next_claims.next() >= Some(LEAST_CLAIM));
        }
    }

    /// A plain contender for each freedom, and a symmetric one where the order allows it.
    fn contenders(&mut self) -> Vec<Contender<'a>> {
        let (problem, is_fresh) = (self.restatement.problem(), self.start.origin == Origin::Fresh);
        let mut contenders = Vec::new();
        for freedom in Freedom::ladder(problem, self.total_seconds * rayon::current_num_threads() as f64) {
            let variants = freedom.variants_of_shapes(problem);
            contenders.push(match is_fresh.then(|| deal(problem, &variants)).flatten() {
                Some(dealt) => self.contender(dealt, freedom),
                None => self.whole(freedom),
            });
            if let Some(symmetric) = is_fresh.then(|| deal_symmetric(problem, &variants)).flatten() {
                contenders.push(self.contender(symmetric, freedom));
            }
        }
        contenders
    }

    fn whole(&mut self, freedom: Freedom) -> Contender<'a> {
        let problem = self.restatement.problem();
        let layout = self.restatement.layout_near(&self.start.poses, &freedom.variants_of_shapes(problem));
        self.contender(Sections::whole(problem, &layout), freedom)
    }

    fn contender(&mut self, sections: Sections, freedom: Freedom) -> Contender<'a> {
        Contender::new(Track::new(self.restatement, sections, Phase::exploring(freedom), &mut self.seeds))
    }

    fn cycles(&self, contenders: usize) -> i32 {
        let first_end = FIRST_CYCLE_SECONDS_A_COPY * (self.restatement.problem().copies() * contenders) as f64;
        let fitting = 1 + (self.total_seconds / first_end).log(CYCLE_GROWTH).clamp(0.0, 64.0) as i32;
        if contenders > 1 { fitting.max(LEAST_RACE_CYCLES) } else { fitting }
    }
}

/// Each contender's share of a cycle, against the leader's.
fn claims(contenders: &[Contender]) -> Vec<f64> {
    let shortest = contenders.iter().map(Contender::shortest).fold(f64::INFINITY, f64::min);
    let claim = |contender: &Contender| {
        let is_judged = shortest.is_finite() && !contender.track.is_shrinking();
        if is_judged { 0.5_f64.powf((contender.shortest() / shortest - 1.0) / HALVING_LAG) } else { 1.0 }
    };
    contenders.iter().map(claim).collect()
}
