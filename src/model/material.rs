/// What a piece is cut from, and so what a fabric is for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Material {
    /// As the pattern calls it.
    Named(String),
    #[default]
    Unnamed,
    /// As a fabric's material it takes every piece, and as a piece's it is cut from every fabric.
    All,
}

impl Material {
    pub fn name(&self) -> Option<&str> {
        if let Self::Named(name) = self { Some(name) } else { None }
    }

    /// Whether a fabric of this material is used for what is cut from `wanted`.
    pub fn serves_for(&self, wanted: &Self) -> bool {
        self == wanted || *self == Self::All || *wanted == Self::All
    }

    /// What the command line and the library call it, and what is added to a file's name.
    pub fn word(&self) -> &str {
        match self {
            Self::Named(name) => name,
            Self::Unnamed => "none",
            Self::All => "all",
        }
    }
}

impl From<Option<String>> for Material {
    fn from(name: Option<String>) -> Self {
        name.map_or(Self::Unnamed, Self::Named)
    }
}
