//! What a marker takes of its fabric's sheets, and which of two markers takes less.

use std::collections::BTreeMap;

use super::{
    Fabric, Job, LaidSheet, Lay, Marker, PieceCopy, Placement, Project, Sheet, Warning, WarningKind, sheet_at,
};
use crate::geometry::{Bounds, Point, point};

/// A sheet on which pieces lie.
pub(crate) struct UsedSheet {
    pub sheet: LaidSheet,
    pub placements: Vec<Placement>,
    /// The x at which its last piece ends, with the end allowance.
    pub end: f64,
}

impl UsedSheet {
    /// The cloth beyond its last piece, which one straight cut takes off.
    pub fn offcut_area(&self) -> f64 {
        self.sheet.area_beyond(self.end)
    }

    /// The sheet. One of a split roll ends at its last piece.
    pub fn as_taken(&self, job: &Job) -> LaidSheet {
        if !job.fabric.is_split_roll() {
            return self.sheet.clone();
        }
        let cut = |whole: Bounds, end: f64| Bounds { max: point(end, whole.max.y), ..whole };
        let (bounds, usable) =
            (cut(self.sheet.bounds, self.end), cut(self.sheet.usable, self.end - job.fabric.end_allowance));
        LaidSheet { outline: bounds.corners().to_vec(), area: bounds.area(), bounds, usable, ..self.sheet.clone() }
    }

    /// The length from its start to its last piece.
    pub fn length(&self) -> f64 {
        self.end - self.sheet.bounds.min.x
    }
}

/// By what markers on sheets are compared, the weightiest first. Less is better in each.
struct Standing([f64; 6]);

impl Marker {
    /// In the row's order. There are none on a roll.
    pub(crate) fn used_sheets(&self, job: &Job) -> Vec<UsedSheet> {
        let row = job.fabric.sheets_to(&self.sheets, self.length, 0);
        let mut on_each: Vec<(Vec<Placement>, f64)> = vec![(Vec::new(), f64::NEG_INFINITY); row.len()];
        for placed in
            self.placements.iter().filter(|placed| !row.is_empty() && job.find_piece(placed.copy.piece).is_some())
        {
            let bounds = job.taken_by(placed);
            let (placements, end) = &mut on_each[sheet_at(&row, bounds.centre().x)];
            placements.push(*placed);
            *end = end.max(bounds.max.x + job.fabric.end_allowance);
        }
        let used = row.into_iter().zip(on_each).filter(|(_, (placements, _))| !placements.is_empty());
        used.map(|(sheet, (placements, end))| UsedSheet { sheet, placements, end }).collect()
    }

    /// The area of cloth that it takes. Of stock, that is every sheet that is cut into, less the largest offcut.
    pub(crate) fn cloth_area(&self, job: &Job) -> f64 {
        if !job.fabric.is_in_sheets() {
            return job.fabric.marker_width() * self.length;
        }
        if job.fabric.is_split_roll() {
            return job.fabric.marker_width() * self.roll_length(job);
        }
        let used = self.used_sheets(job);
        used.iter().map(|it| it.sheet.area).sum::<f64>() - largest_offcut(&used)
    }

    /// Its length. On sheets, that of a roll as wide which would hold the whole order at its efficiency.
    pub(crate) fn equivalent_length(&self, job: &Job) -> f64 {
        if !job.fabric.is_in_sheets() {
            return self.length;
        }
        let ordered: f64 = job.pieces.iter().map(|piece| job.cut_area(piece) * job.copies_of(piece) as f64).sum();
        ordered / (self.efficiency(job) * job.fabric.marker_width())
    }

    /// What it takes off a roll, in all its parts if the roll is split. Each part starts at the same place of the repeat.
    pub(crate) fn roll_length(&self, job: &Job) -> f64 {
        if !job.fabric.is_in_sheets() {
            return self.length;
        }
        let (used, repeat) = (self.used_sheets(job), job.fabric.repeat_between_markers());
        let to_next_start =
            |length: f64| repeat.map_or(length, |it| ((length - job.tolerance()) / it.period).ceil() * it.period);
        used.iter().fold(0.0, |earlier, it| to_next_start(earlier) + it.length())
    }

    /// Its length, or how many sheets it takes. `show` words a length.
    pub(crate) fn extent(&self, job: &Job, show: impl Fn(f64) -> String) -> String {
        match (self.used_sheets(job).len(), job.fabric.is_split_roll()) {
            (0, _) => show(self.length),
            (1, true) => show(self.roll_length(job)),
            (count, true) => format!("{} in {count} markers", show(self.roll_length(job))),
            (1, false) => "1 sheet".to_owned(),
            (count, false) => format!("{count} sheets"),
        }
    }

    /// Whether it is shorter. On sheets, whether it lays more, else takes less stock, else leaves a larger offcut, else
    /// ends sooner on them all.
    pub(crate) fn beats(&self, other: &Self, job: &Job) -> bool {
        if !job.fabric.is_in_sheets() {
            return self.length < other.length - job.tolerance();
        }
        let (Standing(own), Standing(others)) = (self.standing(job), other.standing(job));
        let differs = |&(own, other): &(f64, f64)| (own - other).abs() > 1e-9 * own.abs().max(other.abs());
        own.into_iter().zip(others).find(differs).is_some_and(|(own, other)| own < other)
    }

    fn standing(&self, job: &Job) -> Standing {
        let used = self.used_sheets(job);
        let garments = if job.fabric.fills_by_area { 0 } else { job.whole_garments(&self.placements).0 };
        let cost = used.iter().map(|it| it.sheet.cost).sum();
        let (count, length) = (used.len() as f64, used.iter().map(UsedSheet::length).sum());
        Standing([-(garments as f64), -self.piece_area(job), cost, count, -largest_offcut(&used), length])
    }
}

