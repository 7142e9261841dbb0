//! One half of a no-fit table: the colliding offsets on each of a set of parallel lines.

/// A patch has this many positions along each side.
pub(crate) const SIDE: usize = 8;
/// Besides every line, every fourth one is kept, every eighth, and so on to two to this power. There is no level 1.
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

/// A line's spans lie in separate layers. A layer holds each level in turn, with empty lines around it, so that
/// a patch reads its lines as one vector at any stride.
pub(super) struct Lines {
    first_line: i16,
    count: u16,
    /// The first and last line that has several spans.
    several: (i16, i16),
    ends: Box<[[i16; 2]]>,
}

impl Lines {
    pub fn new(first_line: i32, layers: &[Vec<Span>]) -> Self {
        let second = || layers.get(1).into_iter().flat_map(|layer| layer.iter().enumerate());
        let mut several =
            second().filter(|(_, span)| !span.is_empty()).map(|(line, _)| (first_line + line as i32) as i16);
        let several =
            several.next().map_or((i16::MAX, i16::MIN), |first| (first, several.next_back().unwrap_or(first)));
        let mut lines =
            Self { first_line: first_line as i16, count: layers[0].len() as u16, several, ends: Box::default() };
        let mut ends = vec![Span::EMPTY.ends(); layers.len() * lines.layer_length()];
        for (ends, layer) in ends.chunks_mut(lines.layer_length()).zip(layers) {
            for level in (0..=COARSEST_LEVEL).filter(|&level| level != 1) {
                let slots = ends[lines.start_of(level)..].iter_mut();
                slots.zip(layer.iter().step_by(1 << level)).for_each(|(slot, span)| *slot = span.ends());
            }
        }
        lines.ends = ends.into();
        lines
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ends)
    }

    #[inline(always)]
    fn start_of(&self, level: u32) -> usize {
        let count = usize::from(self.count);
        (count + count / 2).saturating_sub((2 * count) >> level) + level as usize * (SIDE + 1) + SIDE
    }

    #[inline(always)]
    pub fn layer_length(&self) -> usize {
        usize::from(self.count) * 3 / 2 + (COARSEST_LEVEL as usize + 2) * (SIDE + 1)
    }

    /// Whether a line from `first` to `last` may have a span past the first layer.
    #[inline(always)]
    pub fn has_several(&self, first: i32, last: i32) -> bool {
        (first <= self.several.1.into()) & (last >= self.several.0.into())
    }

    /// The fewest cells to move along the line for `offset` to leave its span; zero or less if it is in none.
    #[inline(always)]
    pub fn way_out(&self, line: i32, offset: i32) -> i32 {
        let way_out = |&[before, after]: &[i16; 2]| (offset - i32::from(before)).min(i32::from(after) - offset);
        let index = self.index_of(line, 0);
        if self.has_several(line, line) {
            return self.ends[index..].iter().step_by(self.layer_length()).map(way_out).max().unwrap_or(0);
        }
        way_out(&self.ends[index])
    }

    /// Where the first layer holds the level's line that is nearest to `line`.
    #[inline(always)]
    pub fn index_of(&self, line: i32, level: u32) -> usize {
        let nearest = (line - i32::from(self.first_line) + ((1 << level) >> 1)) >> level;
        let within = nearest.max(-(SIDE as i32)).min((i32::from(self.count) >> level) + 1);
        self.start_of(level).wrapping_add_signed(within as isize)
    }

    /// The ends of the spans from `index` on; `None` past the last layer.
    #[inline(always)]
    pub fn run_at(&self, index: usize) -> Option<&[i16; 2 * SIDE]> {
        self.ends.get(index..index + SIDE)?.as_flattened().first_chunk()
    }
}
