//! Reads a project as the grids of a cut plan, and turns a row of those back into a lay's ratio.

use super::{
    Backing, Colourway, CutPlan, Fabric, Lay, Order, OrderLine, PlannedLay, Project, Quantity, Ratio, StyleId, distinct,
};

/// The sizes in which one fabric is planned.
#[derive(Clone, Debug)]
pub(crate) struct Columns {
    pub lines: Vec<OrderLine>,
    /// The styles whose pieces with no size are cut once for each garment.
    accompanied: Vec<StyleId>,
}

impl Columns {
    /// What a marker with so many garments in each column holds.
    pub fn garments_of(&self, ratio: &[u32]) -> Order {
        let own = self.lines.iter().zip(ratio).map(|(line, &garments)| OrderLine { garments, ..line.clone() });
        let mut order = Order { lines: own.collect() };
        for &style in &self.accompanied {
            order.set(OrderLine { style, size: None, garments: order.sized_garments(style) });
        }
        order
    }

    /// The lay of a row of the plan, which is not locked.
    pub fn ratio_of(&self, plan: &CutPlan, lay: &PlannedLay) -> Ratio {
        let garments = self.garments_of(&lay.ratio);
        let mut ratio = Ratio { garments, plies: 0, colours: Vec::new(), is_locked: false };
        for (colour, &plies) in plan.colours.iter().zip(&lay.plies) {
            ratio.set_plies_in(colour, plies);
        }
        ratio
    }

    pub fn counts_in(&self, order: &Order) -> Vec<u32> {
        self.lines.iter().map(|line| order.garments_like(line)).collect()
    }
}

impl Project {
    /// The order's lines that stand for garments. A graded style's pieces with no size are part of its garments.
    pub fn garment_lines(&self) -> Vec<OrderLine> {
        let lines = self.current_order().lines;
        let is_graded = |style| lines.iter().any(|line| line.style == style && line.size.is_some());
        lines.iter().filter(|line| line.size.is_some() || !is_graded(line.style)).cloned().collect()
    }

    /// The named colours, and then what is left of the order if anything is, or if no colour is named.
    pub fn order_by_colour(&self) -> Vec<Colourway> {
        let mut rest = self.order.clone();
        for line in &mut rest.lines {
            line.garments = line.garments.saturating_sub(self.coloured_garments(line));
        }
        let has_rest = self.colours.is_empty() || self.garment_lines().iter().any(|line| rest.garments_like(line) > 0);
        self.colours
            .iter()
            .cloned()
            .chain(has_rest.then_some(Colourway { name: String::new(), garments: rest }))
            .collect()
    }

    /// How many of this size are ordered in named colours.
    pub fn coloured_garments(&self, line: &OrderLine) -> u32 {
        self.colours.iter().fold(0, |sum, colour| sum.saturating_add(colour.garments.garments_like(line)))
    }

    /// With its style's name, where the project has several.
    pub fn size_title(&self, line: &OrderLine) -> String {
        let style = self.styles.iter().find(|style| style.id == line.style).filter(|_| self.styles.len() > 1);
        let has_namesake = |name: &str| self.styles.iter().filter(|style| style.name == name).count() > 1;
        let style = style.map(|style| if has_namesake(&style.name) { &style.file } else { &style.name });
        match (style, &line.size) {
            (Some(style), Some(size)) => format!("{style} {size}"),
            (Some(only), None) | (None, Some(only)) => only.clone(),
            (None, None) => "One size".to_owned(),
        }
    }

