use crate::geometry::{Bounds, Point, point, ring_edges};

const TALLEST_MM: f64 = 18.0;
/// Rows of the piece that are tried as the label's middle.
const ROWS: usize = 16;

/// One line of text that lies wholly inside its piece. It is never mirrored or upside down.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub text: String,
    pub centre: Point,
    /// The font's size.
    pub height: f64,
    /// Reads from bottom to top instead of from left to right.
    pub upright: bool,
}

impl Label {
    /// The point so many ems along the text and above its baseline, from the baseline's middle.
    pub fn place(&self, along: f64, above: f64) -> Point {
        let from_centre = point(along, above - 0.35) * self.height;
        self.centre + if self.upright { point(-from_centre.y, from_centre.x) } else { from_centre }
    }

    /// The largest label that fits, near the piece's middle and off its grain line if there is room.
    pub fn fitted(text: String, outline: &[Point], holes: &[Vec<Point>], grain: Option<[Point; 2]>) -> Self {
        Self::fitted_up_to(TALLEST_MM, text, outline, holes, grain)
    }

    pub fn fitted_up_to(
        tallest: f64,
        text: String,
        outline: &[Point],
        holes: &[Vec<Point>],
        grain: Option<[Point; 2]>,
    ) -> Self {
        let ems = width_in_ems(&text);
        let rings = || std::iter::once(outline).chain(holes.iter().map(Vec::as_slice));
        let [level, upright] = [false, true].map(|upright| {
            let view = |at: Point| if upright { point(at.y, at.x) } else { at };
            let edges: Vec<_> = rings().flat_map(ring_edges).map(|(a, b)| (view(a), view(b))).collect();
            let spot = best_spot(&edges, ems, tallest, grain.map(|ends| Bounds::of(ends.map(view))));
            Spot { centre: view(spot.centre), ..spot }
        });
        let is_upright = upright.merit > 1.3 * level.merit;
        let spot = if is_upright { upright } else { level };
        Self { text, centre: spot.centre, height: spot.height, upright: is_upright }
    }
}

/// Generous, since the reader's font is unknown.
pub(super) fn width_in_ems(text: &str) -> f64 {
    text.chars().map(|c| if c < '\u{2e80}' { 0.7 } else { 1.05 }).sum::<f64>() + 1.0
}

#[derive(Clone, Copy)]
struct Spot {
    centre: Point,
    height: f64,
    merit: f64,
}

fn best_spot(edges: &[(Point, Point)], ems: f64, tallest: f64, grain: Option<Bounds>) -> Spot {
    let bounds = Bounds::of(edges.iter().map(|edge| edge.0));
    let size = bounds.size();
    let mut height = tallest.min(size.y * 0.6).min(size.x / ems);
    let mut best = Spot { centre: bounds.centre(), height: height / 8.0, merit: 0.0 };
    // The label only gets lower, so each row looks at fewer edges each time.
    let mut rows: Vec<_> = (1..ROWS).map(|row| (row as f64 / ROWS as f64, None::<Vec<_>>)).collect();
    for _ in 0..8 {
        for (share, in_band) in &mut rows {
            let (share, reach) = (*share, height * 0.65);
            let y = bounds.min.y + size.y * share;
            let is_in_band = |(a, b): &(Point, Point)| a.y.min(b.y) <= y + reach && a.y.max(b.y) >= y - reach;
            let narrowed = in_band.as_deref().unwrap_or(edges).iter().copied().filter(is_in_band).collect();
            let Some((left, right)) = widest_room(in_band.insert(narrowed), y, reach) else { continue };
            let centre = point((left + right) / 2.0, y);
            let half = point(height * ems / 2.0, height * 0.6);
            let on_grain = grain.is_some_and(|grain| grain.meets(Bounds { min: centre - half, max: centre + half }));
            let merit = height * (1.0 - 0.5 * (share - 0.5).abs()) * if on_grain { 0.4 } else { 1.0 };
            if right - left >= height * ems * 0.999 && merit > best.merit {
                best = Spot { centre, height, merit };
            }
        }
        height *= 0.75;
        if height < best.merit {
            break;
        }
    }
    best
}

/// The longest stretch of x over which the band `y - reach..y + reach` lies inside, given the edges that meet it.
fn widest_room(edges: &[(Point, Point)], y: f64, reach: f64) -> Option<(f64, f64)> {
    // Each edge in the band blocks a stretch, and flips inside and outside if it crosses the middle.
    let mut blocks: Vec<(f64, f64, bool)> = edges
        .iter()
        .map(|&(a, b)| {
            let x_in_band = |end: Point| match end.y.clamp(y - reach, y + reach) - end.y {
                0.0 => end.x,
                rise => end.x + rise * (b.x - a.x) / (b.y - a.y),
            };
            (x_in_band(a).min(x_in_band(b)), x_in_band(a).max(x_in_band(b)), (a.y > y) != (b.y > y))
        })
        .collect();
    blocks.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut inside, mut free_from, mut widest) = (false, f64::NEG_INFINITY, None::<(f64, f64)>);
    for (start, end, crosses) in blocks {
        if inside && start - free_from > widest.map_or(0.0, |(left, right)| right - left) {
            widest = Some((free_from, start));
        }
        inside ^= crosses;
        free_from = free_from.max(end);
    }
    widest
}
