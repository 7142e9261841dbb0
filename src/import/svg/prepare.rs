//! Writes an SVG again for `usvg`, so that each path that comes out can be traced to its element.
//!
//! Every element gets an id. Text and symbols become unseen paths that stand for their position. Hidden
//! layers are shown, to be offered. Clones are written out, so that their text and grain lines are traced too.
//! Arrow heads and pictures are left out, and so no other file is ever opened.

use std::collections::HashMap;

use roxmltree::Node;

use super::element::{self, Role, is};
use super::page::Page;
use crate::geometry::point;
use crate::import::limits::{DEEPEST_ELEMENT, EXPORT_FEWER, LARGEST_FILE, MOST_SVG_ELEMENTS, check_points};
use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind};

const SVG: &str = "http://www.w3.org/2000/svg";
const LEFT_OUT: &[&str] = &["marker", "image", "feImage", "foreignObject", "script", "metadata", "title", "desc"];

pub(super) struct Prepared<'a, 'input> {
    pub text: String,
    pub elements: HashMap<String, Drawn<'a, 'input>>,
    /// The first element with each of the file's own ids.
    targets: HashMap<&'a str, Node<'a, 'input>>,
    /// The clone that is being written out.
    instance: Option<Instance<'a, 'input>>,
}

#[derive(Clone, Copy)]
pub(super) struct Drawn<'a, 'input> {
    pub element: Node<'a, 'input>,
    pub instance: Option<Instance<'a, 'input>>,
}

/// One drawing of a `use`.
#[derive(Clone, Copy)]
pub(super) struct Instance<'a, 'input> {
    /// The outermost, which is on a layer.
    pub placed_by: Node<'a, 'input>,
    pub number: usize,
}

