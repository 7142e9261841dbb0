//! The page of the cut plan: the order by colour, the limits, and each fabric's lays.

mod lays;
mod limits;
mod order_grid;
mod page;

pub(super) use page::PlanPage;
