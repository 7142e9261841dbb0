//! The kept runs of format 2. Each holds only what it takes to make its lay's job again from the project's pattern.

use std::collections::HashSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::common::PieceRules;
use super::settings::Settings;
use super::stored::{Stored, stored_enum};
use super::two::{Cut, Fabric, Lay, Order, PieceId};
use crate::model::{self, Project};
use crate::project::{self, KeptRun};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Run {
    number: u32,
    kind: RunKind,
    seconds: f64,
    was_stopped: bool,
    settings: Settings,
    fabric: Fabric,
    order: Order,
    /// The pieces that had other rules or cuts than they have now.
    pieces: Vec<(PieceId, PieceRules, Vec<Cut>)>,
    lay: Lay,
}

stored_enum!(RunKind for project::RunKind { Whole, Continued, Unrefined, Partial, Replaced });

impl Run {
    /// `None` for a run of a lay that is gone.
    pub fn store(run: &KeptRun, now: &Project) -> Option<Self> {
        let then = &*run.project;
        let mut lay = then.lay(run.lay).filter(|_| run.belongs_to(now))?.clone();
        // Undo can take a piece out of the project altogether.
        let all = now.styles.iter().flat_map(|style| style.pieces.iter().chain(&style.retired));
        let known: HashSet<model::PieceId> = all.map(|piece| piece.id).collect();
        lay.pins.retain(|pin| known.contains(&pin.copy.piece));
        Arc::make_mut(lay.marker.as_mut()?).placements.retain(|placed| known.contains(&placed.copy.piece));

        let differs = |piece: &&model::Piece| {
            let present = now.piece(piece.id).filter(|present| present.outline == piece.outline);
            present.is_some_and(|present| (&present.rules, &present.cuts) != (&piece.rules, &piece.cuts))
        };
        let setup = |it: &model::Piece| (Stored::store(&it.id), Stored::store(&it.rules), Stored::store(&it.cuts));
        Some(Self {
            number: run.number as u32,
            kind: Stored::store(&run.kind),
            seconds: run.seconds,
            was_stopped: run.was_stopped,
            settings: Stored::store(&run.settings),
            fabric: Stored::store(then.fabric_of(&lay)),
            order: Stored::store(&then.order),
            pieces: then.pieces().filter(differs).map(setup).collect(),
            lay: Stored::store(&lay),
        })
    }

    pub fn load(self, now: &Project) -> Result<KeptRun, String> {
        let (mut then, mut lay) = (now.clone(), self.lay.load()?);
        let present = then.lays.iter_mut().find(|present| present.id == lay.id).ok_or("a run is of no lay")?;
        let fabric =
            then.fabrics.iter_mut().find(|fabric| fabric.id == present.fabric).ok_or("a run is of no fabric")?;
        *fabric = model::Fabric { id: fabric.id, material: fabric.material.clone(), ..self.fabric.load()? };
        lay.fabric = fabric.id;
        let id = std::mem::replace(present, lay).id;

        let order = self.order.load()?;
        for line in &mut then.order.lines {
            line.garments = order.garments_like(line);
        }
        for (id, rules, cuts) in self.pieces {
            let id = id.load()?;
            let style = then.styles.iter_mut().find(|style| style.pieces.iter().any(|piece| piece.id == id));
            let piece = style.and_then(|style| Arc::make_mut(style).pieces.iter_mut().find(|piece| piece.id == id));
            let piece = piece.ok_or("a run names no piece of the project")?;
            (piece.rules, piece.cuts) = (rules.load()?, cuts.load()?);
        }
        Ok(KeptRun {
            number: self.number as usize,
            lay: id,
            project: Arc::new(then),
            settings: self.settings.load()?,
            kind: self.kind.load()?,
            seconds: self.seconds,
            was_stopped: self.was_stopped,
        })
    }
}