pub(super) fn prepared<'a, 'input>(root: Node<'a, 'input>, page: &Page) -> Result<Prepared<'a, 'input>, Error> {
    // One user unit is left as one pixel, which keeps the page's scale out of single precision.
    let size = page.size.unwrap_or(point(100.0, 100.0));
    let text = format!(r#"<svg xmlns="{SVG}" width="{}" height="{}""#, size.x, size.y);
    let targets = root.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    Weigher { elements: &targets, known: HashMap::new() }.weight(root, 0)?;
    let mut prepared = Prepared { text, elements: HashMap::new(), targets, instance: None };
    prepared.attributes(root, &["xmlns", "width", "height", "viewBox", "preserveAspectRatio"])?;
    prepared.content(root, "svg")?;
    Ok(prepared)
}

impl<'a, 'input> Prepared<'a, 'input> {
    fn element(&mut self, node: Node<'a, 'input>) -> Result<(), Error> {
        let tag = node.tag_name();
        if tag.namespace().is_some_and(|namespace| namespace != SVG) || LEFT_OUT.contains(&tag.name()) {
            return Ok(());
        }
        if matches!(element::role(node), Role::Text | Role::Notch) {
            let coordinate = |name| {
                let given = node.descendants().find_map(|part| part.attribute(name)).unwrap_or_default();
                given.split([' ', ',']).next().and_then(|first| first.parse::<f32>().ok()).unwrap_or(0.0)
            };
            // Text along a path has no position of its own.
            if !node.children().any(|child| is(child, "textPath")) && !element::is_hidden(node) {
                self.text +=
                    &format!(r#"<path d="M{} {}l1 1" style="visibility:hidden""#, coordinate("x"), coordinate("y"));
                self.attributes(node, &["d", "style", "class"])?;
                self.text += "/>";
            }
            return Ok(());
        }
        let target = element::link(node).and_then(|id| self.targets.get(id)).copied();
        if let Some(target) =
            target.filter(|target| element::role(node) == Role::Line && !target.has_attribute("viewBox"))
        {
            return self.clone_of(target, node);
        }
        self.text += &format!("<{}", tag.name());
        self.attributes(node, &[])?;
        self.content(node, tag.name())
    }

    fn clone_of(&mut self, target: Node<'a, 'input>, placed_by: Node<'a, 'input>) -> Result<(), Error> {
        self.text += "<g";
        self.attributes(placed_by, &[])?;
        let offset = |name| {
            placed_by.attribute(name).and_then(|it| it.trim_end_matches("px").trim().parse().ok()).unwrap_or(0.0f32)
        };
        self.text += &format!(r#"><g transform="translate({} {})">"#, offset("x"), offset("y"));
        let outer = self.instance;
        let placed_by = outer.map_or(placed_by, |outer| outer.placed_by);
        self.instance = Some(Instance { placed_by, number: self.elements.len() });
        if is(target, "symbol") {
            self.text += "<g";
            self.attributes(target, &[])?;
            self.content(target, "g")?;
        } else {
            self.element(target)?;
        }
        self.instance = outer;
        self.text += "</g></g>";
        if self.text.len() as u64 > 2 * LARGEST_FILE {
            let cause = format!("its clones come to more than {} MB", 2 * LARGEST_FILE / 1_000_000);
            return Err(ErrorKind::TooLarge.error(cause, EXPORT_FEWER));
        }
        Ok(())
    }

    fn attributes(&mut self, node: Node<'a, 'input>, except: &[&str]) -> Result<(), Error> {
        let own_id = node
            .attribute("id")
            .filter(|id| !id.is_empty() && self.instance.is_none() && !self.elements.contains_key(*id));
        let id = own_id.map_or_else(|| format!("incertum:{}", self.elements.len()), str::to_owned);
        self.attribute("id", &id);
        self.elements.insert(id, Drawn { element: node, instance: self.instance });
        if let Some(target) = element::link(node) {
            self.attribute("href", &format!("#{target}"));
        }

        for attribute in node.attributes().filter(|it| it.namespace().is_none() && !except.contains(&it.name())) {
            let (name, value) = (attribute.name(), attribute.value());
            check_numbers(node, name, value)?;
            match name {
                "id" | "href" => {}
                "display" if element::is_layer(node) => {}
                "style" if element::is_layer(node) => self.attribute(name, &format!("{value};display:inline")),
                // Inkscape gives a hairline no width, by which others would not draw it.
                "style" if element::property(node, "-inkscape-stroke") == Some("hairline") => {
                    self.attribute(
                        name,
                        &format!(
                            "{};stroke-width:1",
                            value.replace("-inkscape-stroke", "inkscape-stroke").trim_end_matches(';')
                        ),
                    );
                }
                _ => self.attribute(name, value),
            }
        }
        Ok(())
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text += &format!(r#" {name}="{}""#, escaped(value));
    }

    fn content(&mut self, node: Node<'a, 'input>, tag: &str) -> Result<(), Error> {
        self.text += ">";
        for child in node.children() {
            if child.is_element() {
                self.element(child)?;
            } else if child.is_text() && is(node, "style") {
                self.text += &escaped(child.text().unwrap_or_default());
            }
        }
        self.text += &format!("</{tag}>");
        Ok(())
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A viewer draws a shape up to its first bad number, or ignores the attribute, and says nothing.
fn check_numbers(node: Node, name: &str, value: &str) -> Result<(), Error> {
    let is_sound = match name {
        "d" => holds_only_numbers(value, "MmZzLlHhVvCcSsQqTtAa"),
        "points" => holds_only_numbers(value, ""),
        "transform" | "x" | "y" | "x1" | "y1" | "x2" | "y2" | "cx" | "cy" | "r" | "rx" | "ry" | "width" | "height" => {
            let lower = value.to_ascii_lowercase();
            !["nan", "inf", "undefined"].iter().any(|word| lower.contains(word)) || is(node, "text")
        }
        _ => true,
    };
    if is_sound {
        return Ok(());
    }
    let line = node.document().text_pos_at(node.range().start).row;
    let cause = format!("at line {line}, {name}={} holds something that is not a finite number", excerpt(value));
    Err(ErrorKind::BadInput.error(cause, "Export the file again"))
}

fn holds_only_numbers(data: &str, commands: &str) -> bool {
    let mut words = data.split(|c: char| c.is_ascii_whitespace() || c == ',' || commands.contains(c));
    let overflows = |word: &str| word.contains(['e', 'E']) && word.parse::<f32>().is_ok_and(f32::is_infinite);
    words.all(|word| word.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte)) && !overflows(word))
}

/// Refuses `use` elements that refer to themselves or multiply beyond the limits, before they are expanded.
struct Weigher<'list, 'a, 'input> {
    elements: &'list HashMap<&'a str, Node<'a, 'input>>,
    known: HashMap<roxmltree::NodeId, Weight>,
}

#[derive(Clone, Copy)]
struct Weight {
    elements: usize,
    points: usize,
    depth: usize,
}

impl Weigher<'_, '_, '_> {
    fn weight(&mut self, node: Node, depth: usize) -> Result<Weight, Error> {
        /// About the fewest characters that a point is written in.
        const BYTES_PER_POINT: usize = 12;
        let known = self.known.get(&node.id()).copied();
        if depth + known.map_or(0, |weight| weight.depth) > DEEPEST_ELEMENT {
            let cause = format!("a <use> refers to itself, or elements are nested more than {DEEPEST_ELEMENT} deep");
            return Err(ErrorKind::TooLarge.error(cause, "Unlink the clones"));
        }
        if let Some(weight) = known {
            return Ok(weight);
        }
        let data = node.attribute("d").or(node.attribute("points")).unwrap_or_default();
        let mut sum = Weight { elements: 1, points: data.len() / BYTES_PER_POINT, depth: 0 };
        let target = element::link(node).and_then(|id| self.elements.get(id)).copied();
        for part in node.children().filter(Node::is_element).chain(target) {
            let Weight { elements, points, depth } = self.weight(part, depth + 1)?;
            sum = Weight {
                elements: sum.elements + elements,
                points: sum.points + points,
                depth: sum.depth.max(depth + 1),
            };
            check_points(sum.points)?;
            if sum.elements > MOST_SVG_ELEMENTS {
                let cause = format!("it draws more than {MOST_SVG_ELEMENTS} elements, the most that is read");
                return Err(ErrorKind::TooLarge.error(cause, "Export fewer sizes or pieces to each file"));
            }
        }
        self.known.insert(node.id(), sum);
        Ok(sum)
    }
}
