//! What an SVG element says of itself: its role, its name, its layer and its words.

use std::rc::Rc;

use roxmltree::Node;

use crate::import::label::{Sense, says};
use crate::import::linework::SUBLAYER;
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
    let holds = |value: Option<&str>, word: &str| value.is_some_and(|value| value.to_ascii_lowercase().contains(word));
    let [arrow, class, id] = ["marker-start", "class", "id"].map(|name| node.attribute(name));
    let is_grain = |name: Option<&str>| {
        name.is_some_and(|name| {
            name.to_ascii_lowercase().starts_with("grain")
                || !is_generated(name) && says(name, Sense::Grain) && !is(node, "g")
        })
    };
    if is(node, "text") {
        Role::Text
    } else if matches!(link(node), Some("notch" | "bnotch")) {
        Role::Notch
    } else if link(node) == Some("logo") || holds(class, "scalebox") || holds(arrow, "#dimension") {
        Role::Decoration
    } else if holds(arrow, "#cutonfold") {
        Role::Fold { with_grain: holds(node.attribute("data-text"), "grain") }
    } else if holds(arrow, "#grainline") || [class, id, label(node)].into_iter().any(is_grain) {
        Role::Grain
    } else {
        Role::Line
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
    ["", "g", "path", "rect", "circle", "ellipse", "polygon", "polyline", "line", "use", "svg", "layer", "fs", "patch"]
        .contains(&&*stem)
}

pub(super) fn is_inkscape_layer(node: Node) -> bool {
    node.attributes().any(|attribute| attribute.name() == "groupmode" && attribute.value() == "layer")
}

/// An Inkscape layer, or an outermost group with a name, which is how other programs write layers.
pub(super) fn is_layer(node: Node) -> bool {
    // Illustrator wraps the whole drawing in a `switch` and a nameless group.
    let is_wrapper =
        |it: Node| is(it, "switch") || !it.has_attribute("id") && it.parent().is_some_and(|up| is(up, "switch"));
    let is_outermost = || node.ancestors().skip(1).find(|it| !is_wrapper(*it)) == Some(node.document().root_element());
    let is_named =
        || node.attribute("id").is_some_and(|id| !is_generated(id) || id.to_ascii_lowercase().starts_with("layer"));
    is(node, "g") && (is_inkscape_layer(node) || is_outermost() && is_named())
}

/// The name of the element's layer, after those of the layers that it is in, and whether any of them is hidden.
pub(super) fn layer(node: Node) -> (Rc<str>, bool) {
    const LONGEST_NAME: usize = 200;
    let layers = || node.ancestors().filter(|ancestor| is_layer(*ancestor));
    let name =
        |layer: Node| words(&label(layer).or(layer.attribute("id"))?.chars().take(LONGEST_NAME).collect::<String>());
    let mut names: Vec<String> = layers().filter_map(name).collect();
    names.reverse();
    (if names.is_empty() { "unlayered".into() } else { names.join(SUBLAYER).into() }, layers().any(is_hidden))
}

pub(super) fn is_hidden(node: Node) -> bool {
    property(node, "display") == Some("none")
}

/// From the element's own style, or else its attribute.
pub(super) fn property<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let declarations = node.attribute("style").unwrap_or_default().rsplit(';').filter_map(|it| it.split_once(':'));
    declarations.filter(|(key, _)| key.trim() == name).map(|(_, value)| value.trim()).next().or(node.attribute(name))
}

/// Whether it has an arrow head at its start, and at its end.
pub(super) fn arrow_heads(node: Node) -> [bool; 2] {
    let is_arrow = |marker: &str| ["arrow", "triangle"].iter().any(|word| marker.to_ascii_lowercase().contains(word));
    ["marker-start", "marker-end"].map(|name| property(node, name).is_some_and(is_arrow))
}

/// Spans on one baseline make one line, however they are styled or kerned.
pub(super) fn text_lines(node: Node) -> impl Iterator<Item = String> {
    let (mut text, mut baseline) = (String::new(), None);
    for part in node.descendants() {
        let number = |name| {
            let first = part.attribute(name)?.split([' ', ',']).next()?;
            first.trim_end_matches(char::is_alphabetic).parse::<f64>().ok()
        };
        let moves = number("y").is_some_and(|y| baseline.replace(y).unwrap_or(0.0) != y)
            || number("dy").is_some_and(|dy| dy != 0.0);
        if moves || part.attributes().any(|it| it.name() == "role" && it.value() == "line") {
            text.push('\n');
        }
        if part.is_text() && !part.parent().is_some_and(|parent| is(parent, "title") || is(parent, "desc")) {
            text += &part.text().unwrap_or_default().replace('\n', " ");
        }
    }
    let lines = text.lines().filter_map(|line| words(&line.split_whitespace().collect::<Vec<_>>().join(" ")));
    lines.collect::<Vec<_>>().into_iter()
}
