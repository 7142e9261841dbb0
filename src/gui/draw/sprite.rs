//! A piece in one turn, made ready to draw once and kept.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use geo::{LineString, Polygon, Simplify, TriangulateEarcut};

use crate::export::drawing::{DrawnPiece, Label, drill_radius};
use crate::geometry::{Bounds, Outline, Point, Pose, norm, ring_contains};
use crate::model::{Job, Piece, Placement, Unit};

/// Sizes on the screen, in points, up to which each simplified form strays by under a third of a point.
const FORM_SIZES: [f64; 5] = [12.0, 28.0, SIZE_FOR_FITTING_LABELS, 500.0, f64::INFINITY];
const SIZE_FOR_FITTING_LABELS: f64 = 60.0;
/// Past this many, all are dropped and made again as needed.
const MOST_SPRITES: usize = 30_000;
/// Labels are fitted with the piece scaled to this size, since print is too small for a whole marker on screen.
const SIZE_FOR_LABELS_MM: f64 = 100.0;

/// Everything is in the job's unit, measured from where the pose takes `anchor`.
pub(super) struct Sprite {
    pub anchor: Point,
    pub bounds: Bounds,
    /// The piece as it is cut, which may be halved on a fold or enlarged for shrinkage.
    cut: Piece,
    turn: Pose,
    rings: Vec<Vec<Point>>,
    forms: [OnceCell<Form>; FORM_SIZES.len()],
    marks: OnceCell<Marks>,
    /// By the number of letters.
    labels: RefCell<HashMap<usize, Rc<Label>>>,
    /// Keeps the address in the key from being used again.
    _outline: Outline,
}

/// The outline and the holes, and the triangles that fill them.
pub(super) struct Form {
    pub rings: Vec<Vec<Point>>,
    pub corners: Vec<Point>,
    pub triangles: Vec<u32>,
}

pub(super) struct Marks {
    pub cut_outs: Vec<Vec<Point>>,
    pub open_cuts: Vec<Vec<Point>>,
    /// Each starts on the edge.
    pub notches: Vec<Vec<Point>>,
    /// Centres and radii.
    pub drill_holes: Vec<(Point, f64)>,
    pub grain_arrow: Vec<Point>,
    /// Sew lines and inner lines.
    pub faint_lines: Vec<Vec<Point>>,
}

/// Edited copies of a job share their outlines, so a piece is known by its outline's address.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    outline: usize,
    reflected: bool,
    millidegrees: i64,
    is_on_fold: bool,
    shrinkage: [u64; 2],
}

/// Clones share one store.
#[derive(Clone, Default)]
pub(in crate::gui) struct Sprites(Rc<RefCell<HashMap<Key, Rc<Sprite>>>>);

impl Sprites {
    pub(super) fn get(&self, job: &Job, &Placement { copy, pose }: &Placement) -> Rc<Sprite> {
        let (mut all, piece) = (self.0.borrow_mut(), job.piece(copy.piece));
        if all.len() > MOST_SPRITES {
            all.clear();
        }
        let key = Key {
            outline: piece.outline.points().as_ptr().addr(),
            reflected: pose.reflected,
            millidegrees: (pose.rotation_deg * 1e3).round() as i64,
            is_on_fold: job.is_on_fold(piece),
            shrinkage: [job.fabric.shrinkage.x, job.fabric.shrinkage.y].map(f64::to_bits),
        };
        Rc::clone(all.entry(key).or_insert_with(|| Rc::new(Sprite::new(job, piece, pose))))
    }

    pub fn bounds(&self, job: &Job, placement: &Placement) -> Bounds {
        let sprite = self.get(job, placement);
        sprite.bounds.shifted(placement.pose.apply(sprite.anchor))
    }

    /// The point of the copy about which it is spun.
    pub fn anchor(&self, job: &Job, placement: &Placement) -> Point {
        placement.pose.apply(self.get(job, placement).anchor)
    }

    /// Of the copy's corners, the one nearest to this place.
    pub fn corner_nearest(&self, job: &Job, placement: &Placement, at: Point) -> Option<Point> {
        let (sprite, anchor) = (self.get(job, placement), self.anchor(job, placement));
        sprite
            .rings
            .iter()
            .flatten()
            .map(|&corner| corner + anchor)
            .min_by(|&a, &b| norm(a - at).total_cmp(&norm(b - at)))
    }

