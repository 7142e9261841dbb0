//! Makes a project of format 2 from one of format 1, in which a single job swapped its fabrics in and out.

use super::common::Unit;
use super::one::{self, MaterialChoice};
use super::stored::{Shared, Stored};
use super::two::{self, Control, Material, Part, WarningKind};
use crate::model::{self, distinct};

/// The error says what is damaged.
pub(super) fn migrate(old: one::Contents) -> Result<two::Contents, String> {
    let job = &old.job;
    let files = distinct(job.pieces.iter().map(|piece| piece.file.as_str()));
    let style_of = |file: &str| files.iter().position(|known| *known == file).map(|index| two::StyleId(index as u32));
    let line = |line: &one::OrderLine| {
        Some(two::OrderLine { style: style_of(&line.file)?, size: line.size.clone(), garments: line.garments })
    };
    let order = two::Order { lines: job.order.lines.iter().filter_map(line).collect() };

    let materials = Materials::of(&old);
    let mut styles = styles(job, &files, &materials);
    let (fabrics, lays) = fabrics_and_lays(&old, &materials)?;
    let is_chosen = |lay: &&two::Lay| Some(&fabrics[lay.fabric.0 as usize].material) == materials.chosen.as_ref();
    let last_lay = lays.iter().find(is_chosen).map(|lay| lay.id);
    let stale_pins = job.pins.iter().filter(|pin| placement(job, pin).is_ok_and(|found| found.is_none())).count();
    if let Some(style) = styles.first_mut().filter(|_| stale_pins > 0) {
        let text = format!("pins of garments that were no longer ordered were not kept ({stale_pins})");
        style.warnings.push(warning(WarningKind::Skipped, None, &text));
    }
    Ok(two::Contents {
        incertum_project: two::VERSION,
        unit: job.unit.clone(),
        styles: styles.into_iter().map(Shared).collect(),
        fabrics,
        order,
        colours: Vec::new(),
        lays,
        settings: old.settings,
        last_lay,
        runs: Vec::new(),
    })
}

/// Which fabrics the old job stands for.
struct Materials {
    /// Those that the pieces name, or just `Unnamed`.
    of_pieces: Vec<Material>,
    /// The one that the job's own fabric and marker are for; `None` if the user had yet to choose.
    chosen: Option<Material>,
}

impl Materials {
    fn of(one::Contents { job, marker, .. }: &one::Contents) -> Self {
        let named = |pieces: &mut dyn Iterator<Item = &one::Piece>| -> Vec<Material> {
            let names = distinct(pieces.filter_map(|piece| piece.material.as_deref()));
            names.into_iter().map(|name| Material::Named(name.to_owned())).collect()
        };
        let mut of_pieces = named(&mut job.pieces.iter());
        if of_pieces.is_empty() {
            of_pieces.push(Material::Unnamed);
        }
        let is_ordered = |piece: &&one::Piece| {
            (piece.quantity.as_drawn, piece.quantity.mirrored) != (0, 0)
                && job.order.lines.iter().any(|line| covers(line, piece) && line.garments > 0)
        };
        let chosen = match (&job.order.material, of_pieces.as_slice()) {
            (MaterialChoice::Only(name), _) => Some(Material::Named(name.clone())),
            (_, [only]) if job.other_fabrics.is_empty() => Some(only.clone()),
            (MaterialChoice::All, _) => Some(Material::All),
            (MaterialChoice::Unchosen, _) => match named(&mut job.pieces.iter().filter(is_ordered)).as_slice() {
                [only @ Material::Named(name)] if !job.other_fabrics.contains_key(name) => Some(only.clone()),
                _ => marker.is_some().then_some(Material::All),
            },
        };
        Self { of_pieces, chosen }
    }

    /// A piece that named none lay once on the marker of every material, and once on a marker for all.
    fn of_piece(&self, piece: &one::Piece) -> Vec<Material> {
        match &piece.material {
            Some(name) => vec![Material::Named(name.clone())],
            None if self.chosen == Some(Material::All) && self.of_pieces.len() > 1 => vec![Material::All],
            None => self.of_pieces.clone(),
        }
    }
}

