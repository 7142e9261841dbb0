use std::path::{Path, PathBuf};

use super::Piece;
use crate::model::{self, Edit, Error, ErrorKind, FabricRule, ImportOptions, LayId, Project, Reading, Unit, Warning};
use crate::project::{Inputs, Saved, include_unnamed, lays_for, lays_with_work, obvious_lay, order_sizes};

/// All that a marker is made from: the pieces, the order, and a fabric with its rules for each material.
#[derive(Clone, Debug)]
pub struct Job {
    project: Project,
    /// `None` until a material is chosen, which only an order of several needs.
    lay: Option<LayId>,
    /// Rules that were set before any material was chosen, and so hold for whichever comes to be.
    early_rules: Vec<FabricRule>,
    /// What choosing a material did.
    warnings: Vec<Warning>,
    pub(super) inputs: Inputs,
    pub(super) allows_missing: bool,
}

/// Reads pattern files, such as DXF, SVG, PDF and JSON, into one job, or the job of one `.ron` project.
///
/// Show the user [`Job::warnings`]: they tell what was assumed, repaired or left out.
pub fn load(paths: &[impl AsRef<Path>], options: &ImportOptions) -> Result<Job, Error> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| path.as_ref().to_owned()).collect();
    let Saved { project, last_lay, .. } = Saved::open(&paths, options)?;
    Ok(Job { lay: last_lay, ..Job::of(project, &paths) })
}

impl Job {
    fn of(project: Project, paths: &[PathBuf]) -> Self {
        let (inputs, early_rules, warnings) = (Inputs::new(&project, paths), Vec::new(), Vec::new());
        Self { project, lay: None, early_rules, warnings, inputs, allows_missing: false }
    }

    /// A job of pieces in memory, with one garment ordered in each size.
    ///
    /// ```
    /// use incertum::{Job, Piece};
    ///
    /// let square = Piece::new("Square", &[[0.0, 0.0], [90.0, 0.0], [90.0, 90.0], [0.0, 90.0]]);
    /// let mut job = Job::from_pieces("Napkins", &[square.with_quantity(6, 0)])?;
    /// job.set_width_mm(300.0);
    /// # Ok::<(), incertum::Error>(())
    /// ```
    pub fn from_pieces(name: &str, pieces: &[Piece]) -> Result<Self, Error> {
        if pieces.is_empty() {
            return Err(ErrorKind::BadValue.error("no piece was given", "Give at least one"));
        }
        let mut reading = Reading::default();
        reading.style.name = model::printable(name);
        reading.style.pieces = pieces.iter().map(Piece::built).collect::<Result<_, _>>()?;
        reading.order_every_size();
        Ok(Self::of(Project::of(vec![reading])?, &[]))
    }

    /// All that was assumed, repaired or left out, in sentences for the user.
    pub fn warnings(&self) -> Vec<String> {
        let mut project = self.project.clone();
        let of_choice = if self.lay.is_none() { obvious_lay(&mut project).ok().flatten() } else { None };
        let mut all = self.project.warnings_for(|_| true);
        all.extend(self.warnings.iter().cloned().chain(of_choice.into_iter().flat_map(|(_, warnings)| warnings)));
        all.extend(self.project.styles.iter().flat_map(|style| style.question_warnings()));
        all.extend(self.fabric_of(&self.shown_job()).warnings(self.project.unit));
        all.iter().map(Warning::to_string).collect()
    }

    /// The name of the material that the marker is for, if it has one.
    pub fn material(&self) -> Option<String> {
        self.job().ok()?.fabric.material.name().map(str::to_owned)
    }

    /// The fabric's width.
    pub fn width_mm(&self) -> f64 {
        self.project.unit.convert(self.shown_job().fabric.width, Unit::Mm)
    }

    /// Every rule of the fabric, whether it is on or off, with lengths in millimetres.
    pub fn rules(&self) -> Vec<FabricRule> {
        self.shown_job().fabric.rules().into_iter().map(|rule| rule.converted(self.project.unit, Unit::Mm)).collect()
    }