fn largest_offcut(used: &[UsedSheet]) -> f64 {
    used.iter().map(UsedSheet::offcut_area).fold(0.0, f64::max)
}

impl Job {
    /// The box of the copy as it is cut, with its buffer. It is quicker than [`Self::bounds_of`], but takes a half as whole.
    pub(crate) fn taken_by(&self, placed: &Placement) -> Bounds {
        let piece = self.piece(placed.copy.piece);
        let (turned, stretch) =
            (Bounds::of(placed.pose.orientation().apply_all(piece.outline.points())), self.fabric.stretch());
        let laid = |at: Point| point(at.x * stretch.x, at.y * stretch.y) + placed.pose.translation;
        Bounds { min: laid(turned.min), max: laid(turned.max) }.grown(piece.rules.buffer)
    }

    /// The copy's garment, as [`Self::bundle_of`] numbers it, but a style's pieces with no size go with its sized garments.
    pub(crate) fn garment_of(&self, copy: PieceCopy) -> u32 {
        let (piece, mut earlier, mut rank) = (self.piece(copy.piece), 0u32, copy.garment);
        for line in self.order.lines.iter().filter(|_| piece.size.is_none()) {
            if line.style == piece.style && line.size.is_some() {
                if rank < line.garments {
                    return earlier.saturating_add(rank);
                }
                rank -= line.garments;
            }
            earlier = earlier.saturating_add(line.garments);
        }
        self.bundle_of(copy)
    }

    /// What a marker lays of the order, in words, if that is not all.
    pub(crate) fn shortfall(&self, marker: &Marker) -> Option<String> {
        let (laid, ordered) = (marker.placements.len() as u64, self.copy_count());
        (laid < ordered).then(|| {
            let pieces = format!("{laid} of {ordered} pieces are laid");
            match self.whole_garments(&marker.placements) {
                (_, 1) => pieces,
                (whole, garments) => format!("{pieces}, and {whole} of {garments} garments are whole"),
            }
        })
    }

    /// How many garments have all their copies among these, and how many are ordered.
    pub(crate) fn whole_garments(&self, placements: &[Placement]) -> (usize, usize) {
        let lacking = self.lacking_garments(placements);
        (lacking.values().filter(|&&count| count <= 0).count(), lacking.len())
    }

    /// For each ordered garment, how many of its copies are not among these.
    pub(super) fn lacking_garments(&self, placements: &[Placement]) -> BTreeMap<u32, i64> {
        let mut lacking = BTreeMap::<u32, i64>::new();
        for copy in self.copies().unwrap_or_default() {
            *lacking.entry(self.garment_of(copy)).or_default() += 1;
        }
        for placed in placements.iter().filter(|placed| self.times_ordered(placed.copy) > 0) {
            lacking.entry(self.garment_of(placed.copy)).and_modify(|count| *count -= 1);
        }
        lacking
    }
}

/// How many of each kind in the stock these markers cut into, in all their plies.
pub(crate) fn sheets_taken<'a>(stock: &[Sheet], markers: impl IntoIterator<Item = (&'a Job, &'a Marker)>) -> Vec<u32> {
    let mut taken = vec![0u32; stock.len()];
    for (job, marker) in markers {
        for kind in marker.used_sheets(job).iter().filter_map(|used| stock.iter().position(|it| it.id == used.sheet.id))
        {
            taken[kind] = taken[kind].saturating_add(job.fabric.stack_height(job.plies));
        }
    }
    taken
}

impl Project {
    /// Each lay is nested on the whole stock, so two may take the same sheet.
    pub(super) fn overdrawn_stock(&self, fabric: &Fabric) -> Option<Warning> {
        if fabric.stock.is_empty() || self.lays_of(&fabric.material).count() < 2 {
            return None;
        }
        let markers = self.markers_of(self.lays_of(&fabric.material));
        let taken = sheets_taken(&fabric.stock, markers.iter().map(|(job, marker)| (job, marker)));
        let mut overdrawn = fabric.stock.iter().zip(taken).filter(|(sheet, taken)| *taken > sheet.count);
        let (sheet, taken) = overdrawn.next()?;
        let mut text =
            format!("the lays together take {taken} of {:?}, and the stock has {}", sheet.title(), sheet.count);
        if let others @ 1.. = overdrawn.count() {
            text += &format!("; other kinds of sheet run short too ({others})");
        }
        Some(WarningKind::Doubtful.warning(text))
    }

    /// Face to face, a lay of one ply takes its sheets in pairs all the same.
    pub(super) fn unordered_second_ply(&self, fabric: &Fabric) -> Option<Warning> {
        let is_doubled = |lay: &Lay| fabric.stack_height(lay.plies()) > lay.plies();
        let text = "face to face, the sheets are cut in pairs, so each garment on the marker is cut twice";
        (!fabric.stock.is_empty() && self.lays_of(&fabric.material).any(is_doubled))
            .then(|| WarningKind::Doubtful.warning(text))
    }

    /// The job and the ordered part of the marker, for each of these lays on which anything lies.
    pub(super) fn markers_of<'a>(&self, lays: impl Iterator<Item = &'a Lay>) -> Vec<(Job, Marker)> {
        let of_lay = |lay: &Lay| {
            let (stored, job) = (lay.marker.as_ref()?, self.job(lay));
            let marker = job.ordered_part_of(stored);
            (!marker.placements.is_empty()).then_some((job, marker))
        };
        lays.filter_map(of_lay).collect()
    }
}
