//! A photograph of cloth: as it was taken, and straightened once a rectangle on it is known.

use std::sync::Arc;

use egui::epaint::Vertex;
use egui::{Color32, ColorImage, Mesh, Painter, TextureHandle, TextureOptions, Ui, pos2};

use crate::geometry::{Bounds, Perspective, Point, norm, point};
use crate::gui::draw::View;
use crate::model::SheetId;

/// The straightened picture is drawn as so many flat tiles along each side.
const TILES: u32 = 96;
/// What lies more than so many of the rectangle's diagonals from it is too near the horizon to be shown.
const FARTHEST_DIAGONALS: f64 = 25.0;

pub(super) struct Photo {
    pub image: Arc<ColorImage>,
    texture: TextureHandle,
    /// Of the known rectangle, in the job's unit.
    pub reference: Point,
    /// `None` until its corners are clicked.
    pub perspective: Option<Perspective>,
    /// The sheets that were traced over it.
    pub traced: Vec<SheetId>,
}

impl Photo {
    pub fn new(ui: &Ui, image: &Arc<ColorImage>, reference: Point) -> Self {
        let texture = ui.ctx().load_texture("photo", ColorImage::clone(image), TextureOptions::LINEAR);
        Self { image: Arc::clone(image), texture, reference, perspective: None, traced: Vec::new() }
    }

    /// Where a place lies that is given in shares of the picture's sides, from its lower left. Before it is straightened,
    /// that is in pixels.
    fn place(&self, share: Point) -> Option<Point> {
        let pixel = point(share.x * self.image.width() as f64, share.y * self.image.height() as f64);
        let Some(perspective) = self.perspective else { return Some(pixel) };
        perspective.on_plane(pixel).filter(|&at| norm(at) < FARTHEST_DIAGONALS * norm(self.reference))
    }

    fn lattice() -> impl Iterator<Item = Point> {
        (0..=TILES).flat_map(|row| (0..=TILES).map(move |column| point(column.into(), row.into()) / f64::from(TILES)))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(Self::lattice().filter_map(|share| self.place(share)))
    }

    pub fn paint(&self, painter: &Painter, view: View) {
        let (mut mesh, mut is_shown) = (Mesh::with_texture(self.texture.id()), Vec::new());
        for share in Self::lattice() {
            let (place, uv) = (self.place(share), pos2(share.x as f32, 1.0 - share.y as f32));
            mesh.vertices.push(Vertex {
                pos: view.screen_from_fabric(place.unwrap_or_default()),
                uv,
                color: Color32::WHITE,
            });
            is_shown.push(place.is_some());
        }
        for first in (0..TILES).flat_map(|row| (0..TILES).map(move |column| row * (TILES + 1) + column)) {
            let [a, b, c, d] = [first, first + 1, first + TILES + 2, first + TILES + 1];
            if [a, b, c, d].iter().all(|&corner| is_shown[corner as usize]) {
                mesh.indices.extend([a, b, c, a, c, d]);
            }
        }
        painter.add(mesh);
    }
}
