//! The XML of the ESICUP nesting benchmarks. Its lengths have no unit, and are kept as they are.

use std::collections::HashMap;

use roxmltree::Node;

use super::limits::{self, Budget};
use super::loaded::skip;
use super::text::{excerpt, words};
use super::{Loaded, lines, shapes};
use crate::geometry::{Point, norm, point, signed_area};
use crate::model::{
    Control, Error, ErrorKind, ImportOptions, LostPiece, Piece, Quantity, Reading, Rotations, Style, Warning,
    WarningKind, message,
};

type Polygons<'a, 'input> = HashMap<&'a str, Node<'a, 'input>>;

pub(super) fn read(root: Node, options: &ImportOptions) -> Result<Loaded, Error> {
    let name = children(root, "name").find_map(|name| words(name.text()?)).unwrap_or_default();
    let mut style = Style { name, unit_assumed: options.unit.is_none(), ..Style::default() };
    let listed = children(root, "polygons").flat_map(|list| children(list, "polygon"));
    let polygons: Polygons = listed.filter_map(|polygon| Some((attribute(polygon, "id")?, polygon))).collect();
    let pieces_of =
        |list| children(root, "problem").flat_map(move |it| children(it, list)).flat_map(|it| children(it, "piece"));
    let budget = Budget::default();

    match pieces_of("boards").next().map(|board| rings(board, &polygons, &budget)).transpose()?.as_deref() {
        Some([board, holes @ ..]) => {
            let bounds = lines::bounds(board);
            style.stated.width = Some(bounds.size().y);
            if !holes.is_empty() || pieces_of("boards").count() > 1 || signed_area(board).abs() < 0.999 * bounds.area()
            {
                style.warnings.push(
                    WarningKind::Skipped
                        .warning("its boards are not one plain strip; only the first one's width was used"),
                );
            }
        }
        _ => style
            .warnings
            .push(WarningKind::Assumed.warning("it has no board, so it does not state the fabric's width")),
    }
    for (index, node) in pieces_of("lot").enumerate() {
        limits::check_pieces(index + 1)?;
        let name = attribute(node, "id").and_then(words).unwrap_or_else(|| format!("piece {index}"));
        match piece(node, &name, &polygons, &budget).map_err(|error| error.of_piece(&name))? {
            Ok(piece) => style.pieces.push(Piece { json_id: Some(index as u64), ..piece }),
            Err(fault) => style.lost.push(LostPiece::new(&name, &fault)),
        }
    }
    let mut reading = Reading { style, unit: options.unit.unwrap_or_default(), ..Reading::default() };
    reading.order_every_size();
    let mut loaded = Loaded::from(reading);
    let solutions = children(root, "solutions").flat_map(|list| children(list, "solution"));
    solutions.for_each(|_| skip(&mut loaded.skipped, "published solution", None));
    Ok(loaded)
}

/// The outer error is a fault in the format, which refuses the file; the inner one costs only this piece.
fn piece(node: Node, name: &str, polygons: &Polygons, budget: &Budget) -> Result<Result<Piece, Error>, Error> {
    let quantity = number(node, "quantity")?.unwrap_or(1.0);
    if quantity.fract() != 0.0 || quantity < 0.0 {
        return Err(
            ErrorKind::BadInput.error(format!("its quantity is {quantity}"), "Write a whole number, zero or more")
        );
    }
    let (rotations, warning) = rotations(node)?;
    let mut rings = rings(node, polygons, budget)?;
    if rings.is_empty() {
        return Ok(Err(ErrorKind::BadInput.error("it has no component", "Give it a polygon")));
    }
    let outer = rings.remove(0);
    Ok(shapes::holed_piece(name, outer, rings).map(|mut piece| {
        piece.warnings.extend(warning);
        Piece { turning: rotations.into(), ..piece }.cut_from(None, Quantity::plain(quantity as u32))
    }))
}

fn rotations(piece: Node) -> Result<(Rotations, Option<Warning>), Error> {
    let rules = |name| children(piece, "orientation").flat_map(move |orientation| children(orientation, name));
    if rules("free").next().is_some() {
        return Ok((Rotations::Free, None));
    }
    let listed = rules("enumeration").take(3600).map(|rule| needed(rule, "angle"));
    let warning = rules("interval").next().map(|_| {
        WarningKind::Skipped.warning(message!["its range of angles was not read; set one with ", Control::Rotations])
    });
    Ok((Rotations::Listed(listed.collect::<Result<_, _>>()?), warning))
}

/// The piece's components, the largest first; the others are its holes.
fn rings(piece: Node, polygons: &Polygons, budget: &Budget) -> Result<Vec<Vec<Point>>, Error> {
    let ring = |component: Node| {
        let id = attribute(component, "idPolygon").unwrap_or_default();
        let absent = || {
            ErrorKind::BadInput
                .error(format!("the polygon {} is not in the file", excerpt(id)), "Add it, or correct the name")
        };
        let offset = point(number(component, "xOffset")?.unwrap_or(0.0), number(component, "yOffset")?.unwrap_or(0.0));
        let corners = corners(*polygons.get(id).ok_or_else(absent)?, id)?;
        budget.draw(corners.len())?;
        Ok(corners.into_iter().map(|at| at + offset).collect())
    };
    let mut rings: Vec<Vec<Point>> = children(piece, "component").map(ring).collect::<Result<_, Error>>()?;
    rings.sort_by(|a, b| signed_area(b).abs().total_cmp(&signed_area(a).abs()));
    Ok(rings)
}

fn corners(polygon: Node, id: &str) -> Result<Vec<Point>, Error> {
    let ends = |segment: Node| {
        let at = |x, y| Ok::<_, Error>(point(needed(segment, x)?, needed(segment, y)?));
        Ok((at("x0", "y0")?, at("x1", "y1")?))
    };
    let segments = children(polygon, "lines").flat_map(|list| children(list, "segment"));
    let segments: Vec<(Point, Point)> = segments.map(ends).collect::<Result<_, Error>>()?;
    let corners: Vec<Point> = segments.iter().map(|segment| segment.0).collect();
    let tolerance = 1e-4 * norm(lines::bounds(&corners).size());
    let mut joints = segments.iter().zip(corners.iter().cycle().skip(1));
    match joints.find(|(segment, next)| norm(segment.1 - **next) > tolerance) {
        Some((&(_, end), &next)) => Err(ErrorKind::BadInput.error(
            format!("the polygon {} has a gap of {} at {}", excerpt(id), norm(next - end), lines::place(end)),
            "Start each segment where the one before it ends",
        )),
        None => Ok(corners),
    }
}

fn children<'a, 'input>(node: Node<'a, 'input>, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.tag_name().name().eq_ignore_ascii_case(name))
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name)).map(|found| found.value().trim())
}

fn number(node: Node, name: &str) -> Result<Option<f64>, Error> {
    let parse = |text: &str| {
        let refusal = || fault(node, &format!("{name} is {}", excerpt(text)));
        text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(refusal)
    };
    attribute(node, name).map(parse).transpose()
}

fn needed(node: Node, name: &str) -> Result<f64, Error> {
    number(node, name)?.ok_or_else(|| fault(node, &format!("{name} is missing")))
}

fn fault(node: Node, cause: &str) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    ErrorKind::BadInput
        .error(format!("at line {line}, {cause}"), "Write a finite number there, with a point for decimals")
}
