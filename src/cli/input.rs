//! The flags that say how files are read.

use std::path::PathBuf;

use clap::Args;

use super::questions::parse_answer;
use super::wording::warn;
use crate::model::{
    DrawingUnit, Edit, Error, ErrorKind, ImportOptions, QuestionKind, Source, Tiles, TypedLength, Unit,
};
use crate::project::{Saved, project_among, read_again};

/// Those of one piece. With a name of its own, `clap` takes it for one value.
type Places = Vec<[f64; 2]>;

#[derive(Args, Clone, Debug, Default)]
pub(super) struct ImportArguments {
    /// The unit that the files are drawn in: mm, cm, in, pt, px, a resolution like 90dpi, or millimetres like 0.025
    #[arg(long, value_name = "UNIT", overrides_with = "units", help_heading = "Reading")]
    units: Option<DrawingUnit>,

    /// The layers of a plain DXF, an SVG or a PDF that hold the pieces [default: all that are visible]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Reading")]
    layers: Vec<String>,

    /// Join pages of a PDF into one sheet, row by row from the top left, like 18-37:4:10mm [default: as proposed]
    #[arg(long, value_name = "PAGES:COLUMNS:OVERLAP", help_heading = "Reading")]
    tiles: Option<Tiles>,

    /// A file to read from a zip archive; may be given several times [default: every pattern]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    member: Vec<String>,

    /// Treat closed lines inside a piece as holes, in which other pieces may be nested
    #[arg(long, help_heading = "Reading")]
    holes: bool,

    /// Join line ends that lie up to this far apart [default: 0.5mm]
    #[arg(long, value_name = "LEN", help_heading = "Reading")]
    join: Option<TypedLength>,

    /// Read a bare quantity of 2 as two alike, not as a mirrored pair
    #[arg(long, help_heading = "Reading")]
    no_pairs: bool,

    /// Unfold pieces labelled "on fold" that have no mirror line, along their likeliest straight edge
    #[arg(long, help_heading = "Reading")]
    unfold: bool,

    /// Answer a question of the import, as `inspect` offers it; may be given several times
    #[arg(long, value_name = "KIND=WORD", value_parser = parse_answer, help_heading = "Reading")]
    answer: Vec<(String, String)>,

    /// Make a piece of the region of the drawing around this place, or around several joined by +; may be repeated
    #[arg(long, value_name = "X/Y", value_parser = places, allow_hyphen_values = true, help_heading = "Reading")]
    piece_at: Vec<Places>,

    /// Read a project's pattern files again, as they were read before but for the flags above
    #[arg(long, help_heading = "Reading")]
    reload: bool,
}

impl ImportArguments {
    pub fn options(&self) -> ImportOptions {
        self.options_over(&ImportOptions { members: self.member.clone(), ..ImportOptions::default() })
    }

    /// `earlier`, with what the flags say.
    fn options_over(&self, earlier: &ImportOptions) -> ImportOptions {
        let answers_tiles = self.answer.iter().any(|(kind, _)| kind == QuestionKind::Tiles.word());
        let mut options = ImportOptions {
            layers: if self.layers.is_empty() { earlier.layers.clone() } else { self.layers.clone() },
            tiles: self.tiles.clone().or_else(|| earlier.tiles.clone().filter(|_| !answers_tiles)),
            holes: self.holes || earlier.holes,
            join_mm: self.join.map(|length| length.in_unit(Unit::Mm)).or(earlier.join_mm),
            no_pairs: self.no_pairs || earlier.no_pairs,
            unfold: self.unfold || earlier.unfold,
            answers: [earlier.answers.as_slice(), &self.answer].concat(),
            fresh_answers: self.answer.iter().map(|(kind, _)| kind.clone()).collect(),
            pieces_at: [earlier.pieces_at.as_slice(), &self.piece_at].concat(),
            ..earlier.clone()
        };
        if let Some(unit) = self.units {
            options.set_mm_per_unit(unit.mm);
        }
        options
    }

    /// Reads the patterns again, if that was asked for and `saved` was opened from a project among the `files`.
    pub fn reload(&self, saved: &mut Saved, files: &[PathBuf]) -> Result<(), Error> {
        if !self.reload || project_among(files)?.is_none() {
            return Ok(());
        }
        for style in saved.project.styles.clone() {
            let Some(source) = &style.source else {
                let remedy = "Name it in the window, with File > Replace a pattern file";
                let error = ErrorKind::BadValue.error("the project does not know where this file is", remedy);
                return Err(error.in_file(&style.file));
            };
            let mut earlier = source.options.clone();
            if let Some(unit) = self.units {
                earlier.set_mm_per_unit(unit.mm);
                earlier.move_picks_from(style.mm_per_unit);
            }
            let source = Source { options: self.options_over(&earlier), ..source.clone() };
            let reading = Box::new(read_again(&style, saved.project.unit, &source)?.reading);
            saved.project.apply(Edit::ReloadStyle(style.id, reading))?.iter().for_each(warn);
        }
        saved.last_lay = saved.last_lay.filter(|&lay| saved.project.lay(lay).is_some());
        Ok(())
    }
}

fn places(text: &str) -> Result<Places, String> {
    text.split('+').map(place).collect()
}

/// In millimetres, unless it names a unit.
fn place(text: &str) -> Result<[f64; 2], String> {
    let (x, y) = text.split_once('/').ok_or("write a place in the drawing like 120/45.5")?;
    let mm = |text: &str| {
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        text.trim_start_matches('-').parse().map(|length: TypedLength| sign * length.in_unit(Unit::Mm))
    };
    Ok([mm(x)?, mm(y)?])
}
