//! A plot that Incertum wrote, whose comments give each copy's name and the layers of its lines.

use crate::geometry::{Bounds, Point};
use crate::import::draft::Draft;
use crate::import::finished::{self, Cloth, FINE_ROUNDING_MM};
use crate::import::limits::{self, Budget};
use crate::import::plot::trace::Trace;
use crate::import::{Loaded, text};
use crate::model::{Error, ImportOptions};

/// A key, and its text.
pub(super) struct Fact(u8, String);

impl Fact {
    /// From a comment such as `"N=66 97 99 107"`, which spells its text in Unicode's numbers.
    pub fn of(comment: &[u8]) -> Option<Self> {
        let [b'"', key @ (b'N' | b'S' | b'M' | b'L'), b'=', numbers @ .., b'"'] = comment else { return None };
        let characters = str::from_utf8(numbers).ok()?.split_whitespace().map(|it| char::from_u32(it.parse().ok()?));
        Some(Self(*key, characters.collect::<Option<_>>()?))
    }
}

/// Each fact starts a group of the trace. `None` for a plot that has lost the fabric's edges or its pieces.
pub(super) fn read(
    facts: &[Fact],
    trace: &Trace,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Option<Loaded>, Error> {
    let mut groups: Vec<Vec<Vec<Point>>> = vec![Vec::new(); facts.len() + 1];
    trace.paths.iter().for_each(|path| groups[path.group].push(path.points.clone()));
    let (mut drafts, mut frame): (Vec<Draft>, _) = (Vec::new(), Bounds::EMPTY);
    for (Fact(key, value), lines) in facts.iter().zip(groups.into_iter().skip(1)) {
        match (key, drafts.last_mut()) {
            (b'N', _) => {
                drafts
                    .push(Draft { name: text::words(value).unwrap_or_else(|| "piece".to_owned()), ..Draft::default() });
                limits::check_pieces(drafts.len())?;
            }
            (b'S', Some(draft)) => draft.label.size = text::words(value),
            (b'M', Some(draft)) => draft.label.material = text::words(value),
            (b'L', _) if value == "fabric" => frame = frame.union(Bounds::of(lines.into_iter().flatten())),
            (b'L', Some(draft)) if value != "labels" && !finished::is_guide_layer(value) => {
                finished::add_own_lines(draft, value, lines)
            }
            _ => {}
        }
    }
    if frame == Bounds::EMPTY || drafts.is_empty() {
        return Ok(None);
    }
    let reading =
        finished::reading(drafts, Cloth::framed(frame), FINE_ROUNDING_MM, trace.notices.clone(), options, budget)?;
    Ok(Some(reading.into()))
}
