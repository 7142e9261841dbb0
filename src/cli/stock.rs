//! The flags for cutting from cloth in hand.

use std::path::PathBuf;

use clap::Args;

use super::rules::{lengths, rectangle};
use super::values::{in_range, yes_or_no};
use super::wording::warn;
use crate::import::read_stock;
use crate::model::{
    Control, Edit, Error, FabricRule, LayId, Message, Part, Project, Sheet, SheetId, TypedLength, Unit, Warning,
    WarningKind,
};

const USAGE: &str = "give a length and a width like 240cmx150cm, or three corners or more like 0:0,120cm:0,90cm:70cm";

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Stock")]
pub(super) struct StockArguments {
    /// Cut from this sheet in place of a roll; may be given several times
    ///
    /// Its length along the grain and its width, like 240cmx150cm; or its corners, like 0:0,120cm:0,90cm:70cm. After
    /// commas may follow count=N, cost=AMOUNT, grain=DEGREES, name=WORD and flaw=X:Y:LENGTH:WIDTH.
    #[arg(long, value_name = "LENxLEN[,count=N]", value_parser = typed_sheet)]
    sheet: Vec<TypedSheet>,

    /// Cut from the outlines in this DXF or SVG, or the bins in this JSON; may be given several times
    #[arg(long, value_name = "FILE")]
    pub stock: Vec<PathBuf>,

    /// The unit that the files of --stock are drawn in, overriding what they state
    #[arg(long, value_name = "UNIT", requires = "stock")]
    stock_units: Option<Unit>,

    /// Cut from a roll, though the file has stock
    #[arg(long, conflicts_with_all = ["sheet", "stock"])]
    roll: bool,

    /// Split a roll's marker into as few as fit --greatest-length
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    split: Option<bool>,

    /// Cut each garment from one sheet, for its shade
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    together: Option<bool>,

    /// If not all fits, lay the most area and not the most whole garments
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    by_area: Option<bool>,

    /// If not all fits, write what does, marked as incomplete. The exit status is still 1
    #[arg(long)]
    pub partial: bool,

    /// Order as many garments as the stock or --greatest-length holds, in the ratio of --sizes
    #[arg(long)]
    pub how_many: bool,

    /// Write the stock that is left, with the offcuts in their true outlines, as JSON for --stock
    #[arg(long, value_name = "OUT")]
    pub offcuts: Option<PathBuf>,
}

#[derive(Clone, Debug, Default)]
struct TypedSheet {
    corners: Vec<[TypedLength; 2]>,
    flaws: Vec<[TypedLength; 4]>,
    count: Option<u32>,
    cost: Option<f64>,
    grain_deg: f64,
    name: String,
}

impl StockArguments {
    /// Sets the stock of these lays' fabrics. Sheets that are given take the place of a project's own.
    pub fn apply(&self, project: &mut Project, lays: &[LayId]) -> Result<(), Error> {
        let unit = project.unit;
        let mut stock: Vec<Sheet> = self.sheet.iter().map(|typed| typed.in_unit(unit)).collect::<Result<_, _>>()?;
        for path in &self.stock {
            let (sheets, warnings) = read_stock(path, unit, self.stock_units).map_err(|error| {
                let remedy = with_stock_flag(error.remedy_message().clone());
                error.with_remedy(remedy)
            })?;
            warnings.into_iter().for_each(|warning| warn(&Warning { text: with_stock_flag(warning.text), ..warning }));
            stock.extend(sheets);
        }
        (1..).zip(&mut stock).for_each(|(number, sheet)| sheet.id = SheetId(number));
        let rules = [
            (self.roll || !stock.is_empty()).then_some(FabricRule::Stock(stock)),
            self.split.map(FabricRule::Split),
            self.together.map(FabricRule::GarmentsTogether),
            self.by_area.map(FabricRule::FillByArea),
        ];
        let mut fabrics: Vec<_> = lays.iter().filter_map(|&lay| Some(project.lay(lay)?.fabric)).collect();
        fabrics.dedup();
        if fabrics.len() > 1 && (!self.sheet.is_empty() || !self.stock.is_empty()) {
            warn(&WarningKind::Doubtful.warning("each material is given this stock; name one with --material"));
        }
        for fabric in fabrics {
            for rule in rules.iter().flatten() {
                project.apply(Edit::SetFabricRule(fabric, rule.clone()))?.iter().for_each(warn);
            }
        }
        Ok(())
    }

