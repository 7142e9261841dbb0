//! DXF entities from their records.

use std::f64::consts::TAU;
use std::rc::Rc;

use geo::AffineTransform;

use super::pairs::Pair;
use super::strings::Strings;
use super::unread;
use crate::geometry::{Point, norm, point};
use crate::import::curves::{Curve, HIGHEST_DEGREE};
use crate::model::Error;

#[derive(Debug)]
pub(super) struct Entity {
    pub layer: Rc<str>,
    /// Takes the entity's own plane into the drawing, where they differ: a negative extrusion mirrors it.
    pub drawing_from_plane: Option<Box<AffineTransform>>,
    pub shape: Shape,
}

#[derive(Debug)]
pub(super) enum Shape {
    Curve(Curve),
    /// A garment file's notch has its depth as z, its width as a thickness, and a direction.
    Point {
        at: Point,
        z: f64,
        thickness: f64,
        angle_deg: Option<f64>,
    },
    Text {
        at: Point,
        text: Rc<str>,
    },
    Insert(Box<Insert>),
    /// One that is not read but could be a piece, with such of its corners as are known.
    Unread {
        kind: &'static str,
        corners: Vec<Point>,
    },
    /// Named for the list of what was skipped.
    Other(Rc<str>),
}

#[derive(Debug)]
pub(super) struct Insert {
    pub block: Rc<str>,
    pub at: Point,
    pub scale: Point,
    pub rotation_deg: f64,
    pub columns: usize,
    pub rows: usize,
    pub spacing: Point,
}

impl Entity {
    pub fn text_lines(&self) -> impl Iterator<Item = &str> {
        if let Shape::Text { text, .. } = &self.shape { text } else { "" }.lines()
    }
}

/// A kind, and the pairs that follow it up to the next kind.
#[derive(Clone, Copy)]
pub(super) struct Record<'a, 'fields> {
    pub kind: Pair<'a>,
    pub fields: &'fields [Pair<'a>],
}

impl<'a> Record<'a, '_> {
    pub fn field(self, code: i32) -> Option<Pair<'a>> {
        self.fields.iter().find(|field| field.code == code).copied()
    }

    pub fn bytes(self, code: i32) -> &'a [u8] {
        self.field(code).map_or(b"", Pair::bytes)
    }

    pub fn number(self, code: i32) -> Result<Option<f64>, Error> {
        self.field(code).map(Pair::number).transpose()
    }

    pub fn flags(self) -> Result<u32, Error> {
        Ok(self.number(70)?.unwrap_or(0.0) as u32)
    }

    pub fn point(self, code: i32) -> Result<Point, Error> {
        Ok(point(self.number(code)?.unwrap_or(0.0), self.number(code + 10)?.unwrap_or(0.0)))
    }

    fn numbers(self, code: i32) -> Result<Vec<f64>, Error> {
        self.fields.iter().filter(|field| field.code == code).map(|field| field.number()).collect()
    }

    fn points(self, code: i32) -> Result<Vec<Point>, Error> {
        let (xs, ys) = (self.numbers(code)?, self.numbers(code + 10)?);
        if xs.len() != ys.len() {
            return Err(self.kind.error("an entity has a point with only one coordinate"));
        }
        Ok(xs.into_iter().zip(ys).map(Point::from).collect())
    }

    /// The unit normal of the entity's plane.
    fn extrusion(self) -> Result<(Point, f64), Error> {
        let (across, z) = (self.point(210)?, self.number(230)?.unwrap_or(1.0));
        let length = norm(across).hypot(z);
        Ok(if length > 0.0 { (across / length, z / length) } else { (Point::zero(), 1.0) })
    }
}

/// Turns records into entities. An old-style polyline is several records.
pub(super) struct EntityReader<'a> {
    pub strings: Strings<'a>,
    polyline: Option<Entity>,
}

impl<'a> EntityReader<'a> {
    pub fn new(strings: Strings<'a>) -> Self {
        Self { strings, polyline: None }
    }

    /// The polyline that is still being read, if any.
    pub fn finish(&mut self) -> Option<Entity> {
        self.polyline.take()
    }

