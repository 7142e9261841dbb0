//! Carries out a page's drawing instructions, and keeps the lines and letters that they leave.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use geo::AffineTransform;
use hayro_syntax::object::{Dict, Name, ObjRef, ObjectIdentifier, Stream};

use super::font::Font;
use super::layers::{self, NO_LAYER};
use super::page::{Page, Path, common};
use super::streams::Streams;
use super::tokens::{Operand, Tokens, damaged};
use super::tracing::Tracing;
use super::typing::{Cursor, Lettering, Paper, matrix};
use crate::geometry::{Bounds, point};
use crate::import::limits::{self, Budget};
use crate::import::lines;
use crate::model::{Error, ErrorKind};

const WHITE: u64 = 1;
const MOST_SAVED_STATES: usize = 10_000;

/// What lasts from page to page.
pub(super) struct Painter<'a> {
    pub streams: Streams,
    budget: &'a Budget,
    fonts: HashMap<ObjRef, Rc<Font>>,
    /// Those that are being drawn, the outermost first.
    forms: Vec<ObjectIdentifier>,
    forms_drawn: usize,
    bytes_drawn: usize,
}

#[derive(Clone)]
pub(super) struct State {
    mm_from_user: AffineTransform,
    /// The box around the true clip.
    clip: Bounds,
    line_width: f64,
    dash: f64,
    stroke_ink: u64,
    fill_ink: u64,
    lettering: Lettering,
}

/// The named things that a page or a form can use.
#[derive(Clone)]
pub(super) struct Resources<'a> {
    fonts: Dict<'a>,
    objects: Dict<'a>,
    properties: Dict<'a>,
}

impl<'a> Resources<'a> {
    pub fn of(dict: &Dict<'a>) -> Self {
        let part = |key: &str| dict.get(key).unwrap_or_default();
        Self { fonts: part("Font"), objects: part("XObject"), properties: part("Properties") }
    }
}

impl State {
    pub fn new(mm_from_user: AffineTransform, clip: Bounds) -> Self {
        Self {
            mm_from_user,
            clip,
            line_width: 1.0,
            dash: 0.0,
            stroke_ink: 0,
            fill_ink: 0,
            lettering: Lettering::default(),
        }
    }

    fn box_of(&self, [left, bottom, right, top]: [f64; 4]) -> Bounds {
        let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
        Bounds::of(corners.map(|(x, y)| self.mm_from_user.apply(point(x, y))))
    }
}

impl<'a> Painter<'a> {
    pub fn new(streams: Streams, budget: &'a Budget) -> Self {
        Self { streams, budget, fonts: HashMap::new(), forms: Vec::new(), forms_drawn: 0, bytes_drawn: 0 }
    }

    pub fn count_drawn(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes_drawn += bytes;
        if self.bytes_drawn > limits::MOST_BYTES_DRAWN {
            return Err(too_much(&format!("{} MB of instructions", limits::MOST_BYTES_DRAWN / 1_000_000)));
        }
        Ok(())
    }

