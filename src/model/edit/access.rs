//! Finds the part of a project that an edit names.

use std::sync::Arc;

use crate::model::{Error, ErrorKind, Fabric, FabricId, Lay, LayId, Piece, PieceId, Project, Ratio, Style, StyleId};

impl Project {
    pub(super) fn fabric_mut(&mut self, id: FabricId) -> Result<&mut Fabric, Error> {
        self.fabrics.iter_mut().find(|fabric| fabric.id == id).ok_or_else(|| gone("fabric"))
    }

    pub(super) fn style_mut(&mut self, id: StyleId) -> Result<&mut Style, Error> {
        self.styles.iter_mut().find(|style| style.id == id).map(Arc::make_mut).ok_or_else(|| gone("file"))
    }

    pub(super) fn piece_mut(&mut self, id: PieceId) -> Result<&mut Piece, Error> {
        for style in &mut self.styles {
            if let Some(index) = style.pieces.iter().position(|piece| piece.id == id) {
                return Ok(&mut Arc::make_mut(style).pieces[index]);
            }
        }
        Err(gone("piece"))
    }

    pub(super) fn lay_mut(&mut self, id: LayId) -> Result<&mut Lay, Error> {
        self.lays.iter_mut().find(|lay| lay.id == id).ok_or_else(|| gone("lay"))
    }

    /// It is locked, since the user is setting it.
    pub(super) fn ratio_mut(&mut self, id: LayId) -> Result<&mut Ratio, Error> {
        let whole_order = Ratio { garments: self.order.clone(), plies: 1, colours: Vec::new(), is_locked: true };
        let ratio = self.lay_mut(id)?.ratio.get_or_insert(whole_order);
        ratio.is_locked = true;
        Ok(ratio)
    }
}

fn gone(what: &str) -> Error {
    ErrorKind::BadValue.error(format!("that {what} is no longer in the project"), "Choose another")
}
