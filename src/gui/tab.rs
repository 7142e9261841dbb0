//! The central views.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tab {
    Pieces,
    Fabrics,
    Plan,
    Marker,
    Output,

    Stages,
    Sweep,
    Compare,

    NoFit,
    Distances,
    Dendrogram,
    Clusters,
    Solver,
}

/// In the order of the work.
pub(super) const STEPS: [(Tab, &str); 5] = [
    (Tab::Pieces, "Pieces"),
    (Tab::Fabrics, "Fabric and order"),
    (Tab::Plan, "Cut plan"),
    (Tab::Marker, "Marker"),
    (Tab::Output, "Output"),
];

pub(super) const TUNING_VIEWS: [(Tab, &str); 3] =
    [(Tab::Stages, "Stages"), (Tab::Sweep, "Sweep"), (Tab::Compare, "Compare")];

pub(super) const ALGORITHM_VIEWS: [(Tab, &str); 5] = [
    (Tab::NoFit, "No-fit"),
    (Tab::Distances, "Distances"),
    (Tab::Dendrogram, "Dendrogram"),
    (Tab::Clusters, "Clusters"),
    (Tab::Solver, "Solver"),
];

impl Tab {
    /// Whether it is about the whole project rather than about nesting one lay.
    pub fn is_page(self) -> bool {
        matches!(self, Self::Pieces | Self::Fabrics | Self::Plan | Self::Output)
    }
}

/// What the pointer does on the marker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    Move,
    Measure,
    Flaws,
}