    pub fn read(&mut self, record: Record<'a, '_>, entities: &mut Vec<Entity>) -> Result<(), Error> {
        /// A vertex that only steers a smoothed polyline.
        const SPLINE_FRAME: u32 = 16;
        if record.kind.is("VERTEX") {
            match &mut self.polyline {
                Some(Entity { shape: Shape::Curve(Curve::Polyline { corners, .. }), .. }) => {
                    if record.flags()? & SPLINE_FRAME == 0 {
                        corners.push((record.point(10)?, record.number(42)?.unwrap_or(0.0)));
                    }
                }
                Some(_) => {}
                None => return Err(record.kind.error("a VERTEX belongs to no POLYLINE")),
            }
            return Ok(());
        }
        entities.extend(self.finish());
        if record.kind.is("SEQEND") {
            return Ok(());
        }
        let (shape, in_own_plane) = self.shape(record)?;
        let layer = Some(record.bytes(8).trim_ascii()).filter(|name| !name.is_empty()).unwrap_or(b"0");
        let drawing_from_plane = if in_own_plane { drawing_from_plane(record)? } else { None };
        let entity = Entity { layer: self.strings.name(layer), drawing_from_plane, shape };
        match record.kind.is("POLYLINE") {
            true => self.polyline = Some(entity),
            false => entities.push(entity),
        }
        Ok(())
    }

    /// The shape, and whether its coordinates are in its own plane.
    fn shape(&mut self, record: Record<'a, '_>) -> Result<(Shape, bool), Error> {
        const IN_SPACE: u32 = 8;
        const MESH: u32 = 16 | 64;
        if record.number(67)? == Some(1.0) {
            return Ok((Shape::Other("entity on a paper layout".into()), false));
        }
        if record.number(60)? == Some(1.0) {
            return Ok((Shape::Other("invisible entity".into()), false));
        }
        let curve = |curve, in_own_plane| (Shape::Curve(curve), in_own_plane);
        Ok(match record.kind.bytes().trim_ascii().to_ascii_uppercase().as_slice() {
            b"LINE" => {
                let corners = vec![(record.point(10)?, 0.0), (record.point(11)?, 0.0)];
                curve(Curve::Polyline { corners, closed: false }, false)
            }
            b"POLYLINE" if record.flags()? & MESH == 0 => {
                let flags = record.flags()?;
                curve(Curve::Polyline { corners: Vec::new(), closed: flags & 1 != 0 }, flags & IN_SPACE == 0)
            }
            b"LWPOLYLINE" => curve(light_polyline(record)?, true),
            b"CIRCLE" => curve(arc(record, 0.0, 0.0)?, true),
            b"ARC" => curve(arc(record, record.number(50)?.unwrap_or(0.0), record.number(51)?.unwrap_or(0.0))?, true),
            b"ELLIPSE" => curve(ellipse(record)?, false),
            b"SPLINE" => curve(spline(record)?, false),
            b"POINT" => {
                let (z, angle_deg) = (record.number(30)?.unwrap_or(0.0), record.number(50)?);
                let thickness = record.number(39)?.unwrap_or(0.0);
                (Shape::Point { at: record.point(10)?, z, thickness, angle_deg }, false)
            }
            b"TEXT" | b"ATTRIB" => {
                (Shape::Text { at: record.point(10)?, text: self.strings.text(record.bytes(1), false) }, true)
            }
            b"MTEXT" => {
                let parts = record.fields.iter().filter(|field| [1, 3].contains(&field.code));
                let bytes: Vec<u8> = parts.flat_map(|part| part.bytes()).copied().collect();
                (Shape::Text { at: record.point(10)?, text: self.strings.text(&bytes, true) }, false)
            }
            b"INSERT" => (Shape::Insert(Box::new(insert(record, self.strings.name(record.bytes(2)))?)), true),
            b"POLYLINE" => (Shape::Unread { kind: "MESH", corners: Vec::new() }, false),
            _ if let Some(kind) = unread::KINDS.iter().find(|kind| record.kind.is(kind)) => {
                (Shape::Unread { kind, corners: unread::corners(kind, record.fields)? }, *kind != "MLINE")
            }
            _ => (Shape::Other(self.strings.name(record.kind.bytes())), false),
        })
    }
}

