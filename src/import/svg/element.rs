//! What an SVG element says of itself: its role, its name, its layer and its words.

use std::rc::Rc;

use roxmltree::Node;

use crate::import::text::words;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Line,
    Text,
    Notch,
    Grain,
    /// A bracket whose two ends lie on the fold.
    Fold {
        with_grain: bool,
    },
    Decoration,
}

pub(super) fn is(node: Node, tag: &str) -> bool {
    node.tag_name().name() == tag
}

/// The id that a `use` refers to.
pub(super) fn link<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let href = node.attributes().find(|attribute| attribute.name() == "href").filter(|_| is(node, "use"))?;
    href.value().trim().strip_prefix('#')
}

/// FreeSewing marks roles with classes, arrow heads and symbols; a person names the element.
pub(super) fn role(node: Node) -> Role {
    let says = |value: Option<&str>, word: &str| value.is_some_and(|value| value.to_ascii_lowercase().contains(word));
    let [arrow, class, id] = ["marker-start", "class", "id"].map(|name| node.attribute(name));
    let is_grain = |name: Option<&str>| name.is_some_and(|name| name.to_ascii_lowercase().starts_with("grain"));
    match () {
        () if is(node, "text") => Role::Text,
        () if matches!(link(node), Some("notch" | "bnotch")) => Role::Notch,
        () if link(node) == Some("logo") || says(class, "scalebox") || says(arrow, "#dimension") => Role::Decoration,
        () if says(arrow, "#cutonfold") => Role::Fold { with_grain: says(node.attribute("data-text"), "grain") },
        () if says(arrow, "#grainline") || [class, id, label(node)].into_iter().any(is_grain) => Role::Grain,
        () => Role::Line,
    }
}

fn label<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes().find(|attribute| ["label", "data-name"].contains(&attribute.name())).map(|found| found.value())
}

/// The name that someone gave to the element's group, or to the element if it draws a `whole` outline.
pub(super) fn name(node: Node, whole: bool) -> Option<String> {
    let given = |node: Node| {
        let title = || node.first_element_child().filter(|child| is(*child, "title"))?.text();
        let id = || {
            let id = node.attribute("id")?;
            id.rsplit_once("-part-").map(|(_, part)| part).or(Some(id).filter(|id| !is_generated(id)))
        };
        words(label(node).or_else(title).or_else(id)?)
    };
    let group = node.parent().filter(|parent| is(*parent, "g") && !is_inkscape_layer(*parent));
    whole.then(|| given(node)).flatten().or_else(|| given(group?))
}

/// Such as `path1234-5`, `Layer_1` or `fs-12`.
fn is_generated(id: &str) -> bool {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit() || "-_".contains(c)).to_ascii_lowercase();
    ["", "g", "path", "rect", "circle", "ellipse", "polygon", "polyline", "line", "use", "svg", "layer", "fs"]
        .contains(&&*stem)
}

pub(super) fn is_inkscape_layer(node: Node) -> bool {
    node.attributes().any(|attribute| attribute.name() == "groupmode" && attribute.value() == "layer")
}

/// An Inkscape layer, or an outermost group with a name, which is how other programs write layers.
pub(super) fn is_layer(node: Node) -> bool {
    let is_outermost = || node.parent() == Some(node.document().root_element());
    let is_named =
        || node.attribute("id").is_some_and(|id| !is_generated(id) || id.to_ascii_lowercase().starts_with("layer"));
    is(node, "g") && (is_inkscape_layer(node) || is_outermost() && is_named())
}

/// The name of the element's layer, and whether that is hidden.
pub(super) fn layer(node: Node) -> (Rc<str>, bool) {
    let layers = || node.ancestors().filter(|ancestor| is_layer(*ancestor));
    let name = layers().next().and_then(|layer| words(label(layer).or(layer.attribute("id"))?));
    let is_hidden = |layer: Node| {
        let style: String = layer.attribute("style").unwrap_or_default().split_whitespace().collect();
        layer.attribute("display") == Some("none") || style.contains("display:none")
    };
    (name.as_deref().unwrap_or("unlayered").into(), layers().any(is_hidden))
}

pub(super) fn text_lines(node: Node) -> impl Iterator<Item = String> {
    let parts = node.descendants().filter(Node::is_text).filter_map(|part| part.text());
    parts.filter_map(|part| words(&part.split_whitespace().collect::<Vec<_>>().join(" ")))
}
