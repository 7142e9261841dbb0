//! `--match`: a point of one piece and its mate on another.

use std::str::FromStr;

use super::piece_rules::{NamedPoint, pieces_called};
use crate::model::{Edit, Error, ErrorKind, Piece, PiecePoint, Project};

#[derive(Clone, Debug)]
pub(super) struct Match {
    ends: [End; 2],
    /// Along and across.
    axes: [bool; 2],
}

#[derive(Clone, Debug)]
struct End {
    piece: String,
    mirrored: bool,
    point: NamedPoint,
}

impl FromStr for Match {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (text, axes) = match text.rsplit_once(',') {
            Some((ends, axis @ ("along" | "across"))) => (ends, [axis == "along", axis == "across"]),
            _ => (text, [true; 2]),
        };
        let (first, second) = text.split_once('=').ok_or("write two points, like Front:drill1=Front/L:drill1")?;
        Ok(Self { ends: [first.parse()?, second.parse()?], axes })
    }
}

impl FromStr for End {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (piece, point) =
            text.rsplit_once(':').ok_or("write each piece's name, a colon and its point, like Front:drill1")?;
        let (piece, mirrored) = match piece.rsplit_once('/') {
            Some((name, hand @ ("L" | "l" | "R" | "r"))) => (name, hand.eq_ignore_ascii_case("L")),
            _ => (piece, false),
        };
        Ok(Self { piece: piece.to_owned(), mirrored, point: point.parse()? })
    }
}

impl Match {
    pub fn apply(&self, project: &mut Project) -> Result<(), Error> {
        let ends = [self.ends[0].in_project(project)?, self.ends[1].in_project(project)?];
        project.apply(Edit::Join(ends, self.axes)).map(drop)
    }
}

impl End {
    /// On the first ordered size of the piece.
    fn in_project(&self, project: &Project) -> Result<PiecePoint, Error> {
        let sizes = pieces_called(project, &self.piece)?;
        let is_ordered =
            |piece: &&Piece| project.order.lines.iter().any(|line| line.garments > 0 && line.covers(piece));
        let piece = sizes.iter().copied().find(is_ordered).unwrap_or(sizes[0]);
        if sizes.iter().any(|other| !other.is_size_of(piece)) {
            let cause = format!("several pieces are called {:?}", self.piece);
            return Err(project.blamed_for(ErrorKind::BadValue.error(cause, "Give each a name of its own")));
        }
        let quantity = piece.quantity();
        if self.mirrored && quantity.mirrored == 0 {
            return Err(piece.error(ErrorKind::BadValue, "it has no mirrored copy", "Leave out the /L"));
        }
        let mirrored = self.mirrored || (quantity.as_drawn == 0 && quantity.mirrored > 0);
        Ok(PiecePoint { piece: piece.id, mirrored, point: self.point.on(piece)? })
    }
}

pub(super) fn remove_all(project: &mut Project) -> Result<(), Error> {
    let ends = project.pieces().flat_map(|piece| &piece.rules.joins);
    project.apply_all(ends.map(|end| Edit::SetJoin(end.join, None)).collect()).map(drop)
}
