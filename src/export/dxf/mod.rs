//! DXF, for general CAD and for garment CAD.

pub(super) mod garment;
mod groups;
pub(super) mod plain;
