//! Two pieces in contact, inside their convex hull.

use egui::{Color32, Painter, Shape, Ui};

use super::shapes::Shapes;
use crate::geometry::{Hull, Point, Pose};
use crate::gui::draw::{Detail, View};
use crate::gui::theme::palette;
use crate::opus::NoFits;

/// The no-fit function at one angle.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub pair: [usize; 2],
    /// Takes the second shape to its place beside the first.
    pub pose: Pose,
    pub radius: f64,
    pub hull_area: f64,
}

impl Contact {
    /// One for each angle, and the best angle. With the lower shape first this only looks up; otherwise it may search.
    pub fn all_around(no_fits: &NoFits, pair @ [first, second]: [usize; 2]) -> (Vec<Self>, usize) {
        let function = no_fits.between(first, second);
        let at = |angle| {
            let orbit = function.best_at(angle);
            let (pose, fit) = (no_fits.pose_on(first, second, orbit, angle), orbit.fits[angle]);
            Self { pair, pose, radius: fit.radius, hull_area: fit.hull_area }
        };
        ((0..no_fits.angles).map(at).collect(), function.best_angle())
    }

    pub fn waste(self, shapes: &Shapes) -> f64 {
        (self.hull_area - self.pair.iter().map(|&shape| shapes.compiled.problem.shapes[shape].area).sum::<f64>())
            .max(0.0)
    }

    pub fn hull(self, shapes: &Shapes) -> Vec<Point> {
        let [first, second] = self.pair.map(|shape| shapes.compiled.problem.shapes[shape].hull.ring());
        Hull::of(first.into_iter().chain(self.pose.apply_all(&second))).ring()
    }

    /// The hull is shaded beneath the pieces, so that what shows of it is the waste.
    pub fn paint(self, ui: &Ui, painter: &Painter, view: View, shapes: &Shapes) {
        let (colour, mut hull) = (palette(ui).bad, view.line(&self.hull(shapes)));
        hull.reverse();
        painter.add(Shape::convex_polygon(hull, colour.gamma_multiply(0.25), (1.0, colour)));
        let mut pieces = [shapes.posed(self.pair[0], Pose::default()), shapes.posed(self.pair[1], self.pose)];
        if pieces[0].1.fill == pieces[1].1.fill {
            pieces[1].1.fill = pieces[1].1.fill.lerp_to_gamma(Color32::WHITE, 0.45);
        }
        shapes.painter(painter).paint(view, Detail::Marks, pieces);
    }
}
