use super::{Error, ErrorKind, Piece, StyleId, distinct, same_word};

/// How many garments of each style and size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Order {
    pub lines: Vec<OrderLine>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct OrderLine {
    pub style: StyleId,
    /// `None` covers the style's pieces that have no size.
    pub size: Option<String>,
    pub garments: u32,
}

/// The part of an order that is in one colour.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Colourway {
    /// Empty for garments of no stated colour.
    pub name: String,
    pub garments: Order,
}

impl Colourway {
    /// In one order.
    pub const MOST: usize = 500;
}

impl OrderLine {
    /// Of one size in one colour.
    pub const MOST_GARMENTS: u32 = 1_000_000;

    pub fn covers(&self, piece: &Piece) -> bool {
        self.style == piece.style && self.size == piece.size
    }

    pub fn is_same_size_as(&self, other: &Self) -> bool {
        self.style == other.style && self.size == other.size
    }
}

impl Order {
    /// A line for each size: one garment in the sample size (else in the first), and one set of the pieces with no size.
    pub fn one_garment(pieces: &[Piece], sample_size: Option<&str>) -> Self {
        let sizes = || pieces.iter().filter_map(|piece| piece.size.as_deref());
        let sample = sample_size.and_then(|sample| sizes().find(|size| same_word(size, sample)));
        let chosen = sample.or(sizes().next());
        let mut lines: Vec<OrderLine> = Vec::new();
        for piece in pieces {
            if !lines.iter().any(|line| line.covers(piece)) {
                let ordered = piece.size.is_none() || piece.size.as_deref() == chosen;
                lines.push(OrderLine { style: piece.style, size: piece.size.clone(), garments: ordered.into() });
            }
        }
        Self { lines }
    }

    /// This order's line for the style and size of `other`.
    pub fn line_like(&self, other: &OrderLine) -> Option<&OrderLine> {
        self.lines.iter().find(|line| line.is_same_size_as(other))
    }

    /// How many garments this order has in the style and size of `other`.
    pub fn garments_like(&self, other: &OrderLine) -> u32 {
        self.line_like(other).map_or(0, |line| line.garments)
    }

    /// Of one style, in all its sizes.
    pub fn sized_garments(&self, style: StyleId) -> u32 {
        let sized = self.lines.iter().filter(|line| line.style == style && line.size.is_some());
        sized.fold(0, |sum, line| sum.saturating_add(line.garments))
    }

    /// Replaces the line of this style and size, or adds it.
    pub fn set(&mut self, line: OrderLine) {
        match self.lines.iter_mut().find(|own| own.is_same_size_as(&line)) {
            Some(own) => *own = line,
            None => self.lines.push(line),
        }
    }

    /// The lines that order these garments by size, in every style that has the size, and none in the other sizes.
    pub fn lines_for(&self, garments_by_size: &[(String, u32)]) -> Result<Vec<OrderLine>, Error> {
        let known = distinct(self.lines.iter().filter_map(|line| line.size.as_deref()));
        let is_known = |wanted: &str| known.iter().any(|size| same_word(size, wanted));
        if let Some((missing, _)) = garments_by_size.iter().find(|(size, _)| !is_known(size)) {
            let remedy = match known.as_slice() {
                [] => "These pieces have no sizes, so name none".to_owned(),
                sizes => format!("Choose among {}", sizes.join(", ")),
            };
            return Err(ErrorKind::BadValue.error(format!("there is no size {missing:?}"), remedy));
        }
        let with_garments = |line: &OrderLine| {
            let size = line.size.as_deref()?;
            let asked = garments_by_size.iter().filter(|(wanted, _)| same_word(size, wanted));
            Some(OrderLine { garments: asked.fold(0, |sum, (_, count)| sum.saturating_add(*count)), ..line.clone() })
        };
        Ok(self.lines.iter().filter_map(with_garments).collect())
    }
}