    /// Whether the copy has cloth at this place.
    pub fn covers(&self, job: &Job, placement: &Placement, at: Point) -> bool {
        let (sprite, pose) = (self.get(job, placement), placement.pose);
        let at = at - pose.apply(sprite.anchor);
        sprite.bounds.contains(at) && sprite.rings.iter().filter(|ring| ring_contains(ring, at)).count() == 1
    }
}

impl Sprite {
    fn new(job: &Job, drawn: &Piece, pose: Pose) -> Self {
        // A piece that cannot be cut so fails the verifier, and is only ever shown as drawn.
        let piece = job.as_cut(drawn, pose).map_or_else(|_| drawn.clone(), std::borrow::Cow::into_owned);
        let anchor = piece.outline.bounds().centre();
        let turn = Pose::turned(pose.reflected, pose.rotation_deg);
        let turn = turn.shifted(-turn.apply(anchor));
        let rings: Vec<_> = std::iter::once(&piece.outline).chain(&piece.holes).map(|ring| ring.posed(turn)).collect();
        Self {
            anchor,
            bounds: Bounds::of(rings[0].iter().copied()),
            turn,
            rings,
            forms: Default::default(),
            marks: OnceCell::new(),
            labels: RefCell::default(),
            _outline: drawn.outline.clone(),
            cut: piece,
        }
    }

    pub fn extent(&self) -> f64 {
        self.bounds.size().x.max(self.bounds.size().y)
    }

    /// The coarsest form that looks exact at this scale.
    pub fn form(&self, scale: f64) -> &Form {
        let level = FORM_SIZES.iter().position(|&size| self.extent() * scale <= size).unwrap_or(0);
        self.forms[level].get_or_init(|| {
            let tolerance = self.extent() / FORM_SIZES[level] / 3.0;
            let mut rings = self.rings.iter().map(|ring| LineString::from(ring.clone()));
            let polygon = Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect());
            let polygon = polygon.simplify(tolerance);
            let filling = polygon.earcut_triangulation();
            let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
            Form {
                rings: rings.map(|ring| ring.0.iter().skip(1).copied().collect()).collect(),
                corners: filling.vertices.into_iter().map(Point::from).collect(),
                triangles: filling.triangle_indices.into_iter().map(|index| index as u32).collect(),
            }
        })
    }

    /// As the exports draw them.
    pub fn marks(&self, unit: Unit) -> &Marks {
        self.marks.get_or_init(|| {
            let drawn = DrawnPiece::new(&self.cut, self.turn, String::new(), unit);
            let in_unit = |line: &[Point]| line.iter().map(|&at| at / unit.in_mm()).collect::<Vec<_>>();
            Marks {
                cut_outs: drawn.cut_outs.iter().map(|ring| in_unit(ring)).collect(),
                open_cuts: drawn.open_cuts.iter().map(|line| in_unit(line)).collect(),
                notches: drawn.notches.iter().map(|notch| in_unit(&notch.line())).collect(),
                drill_holes: drawn
                    .drill_holes
                    .iter()
                    .map(|hole| (hole.at / unit.in_mm(), drill_radius(hole) / unit.in_mm()))
                    .collect(),
                grain_arrow: drawn.grain_arrow.map(|arrow| in_unit(&arrow)).unwrap_or_default(),
                faint_lines: drawn.sew_lines.iter().chain(&drawn.inner_lines).map(|line| in_unit(line)).collect(),
            }
        })
    }

    /// Where a text of this many letters fits.
    pub fn label(&self, text: &str) -> Rc<Label> {
        let fit = || {
            let factor = SIZE_FOR_LABELS_MM / self.extent();
            let rings = &self.form(SIZE_FOR_FITTING_LABELS / self.extent() / 2.0).rings;
            let rings: Vec<Vec<_>> = rings.iter().map(|ring| ring.iter().map(|&at| at * factor).collect()).collect();
            let grain =
                self.cut.marks.grain.map(|grain| [grain.from, grain.to].map(|end| self.turn.apply(end) * factor));
            let label = Label::fitted(text.to_owned(), &rings[0], &rings[1..], grain);
            Rc::new(Label { centre: label.centre / factor, height: label.height / factor, ..label })
        };
        Rc::clone(self.labels.borrow_mut().entry(text.chars().count()).or_insert_with(fit))
    }
}
