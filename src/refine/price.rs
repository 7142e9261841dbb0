//! What a collision costs.

use super::tuning::CONTACT;
use crate::kernel::Variant;

/// A collision's unweighted cost is `scale * (depth + contact)`, with the depth in thirds of a cell.
#[derive(Clone, Copy)]
pub(super) struct Price {
    pub scale: f32,
    pub contact: u16,
}

impl Price {
    #[inline(always)]
    pub fn between(first: &Variant, second: &Variant) -> Self {
        let contact = 3.0 * CONTACT * (first.size + second.size) / 2.0;
        Self { scale: first.size.min(second.size), contact: contact as u16 }
    }

    #[inline(always)]
    pub fn of(self, depth: i32) -> f32 {
        self.scale * (depth + i32::from(self.contact)) as f32
    }
}