    /// For flags that change nothing on these lays.
    pub fn idle_flags(&self, project: &Project, lays: &[LayId], has_width: bool) -> Vec<Warning> {
        let fabrics = || lays.iter().filter_map(|&lay| Some(project.fabric_of(project.lay(lay)?)));
        let (has_sheets, has_stock) = (fabrics().any(|it| it.is_in_sheets()), fabrics().any(|it| !it.stock.is_empty()));
        let idle = [
            (self.split == Some(true) && !has_sheets, "--split does nothing without --greatest-length"),
            (self.together == Some(true) && !has_sheets, "--together does nothing on one marker"),
            (has_width && has_stock, "--width is not used, as each sheet of the stock has its own"),
        ];
        idle.into_iter().filter(|(holds, _)| *holds).map(|(_, text)| WarningKind::Doubtful.warning(text)).collect()
    }
}

/// The reader advises `--units`, which would rescale the pattern and not the stock.
fn with_stock_flag(message: Message) -> Message {
    let reworded = |part| match part {
        Part::Control(Control::DrawnIn(None)) => Part::Words("--stock-units".to_owned()),
        Part::Control(Control::DrawnIn(Some(unit))) => Part::Words(format!("--stock-units {unit}")),
        other => other,
    };
    Message { parts: message.parts.into_iter().map(reworded).collect() }
}

impl TypedSheet {
    fn in_unit(&self, unit: Unit) -> Result<Sheet, Error> {
        let corners = Vec::from_iter(self.corners.iter().map(|corner| corner.map(|typed| typed.in_unit(unit))));
        let sheet = if let [[length, width]] = corners[..] {
            Sheet::rectangle(length, width)
        } else {
            Sheet::outlined(&corners)
        }?;
        let sheet = self.flaws.iter().try_fold(sheet, |sheet, flaw| sheet.with_flaw(&rectangle(flaw, unit)))?;
        Ok(Sheet {
            cost: self.cost,
            ..sheet.named(&self.name).with_count(self.count.unwrap_or(1)).with_grain(self.grain_deg)
        })
    }
}

fn typed_sheet(text: &str) -> Result<TypedSheet, String> {
    let (mut sheet, mut is_rectangle) = (TypedSheet::default(), false);
    for part in text.split(',').map(str::trim) {
        match part.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
            Some(("count", count)) => sheet.count = Some(count.parse().map_err(|_| "a count is a whole number")?),
            Some(("cost", cost)) => sheet.cost = Some(in_range(0.0..=1e12)(cost)?),
            Some(("grain", degrees)) => sheet.grain_deg = in_range(-360.0..=360.0)(degrees)?,
            Some(("name", name)) => name.clone_into(&mut sheet.name),
            Some(("flaw", flaw)) => sheet.flaws.push(lengths(flaw)?),
            Some((key, _)) => {
                return Err(format!("there is no {key:?}; choose among count, cost, grain, name and flaw"));
            }
            None => {
                is_rectangle |= part.contains(['x', 'X', '×']);
                sheet.corners.push(lengths(&part.replace(['x', 'X', '×'], ":")).map_err(|_| USAGE)?);
            }
        }
    }
    let has_enough = if is_rectangle { sheet.corners.len() == 1 } else { sheet.corners.len() >= 3 };
    has_enough.then_some(sheet).ok_or_else(|| USAGE.to_owned())
}
