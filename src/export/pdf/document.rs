//! The objects of a PDF file: its pages, and the marker's picture that they share.

use std::hash::{DefaultHasher, Hasher};

use pdf_writer::{Content, Name, Pdf, Rect, Ref, TextStr};

use super::canvas::{Canvas, Picture};
use super::typesetter::Typesetter;
use crate::export::drawing::Drawing;
use crate::export::layers::{Layer, Style};

const POINTS_IN_A_MM: f64 = 72.0 / 25.4;
/// Before PDF 2.0 a page could be no longer than this.
const LONGEST_CLASSIC_PAGE_POINTS: f64 = 14_400.0;

pub(super) struct Document {
    pub text: Typesetter,
    pdf: Pdf,
    next_id: Ref,
    catalog: Ref,
    page_tree: Ref,
    /// The fonts and pictures, which every page shares.
    resources: Ref,
    fonts: Ref,
    pages: Vec<Ref>,
    pictures: Vec<(String, Ref)>,
    /// The optional content groups, which a reader can show and hide.
    layers: Vec<Ref>,
}

impl Document {
    pub fn new(title: &str) -> Self {
        let (mut pdf, mut next_id) = (Pdf::new(), Ref::new(1));
        let [catalog, info, page_tree, resources, fonts] = [(); 5].map(|()| next_id.bump());
        pdf.document_info(info).title(TextStr(title)).creator(TextStr("Incertum"));
        Self {
            text: Typesetter::default(),
            pdf,
            next_id,
            catalog,
            page_tree,
            resources,
            fonts,
            pages: Vec::new(),
            pictures: Vec::new(),
            layers: Vec::new(),
        }
    }

    /// The marker with cut lines `pen` thick. For cutting it has its header and layers; for looking at, tinted pieces.
    pub fn add_marker(&mut self, drawing: &Drawing, pen: f64, for_cutting: bool) -> Picture {
        let mut canvas = Canvas::new();
        if !for_cutting {
            drawing.pieces.iter().for_each(|piece| canvas.tint(&piece.lines(Layer::Cut)));
        }
        let first_layer = self.layers.len();
        let is_shown =
            |layer: &Layer| for_cutting || !matches!(layer, Layer::Header | Layer::SewLines | Layer::InnerLines);
        for layer in Layer::ALL.into_iter().filter(is_shown) {
            let (Style { title, colour, weight, dashed, .. }, lines) =
                (layer.style(), Vec::from_iter(drawing.all_lines(layer)));
            let labels = if layer == Layer::Header { &drawing.header_labels[..] } else { &[] };
            if lines.is_empty() && labels.is_empty() {
                continue;
            }
            self.in_layer(&mut canvas, for_cutting.then_some(title), |canvas, text| {
                canvas.set_pen(colour, pen * weight, dashed.then_some(10.0 * pen));
                lines.iter().for_each(|line| canvas.stroke(line));
                labels.iter().for_each(|label| text.label(canvas, label));
            });
        }
        self.in_layer(&mut canvas, for_cutting.then_some("Labels"), |canvas, text| {
            drawing.pieces.iter().for_each(|piece| text.label(canvas, &piece.label));
        });

        let (id, name) = (self.next_id.bump(), format!("Marker{}", self.pictures.len()));
        let [left, right, top] = [-drawing.leader, drawing.length + 5.0, drawing.width + 5.0].map(|mm| mm as f32);
        let stream = canvas.content.finish();
        let mut form = self.pdf.form_xobject(id, &stream);
        let mut resources = form.bbox(Rect::new(left - 5.0, -5.0, right, top)).resources();
        let mut properties = resources.pair(Name(b"Font"), self.fonts).insert(Name(b"Properties")).dict();
        for &layer in &self.layers[first_layer..] {
            properties.pair(Name(layer_name(layer).as_bytes()), layer);
        }
        self.pictures.push((name.clone(), id));
        Picture { name }
    }

    /// With no title, what is drawn is in no layer.
    fn in_layer(&mut self, canvas: &mut Canvas, title: Option<&str>, draw: impl FnOnce(&mut Canvas, &mut Typesetter)) {
        let Some(title) = title else { return draw(canvas, &mut self.text) };
        let layer = self.next_id.bump();
        self.pdf.indirect(layer).dict().pair(Name(b"Type"), Name(b"OCG")).pair(Name(b"Name"), TextStr(title));
        self.layers.push(layer);
        canvas
            .content
            .begin_marked_content_with_properties(Name(b"OC"))
            .properties_named(Name(layer_name(layer).as_bytes()));
        draw(canvas, &mut self.text);
        canvas.content.end_marked_content();
    }

    pub fn add_page(&mut self, size_mm: (f64, f64), canvas: Canvas) {
        let (page, contents) = (self.next_id.bump(), self.next_id.bump());
        let (across, up) = (size_mm.0 * POINTS_IN_A_MM, size_mm.1 * POINTS_IN_A_MM);
        // The other way to a long page, UserUnit, is ignored by many readers, which then print too small in silence.
        if across.max(up) > LONGEST_CLASSIC_PAGE_POINTS {
            self.pdf.set_version(2, 0);
        }
        let mut in_millimetres = Content::new();
        in_millimetres.transform([POINTS_IN_A_MM, 0.0, 0.0, POINTS_IN_A_MM, 0.0, 0.0].map(|value| value as f32));
        self.pdf.stream(contents, &[&in_millimetres.finish()[..], b"\n", &canvas.content.finish()].concat());
        let paper = Rect::new(0.0, 0.0, across as f32, up as f32);
        self.pdf
            .page(page)
            .parent(self.page_tree)
            .media_box(paper)
            .contents(contents)
            .pair(Name(b"Resources"), self.resources);
        self.pages.push(page);
    }

    fn write_catalog(&mut self) {
        let mut catalog = self.pdf.catalog(self.catalog);
        // Asks the print dialog not to fit the pages to the paper.
        catalog.pages(self.page_tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
        if !self.layers.is_empty() {
            let mut properties = catalog.insert(Name(b"OCProperties")).dict();
            properties.insert(Name(b"OCGs")).array().items(self.layers.iter().copied());
            properties.insert(Name(b"D")).dict().insert(Name(b"Order")).array().items(self.layers.iter().copied());
        }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.write_catalog();
        self.pdf.pages(self.page_tree).count(self.pages.len() as i32).kids(self.pages);
        self.text.write_fonts(&mut self.pdf, self.fonts, &mut self.next_id);
        let pictures = self.pictures.iter().map(|(name, id)| (Name(name.as_bytes()), *id));
        self.pdf
            .indirect(self.resources)
            .dict()
            .pair(Name(b"Font"), self.fonts)
            .insert(Name(b"XObject"))
            .dict()
            .pairs(pictures);
        // PDF 2.0 requires an id of 16 bytes. It follows from the contents, so that a file repeats exactly.
        let mut hasher = DefaultHasher::new();
        hasher.write(self.pdf.as_bytes());
        let id = [hasher.finish(), self.pdf.len() as u64].map(u64::to_be_bytes).concat();
        self.pdf.set_file_id((id.clone(), id));
        self.pdf.finish()
    }
}

fn layer_name(layer: Ref) -> String {
    format!("Layer{}", layer.get())
}
