//! Joins a point of one piece to its mate on another, in all their sizes.

use crate::geometry::Point;
use crate::model::ids::next_number;
use crate::model::{Error, ErrorKind, JoinEnd, PieceId, Project};

/// A point of one size and hand of a piece, as drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PiecePoint {
    pub piece: PieceId,
    pub mirrored: bool,
    pub point: Point,
}

pub(super) fn join(project: &mut Project, ends: [PiecePoint; 2], [along, across]: [bool; 2]) -> Result<(), Error> {
    let all = project.styles.iter().flat_map(|style| style.pieces.iter().chain(&style.retired));
    let join = next_number(all.flat_map(|piece| &piece.rules.joins).map(|end| end.join), 1);
    let (first, second) = (project.piece_mut(ends[0].piece)?.clone(), project.piece_mut(ends[1].piece)?.clone());
    if first.is_size_of(&second) && ends[0].mirrored == ends[1].mirrored {
        let remedy = "Choose its mate on another piece, or on its other hand";
        return Err(first.error(ErrorKind::BadValue, "it cannot be matched to itself", remedy));
    } else if first.style != second.style {
        let cause = format!("{:?} is of another file, and so of other garments", second.name);
        return Err(first.error(ErrorKind::BadValue, cause, "Choose its mate among the pieces of its own file"));
    }
    for (model, PiecePoint { mirrored, point, .. }) in [first, second].into_iter().zip(ends) {
        let sizes: Vec<PieceId> = project.pieces().filter(|it| it.is_size_of(&model)).map(|it| it.id).collect();
        for id in sizes {
            let size = project.piece_mut(id)?;
            let point = size.point_like(&model, point);
            size.rules.joins.push(JoinEnd { join, point, mirrored, along, across });
        }
    }
    Ok(())
}

/// With no axes, the join is removed.
pub(super) fn set_join(project: &mut Project, join: u32, axes: Option<[bool; 2]>) -> Result<(), Error> {
    let joined = project.pieces().filter(|piece| piece.rules.joins.iter().any(|end| end.join == join));
    for id in joined.map(|piece| piece.id).collect::<Vec<_>>() {
        let ends = &mut project.piece_mut(id)?.rules.joins;
        match axes {
            Some(axes) => {
                for end in ends.iter_mut().filter(|end| end.join == join) {
                    [end.along, end.across] = axes;
                }
            }
            None => ends.retain(|end| end.join != join),
        }
    }
    Ok(())
}
