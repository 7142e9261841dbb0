//! The central views.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tab {
    Marker,
    NoFit,
    Distances,
    Dendrogram,
    Clusters,
    Solver,
    Compare,
}

pub(super) const TABS: [(Tab, &str); 7] = [
    (Tab::Marker, "Marker"),
    (Tab::NoFit, "No-fit"),
    (Tab::Distances, "Distances"),
    (Tab::Dendrogram, "Dendrogram"),
    (Tab::Clusters, "Clusters"),
    (Tab::Solver, "Solver"),
    (Tab::Compare, "Compare"),
];
