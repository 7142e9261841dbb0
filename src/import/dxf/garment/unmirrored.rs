//! The marks of a half piece that the text `NM` keeps on their own side of the fold.

use crate::model::Marks;

/// Indices into each list of a block's marks, in rising order.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Unmirrored {
    pub notches: Vec<usize>,
    pub drill_holes: Vec<usize>,
    pub inner_lines: Vec<usize>,
    pub cut_outs: Vec<usize>,
    pub open_cuts: Vec<usize>,
}

impl Unmirrored {
    /// Takes these marks out of the others.
    pub fn take_from(&self, marks: &mut Marks) -> Marks {
        Marks {
            notches: taken(&mut marks.notches, &self.notches),
            drill_holes: taken(&mut marks.drill_holes, &self.drill_holes),
            inner_lines: taken(&mut marks.inner_lines, &self.inner_lines),
            cut_outs: taken(&mut marks.cut_outs, &self.cut_outs),
            open_cuts: taken(&mut marks.open_cuts, &self.open_cuts),
            ..Marks::default()
        }
    }

    /// Often only the sample size has the texts. They hold for another size wherever it has as many marks of a kind.
    pub fn inherit(&mut self, marks: &Marks, sample: &Self, sample_marks: &Marks) {
        for (own, given, are_as_many) in [
            (&mut self.notches, &sample.notches, marks.notches.len() == sample_marks.notches.len()),
            (&mut self.drill_holes, &sample.drill_holes, marks.drill_holes.len() == sample_marks.drill_holes.len()),
            (&mut self.inner_lines, &sample.inner_lines, marks.inner_lines.len() == sample_marks.inner_lines.len()),
            (&mut self.cut_outs, &sample.cut_outs, marks.cut_outs.len() == sample_marks.cut_outs.len()),
            (&mut self.open_cuts, &sample.open_cuts, marks.open_cuts.len() == sample_marks.open_cuts.len()),
        ] {
            if own.is_empty() && are_as_many {
                own.clone_from(given);
            }
        }
    }
}

fn taken<Mark>(marks: &mut Vec<Mark>, indices: &[usize]) -> Vec<Mark> {
    let mut numbers = 0..;
    marks.extract_if(.., |_| numbers.next().is_some_and(|index| indices.binary_search(&index).is_ok())).collect()
}
