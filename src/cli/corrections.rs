//! The flags that put pieces right, as the window's piece editor does.

use std::str::FromStr;

use clap::Args;

use super::piece_rules::pieces_called;
use crate::geometry::{Point, point};
use crate::model::{Allowance, Correction, Cut, Error, Material, PieceId, Project, Quantity, TypedLength, Unit};
use crate::project::{NewRectangle, edits_to_add, edits_to_correct, edits_to_cut, edits_to_delete, edits_to_duplicate};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Corrections")]
pub(super) struct CorrectionArguments {
    /// Add a rectangle to every size, with its grain along its length; may be given several times
    #[arg(long, value_name = "NAME:LENGTH:WIDTH")]
    rectangle: Vec<Rectangle>,

    /// Put right the pieces of one name, or "*"; may be given several times
    ///
    /// NAME:STEP,STEP with the steps name=NAME, size=SIZE, cut=MATERIAL/N+MIRRORED, grain=DEGREES|upright|bias,
    /// grain-along=PLACE, unfold=PLACE, no-fold, allowance=LEN[@PLACE], notch=PLACE, no-notch=PLACE, mirror,
    /// duplicate[=NAME] and delete. A place is left, right, top, bottom, or shares of the piece's box like 0.3/1.
    #[arg(long, value_name = "NAME:STEPS")]
    correct: Vec<PieceSteps>,
}

#[derive(Clone, Debug)]
struct Rectangle {
    name: String,
    sides: [TypedLength; 2],
}

#[derive(Clone, Debug)]
struct PieceSteps {
    name: String,
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    Correct(Correction),
    /// A bare width is in the project's unit, which is not known yet.
    Allowance(TypedLength, Option<Point>),
    /// Several in a row are one step. A cut with no material keeps the piece's first.
    Cut(Vec<(Option<String>, Quantity)>),
    Duplicate(Option<String>),
    Delete,
}

impl CorrectionArguments {
    pub fn apply(&self, project: &mut Project) -> Result<(), Error> {
        for Rectangle { name, sides } in &self.rectangle {
            let [length, width] = sides.map(|side| side.in_unit(project.unit));
            let material = project.materials().into_iter().next().unwrap_or_default();
            let (style, cut) = (project.styles[0].id, Cut { material, quantity: Quantity::plain(1) });
            let rectangle = NewRectangle { style, name: name.clone(), size: None, length, width, cut };
            project.apply_all(edits_to_add(project, &rectangle)?)?;
        }
        for PieceSteps { name, steps } in &self.correct {
            let pieces: Vec<PieceId> = pieces_called(project, name)?.iter().map(|piece| piece.id).collect();
            for step in steps {
                step.apply(project, &pieces)?;
            }
        }
        Ok(())
    }
}

impl Step {
    fn apply(&self, project: &mut Project, pieces: &[PieceId]) -> Result<(), Error> {
        let edits = match self {
            Self::Correct(correction) => edits_to_correct(project, pieces, correction)?,
            Self::Allowance(width, edge) => {
                let width_mm = project.unit.convert(width.in_unit(project.unit), Unit::Mm);
                edits_to_correct(project, pieces, &Correction::Allowance(Allowance { width_mm, edge: *edge }))?
            }
            Self::Cut(cuts) => edits_to_cut(project, pieces, |piece| {
                let known = |name: &String| project.material_called(name).unwrap_or(Material::Named(name.clone()));
                let material = |name: &Option<String>| name.as_ref().map_or(piece.cuts[0].material.clone(), known);
                cuts.iter().map(|(name, quantity)| Cut { material: material(name), quantity: *quantity }).collect()
            }),
            Self::Duplicate(name) => edits_to_duplicate(project, pieces, name.as_deref())?,
            Self::Delete => edits_to_delete(project, pieces),
        };
        project.apply_all(edits).map(drop)
    }
}

impl FromStr for Rectangle {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let [width, length, name] = text.rsplitn(3, ':').collect::<Vec<_>>()[..] else {
            return Err("write its name, length and width, like Binding:90cm:40".to_owned());
        };
        Ok(Self { name: name.to_owned(), sides: [length.parse()?, width.parse()?] })
    }
}

impl FromStr for PieceSteps {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, words) =
            text.rsplit_once(':').ok_or("write the piece's name, a colon and its steps, like Back:grain=upright")?;
        let mut steps = Vec::new();
        for word in words.split(',') {
            match (word.trim().parse()?, steps.last_mut()) {
                (Step::Cut(further), Some(Step::Cut(cuts))) => cuts.extend(further),
                (step, _) => steps.push(step),
            }
        }
        Ok(Self { name: name.to_owned(), steps })
    }
}

impl FromStr for Step {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let correction = match text.split_once('=').unwrap_or((text, "")) {
            ("name", name) => Correction::Name(name.to_owned()),
            ("size", size) => Correction::Size(Some(size.to_owned())),
            ("grain", "upright") => Correction::Grain(90.0),
            ("grain", "bias") => Correction::Grain(45.0),
            ("grain", degrees) => Correction::Grain(degrees.parse().or(Err("write a grain like 0, upright or bias"))?),
            ("grain-along", edge) => Correction::GrainAlong(place(edge)?),
            ("unfold", edge) => Correction::Unfold(place(edge)?),
            ("no-fold", "") => Correction::NoFold,
            ("notch", at) => Correction::AddNotch(place(at)?),
            ("no-notch", at) => Correction::RemoveNotch(place(at)?),
            ("mirror", "") => Correction::Mirror,
            ("allowance", value) => {
                let (width, edge) = value.split_once('@').map_or((value, None), |(width, edge)| (width, Some(edge)));
                return Ok(Self::Allowance(width.parse()?, edge.map(place).transpose()?));
            }
            ("cut", cut) => return Ok(Self::Cut(vec![material_and_quantity(cut)?])),
            ("duplicate", name) => return Ok(Self::Duplicate((!name.is_empty()).then(|| name.to_owned()))),
            ("delete", "") => return Ok(Self::Delete),
            _ => return Err(format!("{text:?} is no step; --help lists them")),
        };
        Ok(Self::Correct(correction))
    }
}

/// `Lining/1+1`, or just `2`.
fn material_and_quantity(text: &str) -> Result<(Option<String>, Quantity), String> {
    let (material, counts) = text.rsplit_once('/').map_or((None, text), |(name, counts)| (Some(name), counts));
    let (as_drawn, mirrored) = counts.split_once('+').unwrap_or((counts, "0"));
    let count = |text: &str| text.trim().parse().or(Err("write a cut like 2, 1+1 or Lining/1+1".to_owned()));
    let material = material.map(crate::model::printable).filter(|name| !name.is_empty());
    Ok((material, Quantity { as_drawn: count(as_drawn)?, mirrored: count(mirrored)? }))
}

fn place(text: &str) -> Result<Point, String> {
    let share = |text: &str| text.trim().parse().ok().filter(|share| (0.0..=1.0).contains(share));
    let found = match text {
        "left" => Some(point(0.0, 0.5)),
        "right" => Some(point(1.0, 0.5)),
        "bottom" => Some(point(0.5, 0.0)),
        "top" => Some(point(0.5, 1.0)),
        _ => text.split_once('/').and_then(|(x, y)| Some(point(share(x)?, share(y)?))),
    };
    found.ok_or_else(|| format!("{text:?} is no place; write left, right, top, bottom, or shares like 0.3/1"))
}