    /// The sizes that take something from the fabric, and are ordered or lie on one of its lays.
    pub fn columns_of(&self, fabric: &Fabric) -> Columns {
        let is_cut = |line: &OrderLine| {
            let mut cuts = self.pieces().filter(|piece| line.covers(piece)).flat_map(|piece| &piece.cuts);
            cuts.any(|cut| fabric.material.serves_for(&cut.material) && cut.quantity != Quantity::plain(0))
        };
        let is_wanted = |line: &OrderLine| {
            let mut ratios = self.lays_of(&fabric.material).filter_map(|lay| lay.ratio.as_ref());
            line.garments > 0 || ratios.any(|ratio| ratio.garments.garments_like(line) > 0)
        };
        let (mut columns, order) = (Columns { lines: Vec::new(), accompanied: Vec::new() }, self.current_order());
        for style in &self.styles {
            let wanted = || order.lines.iter().filter(|line| line.style == style.id && is_wanted(line));
            let (sized, loose) = (|| wanted().filter(|it| it.size.is_some()), wanted().find(|it| it.size.is_none()));
            let loose = loose.filter(|line| is_cut(line));
            if sized().any(is_cut) {
                columns.lines.extend(sized().filter(|line| loose.is_some() || is_cut(line)).cloned());
                columns.accompanied.extend(loose.map(|line| line.style));
            } else {
                columns.lines.extend(loose.cloned());
            }
        }
        columns
    }

    /// The fabrics that have lays, and something to cut.
    pub fn fabrics_to_plan(&self) -> Vec<&Fabric> {
        let has_work = |fabric: &&Fabric| {
            self.lays_of(&fabric.material).next().is_some() && !self.columns_of(fabric).lines.is_empty()
        };
        self.fabrics.iter().filter(has_work).collect()
    }

    /// The fabric's order and these of its lays, each with what its length rests on.
    pub fn cut_plan<'a>(&self, fabric: &Fabric, lays: impl IntoIterator<Item = (&'a Lay, Backing)>) -> CutPlan {
        let (columns, lays) = (self.columns_of(fabric), Vec::from_iter(lays));
        let is_one_colour = fabric.limits.is_one_colour;
        let whole = || vec![Colourway { name: String::new(), garments: self.order.clone() }];
        let order = if is_one_colour { whole() } else { self.order_by_colour() };
        // A lay may have plies of a colour that is no longer ordered.
        let named = lays.iter().flat_map(|(lay, _)| &lay.ratio).flat_map(|ratio| &ratio.colours);
        let has_plain = lays.iter().any(|(lay, _)| lay.ratio.as_ref().is_none_or(|ratio| ratio.plies_in("") > 0));
        let spread = named.map(|named| named.colour.as_str()).chain(has_plain.then_some("")).filter(|_| !is_one_colour);
        let colours = distinct(order.iter().map(|colour| colour.name.as_str()).chain(spread));

        let planned = |(lay, backing): &(&Lay, Backing)| {
            let garments = self.garments_on(lay);
            let ratio = columns.counts_in(&garments);
            let plies_in = |colour: &&str| match &lay.ratio {
                Some(ratio) if !is_one_colour => ratio.plies_in(colour),
                _ => lay.plies() * u32::from(colour.is_empty()),
            };
            let is_whole = columns.garments_of(&ratio).lines.iter().all(|it| garments.garments_like(it) == it.garments);
            let unmatched = || Backing::Lacking("does not hold the pieces with no size once for each garment".into());
            PlannedLay {
                number: lay.id.0,
                plies: colours.iter().map(plies_in).collect(),
                length_mm: if let Backing::Marker(job, marker) = backing {
                    marker.roll_length(job) * self.unit.in_mm()
                } else {
                    0.0
                },
                backing: if is_whole { backing.clone() } else { unmatched() },
                ratio,
            }
        };
        let mut ordered: Vec<Vec<u32>> = order.iter().map(|colour| columns.counts_in(&colour.garments)).collect();
        ordered.resize(colours.len(), vec![0; columns.lines.len()]);
        CutPlan {
            fabric: fabric.title().map(str::to_owned),
            sizes: columns.lines.iter().map(|line| self.size_title(line)).collect(),
            lays: lays.iter().map(planned).collect(),
            colours: colours.into_iter().map(str::to_owned).collect(),
            ordered,
            limits: fabric.limits.clone(),
            spreading: fabric.spreading,
            price: fabric.price,
        }
    }
}
