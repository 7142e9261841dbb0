//! A pattern, its fabrics, an order and lays, and what can be read off them.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use super::{
    Colourway, Error, ErrorKind, Fabric, FabricId, Job, Lay, LayId, Material, Order, OrderLine, Piece, PieceId,
    Question, Style, StyleId, Unit, Warning, WarningKind, distinct, same_word,
};

/// It is changed only by [`Project::apply`]. Clones share their styles and markers, so each undo step is one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Project {
    /// The unit of every length in it.
    pub unit: Unit,
    pub styles: Vec<Arc<Style>>,
    /// One for each material.
    pub fabrics: Vec<Fabric>,
    /// A line for each size of each style, and for each size that an earlier reading of a style had.
    pub order: Order,
    /// The parts of the order that have a colour, each with a name of its own.
    pub colours: Vec<Colourway>,
    pub lays: Vec<Lay>,
}

/// A size of which a fabric's lays cut more or fewer garments than its tolerance allows.
struct Miscount {
    ordered: OrderLine,
    cut: u64,
}

impl Project {
    pub fn name(&self) -> String {
        joined_names(self.styles.iter().map(Arc::as_ref))
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.styles.iter().flat_map(|style| &style.pieces)
    }

    pub fn piece(&self, id: PieceId) -> Option<&Piece> {
        self.pieces().find(|piece| piece.id == id)
    }

    pub fn fabric(&self, id: FabricId) -> Option<&Fabric> {
        self.fabrics.iter().find(|fabric| fabric.id == id)
    }

    pub fn fabric_for(&self, material: &Material) -> Option<&Fabric> {
        self.fabrics.iter().find(|fabric| fabric.material == *material)
    }

    pub fn lay(&self, id: LayId) -> Option<&Lay> {
        self.lays.iter().find(|lay| lay.id == id)
    }

    pub fn fabric_of(&self, lay: &Lay) -> &Fabric {
        self.fabric(lay.fabric).expect("a fabric stays for as long as it has a lay")
    }

    pub fn lays_of(&self, material: &Material) -> impl Iterator<Item = &Lay> {
        let fabric = self.fabric_for(material).map(|fabric| fabric.id);
        self.lays.iter().filter(move |lay| Some(lay.fabric) == fabric)
    }

    /// Whether every material would still have a lay without this one.
    pub fn can_spare(&self, id: LayId) -> bool {
        let Some(material) = self.lay(id).map(|lay| &self.fabric_of(lay).material) else { return false };
        let has_other = |material: &Material| self.lays_of(material).any(|other| other.id != id);
        // Removing a lay for all materials gives each of them its own.
        *material == Material::All
            || has_other(material)
            || has_other(&Material::All)
            || !self.materials().contains(material)
    }

    /// The materials that the pieces are cut from, each once.
    pub fn materials(&self) -> Vec<Material> {
        let mut seen = HashSet::new();
        self.styles
            .iter()
            .flat_map(|style| style.materials())
            .filter(|material| seen.insert(material.clone()))
            .collect()
    }

    /// The material that the user means by this word: its name or its fabric's in any letter case, "all" or "none".
    pub fn material_called(&self, wanted: &str) -> Result<Material, Error> {
        let mut known = self.materials();
        known.push(Material::All);
        // A material that is itself called "all" or "none" comes before those words' own meanings.
        known.sort_by_key(|material| material.name().is_none());
        let exact = known.iter().find(|material| material.name() == Some(wanted));
        if let Some(material) = exact.or(known.iter().find(|material| same_word(material.word(), wanted))) {
            return Ok(material.clone());
        }
        if let Some(named) = self.fabrics.iter().find(|it| it.name.as_ref().is_some_and(|name| same_word(name, wanted)))
        {
            return Ok(named.material.clone());
        }
        let remedy = match known.iter().any(|material| material.name().is_some()) {
            true => format!("Choose among {}", distinct(known.iter().map(Material::word)).join(", ")),
            false => "These pieces name no material, so choose none".to_owned(),
        };
        Err(self.blamed_for(ErrorKind::BadValue.error(format!("there is no material {wanted:?}"), remedy)))
    }

    /// Names the files of all styles on the error.
    pub fn blamed_for(&self, error: Error) -> Error {
        error.in_file(self.styles.iter().map(|style| style.file.as_str()).collect::<Vec<_>>().join(", "))
    }

    /// The order's lines for the sizes that the pattern has now.
    pub fn current_order(&self) -> Order {
        let sizes: HashSet<_> = self.pieces().map(|piece| (piece.style, &piece.size)).collect();
        let lines = self.order.lines.iter().filter(|line| sizes.contains(&(line.style, &line.size)));
        Order { lines: lines.cloned().collect() }
    }

    /// The garments on the lay's marker, with a line for each size that the pattern has now.
    pub fn garments_on(&self, lay: &Lay) -> Order {
        let mut order = self.current_order();
        if let Some(ratio) = &lay.ratio {
            for line in &mut order.lines {
                line.garments = ratio.garments.garments_like(line);
            }
        }
        order
    }

    /// A warning for each material whose lays cut more or fewer garments than are ordered, or more sheets than
    /// there are.
    pub fn miscount_warnings(&self) -> Vec<Warning> {
        self.fabrics.iter().filter_map(|fabric| self.miscount_warning(fabric.id)).collect()
    }