    pub fn draw(
        &mut self,
        content: &[u8],
        resources: &Resources,
        mut state: State,
        outer_layer: Option<Rc<str>>,
        page: &mut Page,
    ) -> Result<(), Error> {
        let (mut tokens, mut tracing, mut cursor) = (Tokens::new(content), Tracing::default(), Cursor::default());
        let (mut saved, mut numbers, mut is_clipping) = (Vec::new(), Vec::new(), false);
        let (mut layer, mut outer_layers) = (outer_layer.unwrap_or_else(|| NO_LAYER.into()), Vec::new());
        while let Some(operator) = tokens.next_operator()? {
            let operands = tokens.operands.as_slice();
            numbers.clear();
            numbers.extend(operands.iter().filter_map(|it| if let Operand::Number(n) = it { Some(*n) } else { None }));
            if tracing.follow(operator, &numbers, &state.mm_from_user)? {
                continue;
            }
            match (operator, numbers.as_slice(), operands) {
                (b"q", ..) if saved.len() < MOST_SAVED_STATES => saved.push(state.clone()),
                (b"q", ..) => return Err(damaged("its saved states are never restored")),
                (b"Q", ..) => state = saved.pop().unwrap_or(state),
                (b"cm", &[a, b, c, d, e, f], _) => {
                    state.mm_from_user = matrix([a, b, c, d, e, f]).compose(&state.mm_from_user);
                }
                (b"m" | b"l" | b"c" | b"v" | b"y" | b"re" | b"cm", ..) => {
                    return Err(damaged(&format!("a line on page {} has too few or too many numbers", page.number)));
                }
                (b"G" | b"RG" | b"K" | b"SC" | b"SCN", ..) => state.stroke_ink = ink(operator, &numbers),
                (b"g" | b"rg" | b"k" | b"sc" | b"scn", ..) => state.fill_ink = ink(operator, &numbers),
                (b"w", &[width], _) => state.line_width = width,
                (b"d", [dashes @ .., _phase], _) => state.dash = dashes.first().copied().unwrap_or(0.0),
                (b"W" | b"W*", ..) => is_clipping = true,
                (b"S" | b"s" | b"f" | b"F" | b"f*" | b"B" | b"B*" | b"b" | b"b*" | b"n", ..) => {
                    let path = std::mem::take(&mut tracing);
                    let reach = path.parts.iter().fold(Bounds::EMPTY, |all, part| all.union(part.bounds));
                    self.paint(operator, path, &state, &layer, page)?;
                    if std::mem::take(&mut is_clipping) {
                        state.clip = common(state.clip, reach);
                    }
                }
                (b"BDC" | b"BMC", ..) => {
                    outer_layers.push(layer.clone());
                    if let [Operand::Name(_), Operand::Name(name)] = operands {
                        let group = resources.properties.get::<Dict>(name).unwrap_or_default();
                        self.count_drawn(group.data().len())?;
                        layer = layers::inner(&layer, &group);
                    }
                }
                (b"EMC", ..) => layer = outer_layers.pop().unwrap_or(layer),
                (b"Do", _, [Operand::Name(name)]) => self.draw_object(name, resources, &state, &layer, page)?,
                (b"ID", ..) => note_picture(&state, page),
                (b"Tf", &[size], [Operand::Name(name), _]) => {
                    (state.lettering.font, state.lettering.size) = (self.font(name, resources)?, size);
                }
                _ if cursor.follow(operator, &numbers, &mut state.lettering) => {
                    let length = |it: &Operand| if let Operand::Text(text) = it { text.len() } else { 0 };
                    let (before, most) = (page.letters.len(), operands.iter().map(length).sum());
                    limits::check_points(most)?;
                    let paper = Paper { page, mm_from_user: &state.mm_from_user, clip: state.clip, layer: &layer };
                    cursor.show(operands, &state.lettering, paper);
                    self.budget.draw(page.letters.len() - before)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn paint(
        &self,
        operator: &[u8],
        mut path: Tracing,
        state: &State,
        layer: &Rc<str>,
        page: &mut Page,
    ) -> Result<(), Error> {
        let is_stroked = matches!(operator[0], b'S' | b's' | b'B' | b'b');
        let ink = if is_stroked { state.stroke_ink } else { state.fill_ink };
        // A white fill only blanks out the paper behind a label.
        if operator == b"n" || !is_stroked && ink == WHITE {
            return Ok(());
        }
        if matches!(operator[0], b's' | b'b') {
            path.close();
        }
        let mm = &state.mm_from_user;
        let [pen, dash] =
            [state.line_width, state.dash].map(|it| it * (mm.a() * mm.e() - mm.b() * mm.d()).abs().sqrt());
        for part in path.parts.iter().filter(|part| part.bounds.meets(state.clip.grown(0.5))) {
            let points = part.flattened(is_stroked, self.budget)?;
            if points.len() > 1 {
                let (bounds, layer) = (lines::bounds(&points), layer.clone());
                page.paths.push(Path { points, bounds, clip: state.clip, layer, is_stroked, pen, dash, ink });
            }
        }
        Ok(())
    }

    fn font(&mut self, name: &[u8], resources: &Resources) -> Result<Rc<Font>, Error> {
        let id = resources.fonts.get_ref(name);
        if let Some(known) = id.and_then(|id| self.fonts.get(&id)) {
            return Ok(known.clone());
        }
        let dict = resources.fonts.get::<Dict>(name).unwrap_or_default();
        self.count_drawn(dict.data().len())?;
        let font = Rc::new(Font::of(&dict, &mut self.streams, self.budget)?);
        self.fonts.extend(id.map(|id| (id, font.clone())));
        Ok(font)
    }

    fn draw_object(
        &mut self,
        name: &[u8],
        resources: &Resources,
        state: &State,
        layer: &Rc<str>,
        page: &mut Page,
    ) -> Result<(), Error> {
        self.forms_drawn += 1;
        if self.forms_drawn > limits::MOST_FORMS_DRAWN {
            return Err(too_much(&format!("{} forms and pictures", limits::MOST_FORMS_DRAWN)));
        }
        let missing = || damaged(&format!("part of page {} is missing", page.number));
        let form = resources.objects.get::<Stream>(name).ok_or_else(missing)?;
        let dict = form.dict();
        self.count_drawn(dict.data().len())?;
        if dict.get::<Name>("Subtype").is_some_and(|kind| &*kind == b"Image") {
            note_picture(state, page);
            return Ok(());
        }
        if self.forms.contains(&form.obj_id()) {
            return Err(damaged(&format!("a form on page {} draws itself", page.number)));
        }
        if self.forms.len() >= limits::DEEPEST_INSERT {
            let cause = format!("its forms are nested more than {} deep", limits::DEEPEST_INSERT);
            return Err(ErrorKind::TooLarge.error(cause, "Ungroup the drawing, and export it again"));
        }
        let mut state = state.clone();
        state.mm_from_user = dict.get("Matrix").map(matrix).unwrap_or_default().compose(&state.mm_from_user);
        state.clip = dict.get("BBox").map_or(state.clip, |corners| common(state.clip, state.box_of(corners)));
        if state.clip == Bounds::EMPTY {
            return Ok(());
        }
        let (content, own) = (self.streams.bytes(&form)?, dict.get::<Dict>("Resources"));
        self.count_drawn(content.len() + own.as_ref().map_or(0, |own| own.data().len()))?;
        let resources = own.map_or_else(|| resources.clone(), |own| Resources::of(&own));
        let layer = layers::inner(layer, &dict.get("OC").unwrap_or_default());
        self.forms.push(form.obj_id());
        self.draw(&content, &resources, state, Some(layer), page)?;
        self.forms.pop();
        Ok(())
    }
}

fn too_much(what: &str) -> Error {
    ErrorKind::TooLarge.error(format!("it draws more than {what}, the most that is read"), limits::EXPORT_FEWER)
}

fn note_picture(state: &State, page: &mut Page) {
    let shown = common(state.clip, state.box_of([0.0, 0.0, 1.0, 1.0]));
    if shown != Bounds::EMPTY {
        page.pictures += 1;
        page.picture_area += shown.area();
    }
}

fn ink(operator: &[u8], parts: &[f64]) -> u64 {
    if matches!((operator, parts), (b"g", [1.0]) | (_, [1.0, 1.0, 1.0] | [0.0, 0.0, 0.0, 0.0])) {
        return WHITE;
    }
    let mut hasher = DefaultHasher::new();
    parts.iter().for_each(|part| part.to_bits().hash(&mut hasher));
    hasher.finish()
}
