//! Size ratios and plies for an order, from bare numbers.

mod annealing;
mod bound;
mod conflict;
mod dealing;
mod draft;
mod fitting;
mod greedy;
mod listing;
mod moves;
mod offers;
mod problem;
mod refitting;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use bound::{least_lays, lower_bound};
pub(crate) use conflict::{Conflict, conflict};
pub(crate) use offers::{Offer, Offers};
pub(crate) use problem::{Demand, Lay, Lengths, Prices, Problem};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
pub(crate) use search::{Effort, plan};