    /// It takes an id, since a job's copy of the fabric counts its stock in stacks.
    pub fn miscount_warning(&self, fabric: FabricId) -> Option<Warning> {
        let fabric = self.fabric(fabric)?;
        if let Some(about_stock) = self.overdrawn_stock(fabric).or_else(|| self.unordered_second_ply(fabric)) {
            return Some(about_stock);
        }
        let words = |Miscount { ordered, cut }: Miscount| {
            let size = ordered.size.map_or("sets".to_owned(), |size| format!("of size {size}"));
            format!("{cut} {size} ({} ordered)", ordered.garments)
        };
        let lays = || self.lays_of(&fabric.material);
        if lays().count() < 2 && lays().all(|lay| lay.ratio.is_none()) {
            return None;
        }
        let miscounts: Vec<String> = self.miscounts(fabric).into_iter().map(words).collect();
        let of_material = fabric.title().map_or(String::new(), |name| format!(" of material {name}"));
        let text = format!("the lays{of_material} cut {}", miscounts.join(", "));
        (!miscounts.is_empty()).then(|| WarningKind::Doubtful.warning(text))
    }

    fn miscounts(&self, Fabric { material, limits, spreading, .. }: &Fabric) -> Vec<Miscount> {
        let is_cut = |line: &OrderLine| {
            let mut cuts = self.pieces().filter(|piece| line.covers(piece)).flat_map(|piece| &piece.cuts);
            cuts.any(|cut| material.serves_for(&cut.material))
        };
        let miscount = |ordered: OrderLine| {
            let on_lay = |lay: &Lay| match &lay.ratio {
                Some(ratio) => u64::from(ratio.garments.garments_like(&ordered)) * u64::from(ratio.plies),
                None => u64::from(ordered.garments),
            };
            let cut = self.lays_of(material).map(on_lay).sum();
            let (least, most) = limits.allowed(ordered.garments, *spreading);
            (!(least..=most.unwrap_or(u64::MAX)).contains(&cut) && is_cut(&ordered))
                .then_some(Miscount { ordered, cut })
        };
        self.current_order().lines.into_iter().filter_map(miscount).collect()
    }

    /// All that was assumed, repaired or left out when the files were read, of the pieces that are chosen.
    pub fn warnings_for(&self, is_chosen: impl Fn(&Piece) -> bool) -> Vec<Warning> {
        self.styles.iter().flat_map(|style| style.warnings_for(&is_chosen)).collect()
    }

    /// The open questions about all its files.
    pub fn questions(&self) -> impl Iterator<Item = (&Style, Cow<'_, Question>)> {
        self.styles.iter().flat_map(|style| style.open_questions().map(move |question| (style.as_ref(), question)))
    }

    /// The lay as the search, the verifier and the exports see it.
    pub fn job(&self, lay: &Lay) -> Job {
        let fabric = self.fabric_of(lay).as_spread(lay.plies());
        let mut order = self.garments_on(lay);
        order.lines.retain(|line| line.garments > 0);
        let ordered = self.pieces().filter(|piece| order.lines.iter().any(|line| line.covers(piece)));
        let mut pieces: Vec<Piece> = ordered.filter_map(|piece| as_cut_from(piece, &fabric.material)).collect();
        pieces.sort_by_key(|piece| piece.id);
        drop_clashing_json_ids(&mut pieces);
        let has_json_ids = pieces.iter().any(|piece| piece.json_id.is_some());

        let on_lay: HashSet<StyleId> = pieces.iter().map(|piece| piece.style).collect();
        let styles = || self.styles.iter().map(Arc::as_ref).filter(|style| on_lay.contains(&style.id));
        let is_first = self.lays_of(&fabric.material).next().is_none_or(|first| first.id == lay.id);
        let job = Job {
            name: if on_lay.is_empty() { self.name() } else { joined_names(styles()) },
            lay_number: (!is_first || lay.ratio.is_some()).then_some(lay.id),
            unit: self.unit,
            unit_assumed: styles().any(|style| style.unit_assumed),
            lost: self.styles.iter().flat_map(|style| style.lost_from(&order, &fabric.material)).collect(),
            json_ids: styles()
                .flat_map(|style| &style.pieces)
                .filter_map(|piece| piece.json_id)
                .filter(|_| has_json_ids)
                .collect(),
            questions: styles().flat_map(Style::question_warnings).collect(),
            plies: lay.plies(),
            pins: Vec::new(),
            pinned_sheets: Vec::new(),
            keeps_ratio: false,
            pieces,
            order,
            fabric,
        };
        let pins = job.ordered_among(&lay.pins);
        job.with_pins(pins, lay.marker.as_ref().map_or(&[], |marker| &marker.sheets))
    }

    /// A job with every piece, for drawing pieces as they are in the pattern, off any fabric.
    pub fn job_for_drawing(&self) -> Job {
        let mut pieces: Vec<Piece> = self.pieces().cloned().collect();
        pieces.sort_by_key(|piece| piece.id);
        Job { name: self.name(), unit: self.unit, order: self.current_order(), pieces, ..Job::default() }
    }
}

fn joined_names<'a>(styles: impl Iterator<Item = &'a Style>) -> String {
    styles.map(|style| style.name.as_str()).collect::<Vec<_>>().join(" + ")
}

/// The piece with only the cuts that a fabric of this material serves for, if it has any.
fn as_cut_from(piece: &Piece, material: &Material) -> Option<Piece> {
    let cuts: Vec<_> = piece.cuts.iter().filter(|cut| material.serves_for(&cut.material)).cloned().collect();
    (!cuts.is_empty()).then(|| Piece { cuts, corrections: Default::default(), ..piece.clone() })
}

/// Items of several JSON files may have the same id, which one result file cannot hold.
fn drop_clashing_json_ids(pieces: &mut [Piece]) {
    let mut seen = HashSet::new();
    if !pieces.iter().filter_map(|piece| piece.json_id).all(|id| seen.insert(id)) {
        for piece in pieces {
            piece.json_id = None;
        }
    }
}
