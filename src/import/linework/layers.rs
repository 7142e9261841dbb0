//! The layers that a drawing offers, and the user's choice among them.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::sketch::{Note, Sketch};
use crate::import::Layer;
use crate::import::loaded::skip;
use crate::model::{Control, Error, ErrorKind, WarningKind, message};

/// Stands between the names of a layer and its sublayer.
pub(in crate::import) const SUBLAYER: &str = " > ";

/// A sublayer is named by its whole path, or by any layer on that.
fn is_named(layer: &str, name: &str) -> bool {
    let fenced = |name: &str| format!("{SUBLAYER}{}{SUBLAYER}", name.trim().to_lowercase());
    fenced(layer).contains(&fenced(name))
}

impl Sketch {
    /// Keeps what lies on the wanted layers; if none is named, on all that are not `hidden`.
    pub fn choose_layers(&mut self, wanted: &[String], hidden: impl Fn(&str) -> bool) -> Result<Vec<Layer>, Error> {
        let is_chosen = |layer: &str| {
            if wanted.is_empty() { !hidden(layer) } else { wanted.iter().any(|name| is_named(layer, name)) }
        };
        let mut layers: Vec<Layer> = Vec::new();
        let mut index_of: HashMap<Rc<str>, usize> = HashMap::new();
        for name in self.strokes.iter().map(|stroke| &stroke.origin.layer) {
            let index = *index_of.entry(name.clone()).or_insert_with(|| {
                layers.push(Layer { name: name.to_string(), lines: 0, chosen: is_chosen(name) });
                layers.len() - 1
            });
            layers[index].lines += 1;
        }

        let listed = |layers: &mut dyn Iterator<Item = &Layer>| {
            layers.take(40).map(|layer| layer.name.as_str()).collect::<Vec<_>>().join(", ")
        };
        let absent = wanted.iter().filter(|name| !layers.iter().any(|layer| is_named(&layer.name, name)));
        self.notices
            .warnings
            .extend(absent.map(|name| WarningKind::Doubtful.warning(format!("nothing is drawn on a layer {name:?}"))));
        if !layers.is_empty() && layers.iter().all(|layer| !layer.chosen) {
            let cause =
                if wanted.is_empty() { "all its layers are hidden" } else { "nothing is drawn on the chosen layers" };
            let remedy = message!["Choose among ", listed(&mut layers.iter()), " with ", Control::Layers];
            return Err(ErrorKind::BadInput.error(cause, remedy));
        }
        if wanted.is_empty() && layers.iter().any(|layer| !layer.chosen) {
            let names = listed(&mut layers.iter().filter(|layer| !layer.chosen));
            let text =
                message![format!("these hidden layers were not read: {names}; choose them with "), Control::Layers];
            self.notices.warnings.push(WarningKind::Noted.warning(text));
        }

        let unchosen: HashSet<&str> = layers.iter().filter(|it| !it.chosen).map(|it| it.name.as_str()).collect();
        let root = |layer: &str| layer.split(SUBLAYER).next().unwrap_or_default().to_owned();
        let mut is_root_read: HashMap<String, bool> = HashMap::new();
        layers.iter().for_each(|layer| *is_root_read.entry(root(&layer.name)).or_default() |= layer.chosen);
        // A layer of text alone is read with the lines, unless it is hidden or belongs to another size.
        self.notes.retain(|Note { layer, .. }| {
            let goes_along =
                !hidden(layer) && !unchosen.contains(&**layer) && is_root_read.get(&root(layer)) != Some(&false);
            goes_along || is_chosen(layer)
        });
        for stroke in self.strokes.extract_if(.., |stroke| unchosen.contains(&*stroke.origin.layer)) {
            skip(&mut self.skipped, "line on a layer that is not chosen", Some(stroke.points));
        }
        Ok(layers)
    }
}