fn styles(job: &one::Job, files: &[&str], materials: &Materials) -> Vec<two::Style> {
    let names: Vec<&str> = job.name.splitn(files.len(), " + ").collect();
    let mut styles = Vec::new();
    for (index, &file) in files.iter().enumerate() {
        let pieces = (0..).zip(&job.pieces).filter(|(_, old)| old.file == file);
        // A notice that names no file of the job goes to the first.
        let file_of = |notice: &one::Notice| files.iter().position(|known| Some(*known) == notice.file.as_deref());
        let notices = || job.notices.iter().filter(|notice| file_of(notice).unwrap_or(0) == index);
        let kept = |notice: &one::Notice| warning(WarningKind::Assumed, notice.piece.clone(), &notice.text);
        styles.push(two::Style {
            id: two::StyleId(index as u32),
            name: names.get(index).unwrap_or(&file).to_string(),
            file: file.to_owned(),
            source: None,
            unit_assumed: job.unit_assumed,
            stated: two::StatedFabric::default(),
            pieces: pieces.map(|(id, old)| piece(two::PieceId(id), old, materials)).collect(),
            retired: Vec::new(),
            questions: Vec::new(),
            answered: Vec::new(),
            mm_per_unit: None,
            lost: notices().filter(|notice| notice.piece_lost).map(lost_piece).collect(),
            warnings: notices().filter(|notice| !notice.piece_lost).map(kept).collect(),
        });
    }
    styles
}

fn piece(id: two::PieceId, old: &one::Piece, materials: &Materials) -> two::Piece {
    let kept = |text: &String| {
        let is_of_fold = text.starts_with("its label says to cut it on the fold");
        warning(if is_of_fold { WarningKind::FoldNotDrawn } else { WarningKind::Assumed }, None, text)
    };
    let mut warnings: Vec<_> = old.warnings.iter().map(kept).collect();
    if old.material.is_none() && materials.of_pieces.len() > 1 {
        let text = "it names no material, so it is cut from every one, as when the project was saved";
        warnings.push(warning(WarningKind::Doubtful, None, text));
    }
    let cut = |material| two::Cut { material, quantity: old.quantity.clone() };
    two::Piece {
        id,
        name: old.name.clone(),
        size: old.size.clone(),
        cuts: materials.of_piece(old).into_iter().map(cut).collect(),
        json_id: old.json_id,
        outline: old.outline.clone(),
        holes: old.holes.clone(),
        marks: marks(old.marks.clone()),
        turning: old.turning.clone(),
        rules: old.rules.clone(),
        unfolded: old.unfolded,
        fold_missing: old.fold_missing,
        // The file does not say whether the user changed the quantity, so a new reading must not.
        corrections: two::Corrections { cuts: true, ..Default::default() },
        warnings,
    }
}

/// Its size and material were not stored, so it holds up every lay of its style.
fn lost_piece(notice: &one::Notice) -> two::LostPiece {
    let text = notice.text.trim_start_matches("left out, as ");
    let (cause, remedy) = text.rsplit_once(". ").unwrap_or((text, "Correct the file"));
    let name = notice.piece.clone().unwrap_or_default();
    two::LostPiece {
        name,
        size: None,
        material: None,
        cause: message(cause),
        remedy: message(remedy),
        is_done_without: false,
    }
}

fn warning(kind: WarningKind, piece: Option<String>, text: &str) -> two::Warning {
    two::Warning { kind, piece, text: message(text) }
}

/// Format 1 stored sentences that named the command line's flags. Those become controls, for each front to name.
fn message(text: &str) -> two::Message {
    let flags = [
        ("--units mm", Control::DrawnIn(Some(Unit::Mm))),
        ("--units cm", Control::DrawnIn(Some(Unit::Cm))),
        ("--units in", Control::DrawnIn(Some(Unit::Inch))),
        ("--units", Control::DrawnIn(None)),
        ("--rotations 90,270", Control::AcrossTheGrain),
        ("--rotations", Control::Rotations),
        ("--layers", Control::Layers),
        ("--no-pairs", Control::NoPairs),
        ("--unfold", Control::Unfold),
    ];
    let (mut parts, mut rest) = (Vec::new(), text);
    while let Some((at, flag, control)) =
        flags.iter().filter_map(|(flag, control)| Some((rest.find(flag)?, flag, control))).min_by_key(|found| found.0)
    {
        parts.extend([Part::Words(rest[..at].to_owned()), Part::Control(control.clone())]);
        rest = &rest[at + flag.len()..];
    }
    match rest.rsplit_once("--join ").and_then(|(words, mm)| Some((words, mm.parse().ok()?))) {
        Some((words, mm)) => parts.extend([Part::Words(words.to_owned()), Part::Control(Control::Join(mm))]),
        None => parts.push(Part::Words(rest.to_owned())),
    }
    two::Message(parts)
}