    /// Sets a rule of the chosen material's fabric, with lengths in millimetres. Before a material is chosen it sets
    /// the rule for all. This refuses only a flaw that is no outline; [`nest`](crate::nest) judges the rules together.
    ///
    /// ```
    /// use incertum::{Direction, FabricRule, ImportOptions};
    ///
    /// let mut job = incertum::load(&["assets/shirt.dxf"], &ImportOptions::default())?;
    /// job.set_rule(FabricRule::Direction(Some(Direction::OneWay)))?;
    /// job.set_rule(FabricRule::Selvedge(12.0))?;
    /// # Ok::<(), incertum::Error>(())
    /// ```
    pub fn set_rule(&mut self, rule: FabricRule) -> Result<(), Error> {
        let rule = rule.converted(Unit::Mm, self.project.unit);
        let fabrics: Vec<_> = match self.lay.and_then(|lay| self.project.lay(lay)) {
            Some(lay) => vec![lay.fabric],
            None => self.project.fabrics.iter().map(|fabric| fabric.id).collect(),
        };
        for fabric in fabrics {
            self.project.apply(Edit::SetFabricRule(fabric, rule.clone()))?;
        }
        self.early_rules.extend(self.lay.is_none().then_some(rule));
        Ok(())
    }

    /// Sets the fabric's width.
    pub fn set_width_mm(&mut self, width: f64) {
        self.set_rule(FabricRule::Width(width)).expect("only a flaw is refused");
    }

    /// Sets the least distance between pieces.
    pub fn set_gap_mm(&mut self, gap: f64) {
        self.set_rule(FabricRule::Gap(gap)).expect("only a flaw is refused");
    }

    /// Orders so many garments of each named size, and none of the others.
    pub fn set_sizes(&mut self, garments_by_size: &[(impl AsRef<str>, u32)]) -> Result<(), Error> {
        let owned: Vec<_> = garments_by_size.iter().map(|(size, count)| (size.as_ref().to_owned(), *count)).collect();
        order_sizes(&mut self.project, self.lay, &owned)
    }

    /// Makes the marker for one material, or with `"all"` for every piece. Each material keeps a fabric of its
    /// own, so choose the material before the width. Pieces that name no material go with the first one chosen.
    pub fn set_material(&mut self, material: &str) -> Result<(), Error> {
        let material = self.project.material_called(material)?;
        self.warnings.extend(include_unnamed(&mut self.project, &material)?);
        let is_new_fabric = self.project.fabric_for(&material).is_none();
        self.lay = lays_for(&mut self.project, &material)?.first().copied();
        if let Some(fabric) = self.project.fabric_for(&material).filter(|_| is_new_fabric).map(|fabric| fabric.id) {
            for rule in &self.early_rules {
                self.project.apply(Edit::SetFabricRule(fabric, rule.clone()))?;
            }
        }
        Ok(())
    }

    /// A job for each lay that has something to cut: one for each material, unless a project holds others.
    pub fn lays(&self) -> Vec<Self> {
        lays_with_work(&self.project).into_iter().map(|lay| Self { lay: Some(lay), ..self.clone() }).collect()
    }

    /// Lets [`nest`](crate::nest) lay the pieces that could be read even if others could not.
    pub fn allow_missing_pieces(&mut self) {
        self.allows_missing = true;
    }

    /// The job of the chosen lay, or of the only one that can be meant.
    pub(crate) fn job(&self) -> Result<model::Job, Error> {
        let mut project = self.project.clone();
        let chosen = match self.lay {
            Some(lay) => Some(lay),
            None => obvious_lay(&mut project)?.map(|(lay, _)| lay),
        };
        let remedy = "Choose one with `set_material`, or nest each of `lays`";
        let lay =
            chosen.and_then(|lay| project.lay(lay)).ok_or_else(|| crate::project::several_lays(&project, remedy))?;
        Ok(project.job(lay))
    }

    /// As it was set, and not as the lay spreads it. A fabric that only the lay brings has nothing set.
    pub(super) fn fabric_of<'a>(&'a self, lay: &'a model::Job) -> &'a model::Fabric {
        self.project.fabric_for(&lay.fabric.material).unwrap_or(&lay.fabric)
    }

    /// As [`Self::job`], but the first lay's where there are several to choose from.
    fn shown_job(&self) -> model::Job {
        self.job().unwrap_or_else(|_| self.project.job(&self.project.lays[0]))
    }
}
