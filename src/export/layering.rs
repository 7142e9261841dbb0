//! Sorts a drawing's lines into layers.

use super::drawing::{Drawing, DrawnPiece, drill_radius};
use super::layers::{Layer, Line};

impl Drawing<'_> {
    /// The layer's lines that belong to no piece.
    pub(super) fn own_lines(&self, layer: Layer) -> impl Iterator<Item = Line> {
        self.guides.iter().filter(move |(own, _)| *own == layer).map(|(_, line)| line.clone())
    }

    pub(super) fn all_lines(&self, layer: Layer) -> impl Iterator<Item = Line> {
        self.own_lines(layer).chain(self.pieces.iter().flat_map(move |piece| piece.lines(layer)))
    }
}

impl DrawnPiece<'_> {
    pub(super) fn lines(&self, layer: Layer) -> Vec<Line> {
        match layer {
            Layer::Cut => std::iter::once(self.cut_line()).chain(self.holes.iter().cloned().map(Line::ring)).collect(),
            Layer::CutOuts => {
                let open_cuts = self.open_cuts.iter().cloned().map(Line::open);
                self.cut_outs.iter().cloned().map(Line::ring).chain(open_cuts).collect()
            }
            Layer::Notches => self.notches.iter().map(|notch| Line::open(notch.line())).collect(),
            Layer::DrillHoles => {
                self.drill_holes.iter().map(|hole| Line::circle(hole.at, drill_radius(hole))).collect()
            }
            Layer::SewLines => self.sew_lines.iter().cloned().map(Line::open).collect(),
            Layer::InnerLines => self.inner_lines.iter().cloned().map(Line::open).collect(),
            Layer::Grain => self.grain_arrow.iter().map(Line::open).collect(),
            Layer::Grid
            | Layer::Repeat
            | Layer::Fabric
            | Layer::Margins
            | Layer::Flaws
            | Layer::Splices
            | Layer::MatchPoints
            | Layer::Header => Vec::new(),
        }
    }

    /// The outline, left open along the fabric's fold, where a knife would part the piece in two.
    pub(super) fn cut_line(&self) -> Line {
        let count = self.outline.len();
        let lies_on_fold =
            |index: usize| self.fold.is_some_and(|fold| (self.outline[index % count].y - fold).abs() < 1e-3);
        let start = (0..count).find(|&index| lies_on_fold(index) && !lies_on_fold(index + 1));
        let Some(start) = start else { return Line::ring(self.outline.clone()) };
        let end = (start + 1..start + count).rfind(|&index| !lies_on_fold(index)).unwrap_or(start) + 1;
        Line::open((start..=end).map(|index| self.outline[index % count]).collect::<Vec<_>>())
    }
}
