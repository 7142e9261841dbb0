use std::rc::Rc;

/// Where in its file a line comes from.
#[derive(Clone, Debug)]
pub(in crate::import) struct Origin {
    pub layer: Rc<str>,
    /// A name for the piece that the line outlines.
    pub name: Option<Rc<str>>,
    /// Lines of one group and layer are joined to each other before any others.
    pub group: usize,
    /// Its place in the file, by which pieces are listed.
    pub rank: usize,
}