/// A fabric's id is its index. Where the job laid all pieces together, only materials that had been chosen get a lay.
fn fabrics_and_lays(old: &one::Contents, materials: &Materials) -> Result<(Vec<two::Fabric>, Vec<two::Lay>), String> {
    let job = &old.job;
    let mut all = materials.of_pieces.clone();
    let earlier = job.other_fabrics.keys().chain(old.other_markers.keys()).map(|name| Material::Named(name.clone()));
    for material in earlier.chain(materials.chosen.clone()) {
        if !all.contains(&material) {
            all.push(material);
        }
    }
    let (mut fabrics, mut lays) = (Vec::new(), Vec::new());
    for material in all {
        let name = if let Material::Named(name) = &material { Some(name) } else { None };
        let is_chosen = materials.chosen.as_ref() == Some(&material);
        let other_marker = name.and_then(|name| old.other_markers.get(name));
        let old_marker = old.marker.as_ref().filter(|_| is_chosen).or(other_marker);
        let own_fabric = match name.and_then(|name| job.other_fabrics.get(name)) {
            _ if is_chosen => Some(job.fabric.clone()),
            Some(fabric) => Some(fabric.clone()),
            // What was set before any material was chosen was meant for whichever came to be.
            None if materials.chosen.is_none() => Some(job.fabric.clone()),
            None => old_marker.map(|_| one::Fabric { flaws: Vec::new(), ..job.fabric.clone() }),
        };
        let id = two::FabricId(fabrics.len() as u32);
        if own_fabric.is_some() || materials.chosen != Some(Material::All) {
            let is_on_lay = |pin: &&one::Placement| {
                let own = job.pieces.get(pin.copy.piece).and_then(|piece| piece.material.as_ref());
                name.is_none() || own.is_none() || own == name
            };
            let pins = placements(job, job.pins.iter().filter(is_on_lay))?;
            let marker = old_marker.map(|old| marker(job, old)).transpose()?.map(Shared);
            lays.push(two::Lay { id: two::LayId(lays.len() as u32 + 1), fabric: id, ratio: None, pins, marker });
        }
        let assumed = model::Fabric::assumed(id.load()?, material.clone().load()?, job.unit.clone().load()?);
        let fabric = own_fabric.map_or_else(|| two::Fabric::store(&assumed), |old| fabric(id, material, old));
        fabrics.push(two::Fabric { rotations: job.rotations.clone(), ..fabric });
    }
    Ok((fabrics, lays))
}

fn fabric(id: two::FabricId, material: Material, old: one::Fabric) -> two::Fabric {
    two::Fabric {
        id,
        material,
        name: None,
        width: old.width,
        width_assumed: old.width_assumed,
        gap: old.gap,
        selvedge: old.selvedge,
        end_allowance: old.end_allowance,
        turns: old.turns,
        shrinkage: old.shrinkage,
        // Format 1 let mates point opposite ways.
        is_repeat_even: old.repeat_along.is_some() || old.repeat_across.is_some(),
        repeat_along: old.repeat_along,
        repeat_across: old.repeat_across,
        match_tolerance: old.match_tolerance,
        flaws: old.flaws,
        spreading: if old.folded { two::Spreading::Folded } else { two::Spreading::FaceUp },
        greatest_length: old.greatest_length,
        price: old.price,
        ..two::Fabric::default()
    }
}

fn marker(job: &one::Job, old: &one::Marker) -> Result<two::Marker, String> {
    let placements = placements(job, old.placements.iter())?;
    Ok(two::Marker { placements, length: old.length, sheets: Vec::new(), search_seconds: old.search_seconds })
}

fn placements<'a>(
    job: &one::Job,
    old: impl Iterator<Item = &'a one::Placement>,
) -> Result<Vec<two::Placement>, String> {
    old.filter_map(|old| placement(job, old).transpose()).collect()
}

/// `None` if its bundle is a garment of an earlier size, as a pin's could be after the order had changed.
fn placement(job: &one::Job, old: &one::Placement) -> Result<Option<two::Placement>, String> {
    let one::PieceCopy { piece: index, mirrored, bundle } = old.copy;
    let piece = job.pieces.get(index).ok_or("a marker or a pin holds no piece of the job")?;
    if bundle == u32::MAX {
        return Err("a marker or a pin names a garment that is not ordered".to_owned());
    }
    let earlier_lines = job.order.lines.iter().take_while(|line| !covers(line, piece));
    let first_bundle = earlier_lines.fold(0, |sum: u32, line| sum.saturating_add(line.garments));
    Ok(bundle.checked_sub(first_bundle).map(|garment| two::Placement {
        copy: two::PieceCopy { piece: two::PieceId(index as u32), mirrored, garment },
        pose: old.pose.clone(),
    }))
}

fn covers(line: &one::OrderLine, piece: &one::Piece) -> bool {
    line.file == piece.file && line.size == piece.size
}

fn marks(old: one::Marks) -> two::Marks {
    let one::Marks { grain, fold, notches, drill_holes, inner_lines, sew_lines, cut_outs } = old;
    let slit = |one::Notch { at, depth, direction_deg }| two::Notch {
        at,
        kind: two::NotchKind::Slit,
        depth,
        width: None,
        direction_deg,
    };
    let notches = notches.into_iter().map(slit).collect();
    let drill_holes = drill_holes.into_iter().map(|at| two::DrillHole { at, diameter: None }).collect();
    two::Marks { grain, fold, notches, drill_holes, inner_lines, sew_lines, cut_outs, open_cuts: Vec::new() }
}
