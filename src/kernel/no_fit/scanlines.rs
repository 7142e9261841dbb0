//! One half of a no-fit table: the colliding offsets on each of a set of parallel lines.

/// A batch of samples has this many along each side.
pub(crate) const BATCH_SIDE: usize = 8;
/// Level k of a table repeats every 2^k-th line, for batches with that step. This is the highest k; 1 is left out.
pub(crate) const COARSEST_LEVEL: u32 = 6;

/// Consecutive colliding offsets along one line; none if `first > last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub first: i16,
    pub last: i16,
}

impl Span {
    pub const EMPTY: Self = Self { first: i16::MAX, last: i16::MIN };

    /// The free offsets on either side.
    #[inline(always)]
    fn ends(self) -> [i16; 2] {
        [self.first.wrapping_sub(1), self.last.wrapping_add(1)]
    }

    #[inline(always)]
    pub fn adjoins(self, other: Self) -> bool {
        (self.first <= other.last.saturating_add(1)) & (other.first <= self.last.saturating_add(1))
    }

    /// The free offsets between this span and one that starts no earlier.
    pub fn gap_to(self, next: Self) -> i32 {
        i32::from(next.first) - i32::from(self.last) - 1
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.first > self.last
    }

    #[inline(always)]
    pub fn joined(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }
}

/// Layer n holds the nth span of every line. Within a layer the levels follow each other, with empty lines between
/// them, so that a batch of samples reads its lines as one vector at any step.
pub(super) struct Scanlines {
    first_line: i16,
    count: u16,
    /// The first and last line that has several spans.
    several: (i16, i16),
    /// For each span, the free offsets just before and after it.
    ends: Box<[[i16; 2]]>,
}

impl Scanlines {
    pub fn new(first_line: i32, layers: &[Vec<Span>]) -> Self {
        let second_layer = layers.get(1).map_or(&[][..], Vec::as_slice);
        let mut several = second_layer
            .iter()
            .enumerate()
            .filter(|(_, span)| !span.is_empty())
            .map(|(line, _)| (first_line + line as i32) as i16);
        let several =
            several.next().map_or((i16::MAX, i16::MIN), |first| (first, several.next_back().unwrap_or(first)));
        let mut lines =
            Self { first_line: first_line as i16, count: layers[0].len() as u16, several, ends: Box::default() };
        let mut ends = vec![Span::EMPTY.ends(); layers.len() * lines.layer_length()];
        for (ends, layer) in ends.chunks_mut(lines.layer_length()).zip(layers) {
            for level in (0..=COARSEST_LEVEL).filter(|&level| level != 1) {
                let slots = ends[lines.start_of(level)..].iter_mut();
                for (slot, span) in slots.zip(layer.iter().step_by(1 << level)) {
                    *slot = span.ends();
                }
            }
        }
        lines.ends = ends.into();
        lines
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ends)
    }

    /// Where a level starts within a layer.
    #[inline(always)]
    fn start_of(&self, level: u32) -> usize {
        let count = usize::from(self.count);
        (count + count / 2).saturating_sub((2 * count) >> level) + level as usize * (BATCH_SIDE + 1) + BATCH_SIDE
    }

    #[inline(always)]
    pub fn layer_length(&self) -> usize {
        usize::from(self.count) * 3 / 2 + (COARSEST_LEVEL as usize + 2) * (BATCH_SIDE + 1)
    }

    /// Whether a line from `first` to `last` may have a span past the first layer.
    #[inline(always)]
    pub fn has_several(&self, first: i32, last: i32) -> bool {
        (first <= self.several.1.into()) & (last >= self.several.0.into())
    }

    /// The directional penetration depth: the fewest cells along the line that take `offset` out of its span.
    /// Zero or less if it is in none.
    #[inline(always)]
    pub fn penetration(&self, line: i32, offset: i32) -> i32 {
        let penetration = |&[before, after]: &[i16; 2]| (offset - i32::from(before)).min(i32::from(after) - offset);
        let index = self.index_of(line, 0);
        if self.has_several(line, line) {
            return self.ends[index..].iter().step_by(self.layer_length()).map(penetration).max().unwrap_or(0);
        }
        penetration(&self.ends[index])
    }

    /// The free offsets before and after the span that holds `offset`, if one does.
    pub fn ends_around(&self, line: i32, offset: i32) -> Option<[i32; 2]> {
        let spans = self.ends[self.index_of(line, 0)..].iter().step_by(self.layer_length());
        spans.map(|ends| ends.map(i32::from)).find(|&[before, after]| before < offset && offset < after)
    }

    /// Where the first layer holds the level's line that is nearest to `line`.
    #[inline(always)]
    pub fn index_of(&self, line: i32, level: u32) -> usize {
        let nearest = (line - i32::from(self.first_line) + ((1 << level) >> 1)) >> level;
        let within = nearest.max(-(BATCH_SIDE as i32)).min((i32::from(self.count) >> level) + 1);
        self.start_of(level).wrapping_add_signed(within as isize)
    }

    /// The ends of the spans from `index` on; `None` past the last layer.
    #[inline(always)]
    pub fn run_at(&self, index: usize) -> Option<&[i16; 2 * BATCH_SIDE]> {
        self.ends.get(index..index + BATCH_SIDE)?.as_flattened().first_chunk()
    }
}
