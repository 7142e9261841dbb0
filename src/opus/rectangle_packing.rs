//! MaxRects (Jylänki 2010): packs rectangles into a bin, keeping every maximal free rectangle (section 4.1.6).

use crate::kernel::{AxisConstraint, GridRect};
use crate::model::Stop;

/// Which free rectangle a box goes into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Rule {
    /// Where it starts nearest to the strip's start.
    LeftmostStart,
    /// Where it ends nearest to it.
    LeftmostEnd,
    /// Where it leaves the least over along one side.
    ShortSide,
    /// The smallest that holds it.
    LeastArea,
}

impl Rule {
    pub const ALL: [Self; 4] = [Self::LeftmostStart, Self::LeftmostEnd, Self::ShortSide, Self::LeastArea];

    fn score(self, free: GridRect, placed: GridRect) -> (i64, i32, i32) {
        let (over_along, over_across) = (free.right - placed.right, free.top - placed.top);
        match self {
            Self::LeftmostStart => (placed.left.into(), placed.bottom, over_across),
            Self::LeftmostEnd => (placed.right.into(), placed.bottom, over_across),
            Self::ShortSide => (over_along.min(over_across).into(), over_along.max(over_across), placed.left),
            Self::LeastArea => {
                (i64::from(free.length()) * i64::from(free.width()), over_along.min(over_across), placed.left)
            }
        }
    }
}

/// A box in one orientation.
#[derive(Clone, Copy)]
pub(super) struct BoxVariant {
    pub length: i32,
    pub width: i32,
    /// Along x and y: a constraint, and how far the point that must keep it lies from the box's lower left corner.
    pub constraints: [(AxisConstraint, i32); 2],
}

impl BoxVariant {
    pub fn free(length: i32, width: i32) -> Self {
        Self { length, width, constraints: [(AxisConstraint::Free, 0); 2] }
    }

    /// Its place nearest to the free rectangle's lower left corner, if it fits there.
    fn within(self, free_rect: GridRect) -> Option<GridRect> {
        let settle =
            |(constraint, inset): (AxisConstraint, i32), side: i32| Some(constraint.at_or_after(side + inset)? - inset);
        let (left, bottom) =
            (settle(self.constraints[0], free_rect.left)?, settle(self.constraints[1], free_rect.bottom)?);
        let placed = GridRect { left, right: left + self.length, bottom, top: bottom + self.width };
        (placed.right <= free_rect.right && placed.top <= free_rect.top).then_some(placed)
    }
}

/// Places the boxes in the order given, each in one of its variants, around what is `taken`. Returns the variant
/// and the place for each, or `None` if one finds no room or `stop` falls due.
pub(super) fn pack(
    boxes: &[Vec<BoxVariant>],
    bin: (i32, i32),
    taken: &[GridRect],
    rule: Rule,
    stop: &Stop,
) -> Option<Vec<(usize, GridRect)>> {
    let mut free = vec![GridRect { left: 0, right: bin.0, bottom: 0, top: bin.1 }];
    for &rect in taken {
        carve(&mut free, rect);
    }
    let mut places = Vec::with_capacity(boxes.len());
    for variants in boxes {
        stop.check().ok()?;
        let options = variants.iter().enumerate().flat_map(|(choice, variant)| {
            free.iter().filter_map(move |&free_rect| {
                variant.within(free_rect).map(|placed| (rule.score(free_rect, placed), choice, placed))
            })
        });
        let (_, choice, placed) = options.min_by_key(|option| option.0)?;
        carve(&mut free, placed);
        places.push((choice, placed));
    }
    Some(places)
}

/// Takes `placed` out of the free rectangles, and keeps those of their remains that are maximal.
fn carve(free: &mut Vec<GridRect>, placed: GridRect) {
    let mut remains = Vec::new();
    free.retain(|&free_rect| {
        let hit = free_rect.meets(placed);
        if hit {
            remains.extend([
                GridRect { right: placed.left, ..free_rect },
                GridRect { left: placed.right, ..free_rect },
                GridRect { top: placed.bottom, ..free_rect },
                GridRect { bottom: placed.top, ..free_rect },
            ]);
        }
        !hit
    });
    remains.retain(|free_rect| free_rect.length() > 0 && free_rect.width() > 0);
    // The larger first, so that none is kept which a later one contains.
    remains.sort_by_key(|free_rect| -(i64::from(free_rect.length()) + i64::from(free_rect.width())));
    for free_rect in remains {
        if !free.iter().any(|kept| kept.contains(free_rect)) {
            free.push(free_rect);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fills_a_bin_exactly_by_turning_a_box_and_gives_up_on_a_smaller_one() {
        let boxes = [
            vec![BoxVariant::free(6, 4)],
            vec![BoxVariant::free(4, 6)],
            vec![BoxVariant::free(2, 6), BoxVariant::free(6, 2)],
        ];
        let places = pack(&boxes, (10, 6), &[], Rule::LeftmostStart, &Stop::default()).unwrap();
        assert_eq!(places[1], (0, GridRect { left: 6, right: 10, bottom: 0, top: 6 }));
        assert_eq!(places[2], (1, GridRect { left: 0, right: 6, bottom: 4, top: 6 }));
        assert!(Rule::ALL.iter().all(|&rule| pack(&boxes, (9, 6), &[], rule, &Stop::default()).is_none()));
    }
}
