//! What the formats that list a whole job's polygons have in common.

use geo::Relate;

use super::limits::MOST_HOLES_IN_PIECE;
use super::repair;
use crate::geometry::{Outline, Point};
use crate::model::{Error, ErrorKind, Piece};

/// A piece with openings in which others may be nested.
pub(crate) fn holed_piece(name: &str, outer: Vec<Point>, holes: Vec<Vec<Point>>) -> Result<Piece, Error> {
    if holes.len() > MOST_HOLES_IN_PIECE {
        let cause = format!("it has {} holes, and at most {MOST_HOLES_IN_PIECE} are read", holes.len());
        return Err(ErrorKind::TooLarge.error(cause, "Remove the holes that are too small to nest a piece in"));
    }
    let mut piece = repair::piece(name, outer)?;
    for (index, ring) in holes.into_iter().enumerate() {
        let refusal =
            |cause: &str| ErrorKind::BadInput.error(format!("in hole {}, {cause}", index + 1), "Correct the hole");
        let hole = Outline::new(ring).map_err(|fault| refusal(&fault.to_string()))?;
        if !has_room_for(&piece, &hole) {
            return Err(refusal("the outline leaves the piece or overlaps another hole"));
        }
        piece.holes.push(hole);
    }
    Ok(piece)
}

/// Whether the hole lies inside the piece and clear of its other holes.
pub(super) fn has_room_for(piece: &Piece, hole: &Outline) -> bool {
    let polygon = |outline: &Outline| geo::Polygon::new(outline.points().to_vec().into(), Vec::new());
    let (shape, bounds) = (polygon(hole), hole.bounds());
    let mut near = piece.holes.iter().filter(|other| other.bounds().meets(bounds));
    polygon(&piece.outline).relate(&shape).is_covers()
        && near.all(|other| !polygon(other).relate(&shape).is_intersects())
}
