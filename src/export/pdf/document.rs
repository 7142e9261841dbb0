//! The objects of a PDF file: its pages, and the marker's picture that they share.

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
    page_tree: Ref,
    /// The fonts and pictures, which every page shares.
    resources: Ref,
    fonts: Ref,
    pages: Vec<Ref>,
    pictures: Vec<(String, Ref)>,
}

impl Document {
    pub fn new(title: &str) -> Self {
        let (mut pdf, mut next_id) = (Pdf::new(), Ref::new(1));
        let [catalog, info, page_tree, resources, fonts] = [(); 5].map(|()| next_id.bump());
        // Asks the print dialog not to fit the pages to the paper.
        pdf.catalog(catalog).pages(page_tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
        pdf.document_info(info).title(TextStr(title)).creator(TextStr("Incertum"));
        Self {
            text: Typesetter::default(),
            pdf,
            next_id,
            page_tree,
            resources,
            fonts,
            pages: Vec::new(),
            pictures: Vec::new(),
        }
    }

    /// The marker with cut lines `pen` thick. For cutting it has its header; for looking at, tinted pieces.
    pub fn add_marker(&mut self, drawing: &Drawing, pen: f64, for_cutting: bool) -> Picture {
        let mut canvas = Canvas::new();
        if !for_cutting {
            drawing.pieces.iter().for_each(|piece| canvas.tint(&piece.lines(Layer::Cut)));
        }
        let is_shown =
            |layer: &Layer| for_cutting || !matches!(layer, Layer::Header | Layer::SewLines | Layer::InnerLines);
        for layer in Layer::ALL.into_iter().filter(is_shown) {
            let Style { colour, weight, dashed, .. } = layer.style();
            canvas.set_pen(colour, pen * weight, dashed.then_some(10.0 * pen));
            drawing.all_lines(layer).for_each(|line| canvas.stroke(&line));
        }
        let labels =
            drawing.pieces.iter().map(|piece| &piece.label).chain(drawing.header_labels.iter().filter(|_| for_cutting));
        labels.for_each(|label| self.text.label(&mut canvas, label));

        let (id, name) = (self.next_id.bump(), format!("Marker{}", self.pictures.len()));
        let [left, right, top] = [-drawing.leader, drawing.length + 5.0, drawing.width + 5.0].map(|mm| mm as f32);
        let stream = canvas.content.finish();
        let mut form = self.pdf.form_xobject(id, &stream);
        form.bbox(Rect::new(left - 5.0, -5.0, right, top)).resources().pair(Name(b"Font"), self.fonts);
        self.pictures.push((name.clone(), id));
        Picture { name }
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

    pub fn finish(mut self) -> Vec<u8> {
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
        self.pdf.finish()
    }
}