/// The arbitrary axis algorithm of the DXF reference, seen from above.
fn drawing_from_plane(record: Record) -> Result<Option<Box<AffineTransform>>, Error> {
    let (normal, z) = record.extrusion()?;
    if normal == Point::zero() && z > 0.0 {
        return Ok(None);
    }
    let near_pole = normal.x.abs() < 1.0 / 64.0 && normal.y.abs() < 1.0 / 64.0;
    let (across, up) = if near_pole { (point(z, 0.0), -normal.x) } else { (point(-normal.y, normal.x), 0.0) };
    let length = norm(across).hypot(up);
    let (x_axis, up) = (across / length, up / length);
    let y_axis = point(normal.y * up - z * x_axis.y, z * x_axis.x - normal.x * up);
    let lift = normal * record.number(30)?.or(record.number(38)?).unwrap_or(0.0);
    Ok(Some(Box::new(AffineTransform::new(x_axis.x, y_axis.x, lift.x, x_axis.y, y_axis.y, lift.y))))
}

fn light_polyline(record: Record) -> Result<Curve, Error> {
    let mut corners: Vec<(Point, f64)> = record.points(10)?.into_iter().map(|at| (at, 0.0)).collect();
    let mut passed: usize = 0;
    for field in record.fields {
        match (field.code, passed.checked_sub(1)) {
            (10, _) => passed += 1,
            (42, Some(corner)) => corners[corner].1 = field.number()?,
            _ => {}
        }
    }
    Ok(Curve::Polyline { corners, closed: record.flags()? & 1 != 0 })
}

/// Counter-clockwise from one angle to another; a whole turn if they are the same.
fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if (1e-7..TAU - 1e-7).contains(&sweep) { sweep } else { TAU }
}

fn arc(record: Record, start_deg: f64, end_deg: f64) -> Result<Curve, Error> {
    let (radius, start) = (record.number(40)?.unwrap_or(0.0), start_deg.to_radians());
    let (major, minor) = (point(radius, 0.0), point(0.0, radius));
    Ok(Curve::Arc { centre: record.point(10)?, major, minor, start, sweep: sweep(start, end_deg.to_radians()) })
}

fn ellipse(record: Record) -> Result<Curve, Error> {
    let (major, rise, (normal, z)) = (record.point(11)?, record.number(31)?.unwrap_or(0.0), record.extrusion()?);
    let minor = point(normal.y * rise - z * major.y, z * major.x - normal.x * rise) * record.number(40)?.unwrap_or(1.0);
    let (start, end) = (record.number(41)?.unwrap_or(0.0), record.number(42)?.unwrap_or(TAU));
    // Files round a whole turn to a few decimals.
    let sweep = if (end - start - TAU).abs() < 1e-3 { TAU } else { sweep(start, end) };
    Ok(Curve::Arc { centre: record.point(10)?, major, minor, start, sweep })
}

fn spline(record: Record) -> Result<Curve, Error> {
    let (control, knots, mut weights) = (record.points(10)?, record.numbers(40)?, record.numbers(41)?);
    let degree = record.number(71)?.unwrap_or(3.0) as usize;
    if weights.is_empty() {
        weights = vec![1.0; control.len()];
    }
    if (1..=HIGHEST_DEGREE).contains(&degree)
        && control.len() > degree
        && knots.len() == control.len() + degree + 1
        && knots.is_sorted()
        && weights.len() == control.len()
        && weights.iter().all(|&weight| weight > 0.0)
    {
        return Ok(Curve::Spline { degree, knots, control: control.into_iter().zip(weights).collect() });
    }

    let mut points = record.points(11)?;
    let closed = record.flags()? & 1 != 0;
    points.extend(points.first().copied().filter(|_| closed));
    points.dedup();
    let [_, second, ..] = points[..] else {
        return Err(record.kind.error("a SPLINE's degree, knots and control points do not agree"));
    };
    let through_seam = Some(second - points[points.len() - 2]).filter(|_| closed);
    let tangent = |given: Point| [Some(given), through_seam].into_iter().flatten().find(|&it| norm(it) > 0.0);
    Ok(Curve::Fitted { tangents: [tangent(record.point(12)?), tangent(record.point(13)?)], points })
}

fn insert(record: Record, block: Rc<str>) -> Result<Insert, Error> {
    let or = |code, default: f64| Ok::<_, Error>(record.number(code)?.filter(|&it| it != 0.0).unwrap_or(default));
    Ok(Insert {
        block,
        at: record.point(10)?,
        scale: point(or(41, 1.0)?, or(42, 1.0)?),
        rotation_deg: or(50, 0.0)?,
        columns: (or(70, 1.0)? as usize).max(1),
        rows: (or(71, 1.0)? as usize).max(1),
        spacing: point(or(44, 0.0)?, or(45, 0.0)?),
    })
}
