//! Painting that the views share: pieces, the fabric, rulers and the camera.

mod camera;
mod cloth;
mod colouring;
mod fabric;
mod guides;
mod pieces;
mod ruler;
mod sheet;
mod sprite;
mod thumbnail;
mod whole;

pub(super) use camera::{Camera, View};
pub(super) use cloth::{Cloth, paint_area, paint_flaw};
pub(super) use colouring::{Colouring, Fills};
pub(super) use fabric::{fabric_bounds, paint_fabric};
pub(super) use guides::{paint_guides, paint_marks, paint_match_point};
pub(super) use pieces::{Detail, Look, PiecePainter};
pub(super) use ruler::{RULER, paint_rulers, paint_scale_bar, round_step};
pub(super) use sheet::{as_cut, in_rows};
pub(super) use sprite::Sprites;
pub(super) use thumbnail::marker_texture;
pub(super) use whole::paint_marker;
