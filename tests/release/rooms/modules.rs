//! Reads a crate's modules, and follows each name in them to the file that defines it.
//!
//! It knows no types, so a method call counts as nothing; the type that has the method is named somewhere.

use std::collections::{BTreeMap, BTreeSet};

use super::circles::Dependencies;
use super::tokens::{is_name, item_length, tokens, without_tests};

/// The text of each file, by its path below `src/`.
pub type Sources = BTreeMap<String, String>;

/// The names between the `::`. A module's own path starts below the crate's root.
type Path<'a> = Vec<&'a str>;

/// What one module's code defines and names.
#[derive(Default)]
struct Module<'a> {
    file: &'a str,
    items: BTreeSet<&'a str>,
    /// Each name that a `use` brings in, or `*`, with the path that it stands for.
    imports: Vec<(&'a str, Path<'a>)>,
    /// The paths in its code and in each `use` that is no re-export.
    used: Vec<Path<'a>>,
    /// Each with its tokens, if it is written in place.
    children: Vec<(&'a str, Option<Vec<&'a str>>)>,
}

enum Target<'a> {
    Module(Path<'a>),
    Item { file: &'a str, name: &'a str },
}

/// The modules that are built without `cfg(test)`.
pub struct Tree<'a>(BTreeMap<Path<'a>, Module<'a>>);

/// Every path in a file, those in its re-exports and tests included.
pub fn paths_in(text: &str) -> Vec<Path<'_>> {
    let (mut paths, mut unread) = (Vec::new(), vec![tokens(text)]);
    while let Some(tokens) = unread.pop() {
        let module = Module::read("", &tokens);
        paths.extend(module.used.into_iter().chain(module.imports.into_iter().map(|(_, path)| path)));
        unread.extend(module.children.into_iter().filter_map(|(_, body)| body));
    }
    paths.sort();
    paths.dedup();
    paths
}

impl<'a> Module<'a> {
    fn read(file: &'a str, tokens: &[&'a str]) -> Self {
        let mut module = Self { file, ..Self::default() };
        let (mut index, mut depth) = (0, 0);
        while index < tokens.len() {
            let (before, rest) = tokens.split_at(index);
            index += 1;
            match *rest {
                ["{", ..] => depth += 1,
                ["}", ..] => depth -= 1,
                ["mod", name, ";", ..] => {
                    module.children.push((name, None));
                    index += 1;
                }
                ["mod", name, "{", ..] => {
                    let length = item_length(rest);
                    module.children.push((name, Some(rest[3..length - 1].to_vec())));
                    index += length - 1;
                }
                ["use", next, ..] if next != "<" => {
                    let end = rest.iter().position(|&token| token == ";").unwrap();
                    let imports = read_use(&rest[1..end]);
                    // Only a visibility, such as `pub(crate)`, puts a bracket before `use`.
                    if !matches!(before, [.., "pub" | ")"]) {
                        module.used.extend(imports.iter().map(|(_, path)| path.clone()));
                    }
                    module.imports.extend(imports);
                    index += end;
                }
                ["fn" | "struct" | "enum" | "trait" | "type" | "const" | "static", name, ..]
                | ["macro_rules", "!", name, ..]
                    if is_name(name) && name != "fn" =>
                {
                    if depth == 0 {
                        module.items.insert(name);
                    }
                    index += 1;
                }
                [name, ..] if is_name(name) => {
                    let more = rest[1..].chunks(2).take_while(|pair| matches!(pair, ["::", next] if is_name(next)));
                    let path: Path = [name].into_iter().chain(more.map(|pair| pair[1])).collect();
                    index += 2 * (path.len() - 1);
                    let is_member = matches!(before, [.., "." | "::"]) && !matches!(before, [.., ".", "."]);
                    if !is_member && rest.get(1) != Some(&":") {
                        module.used.push(path);
                    }
                }
                _ => {}
            }
        }
        module
    }
}

/// The names that the tokens between `use` and `;` bring in, each with its path.
fn read_use<'a>(tokens: &[&'a str]) -> Vec<(&'a str, Path<'a>)> {
    let (mut imports, mut path, mut name) = (Vec::new(), Path::new(), None);
    // The length of the path before each brace that is open.
    let mut prefixes = Vec::new();
    let mut tokens = tokens.iter().copied().chain([","]);
    while let Some(token) = tokens.next() {
        match token {
            "::" => name = None,
            "{" => prefixes.push(path.len()),
            "," | "}" => {
                imports.extend(name.take().map(|name| (name, path.clone())));
                path.truncate(prefixes.last().copied().unwrap_or(0));
                if token == "}" {
                    prefixes.pop();
                }
            }
            "as" => name = tokens.next(),
            "*" => name = Some(token),
            "self" if !path.is_empty() => name = path.last().copied(),
            _ => {
                path.push(token);
                name = Some(token);
            }
        }
    }
    imports
}

impl<'a> Tree<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        let read_file = |path: &Path| {
            let stem = if path.is_empty() { "lib".to_owned() } else { path.join("/") };
            let found = [".rs", "/mod.rs"].iter().find_map(|end| sources.get_key_value(&format!("{stem}{end}")));
            let (file, text) = found.unwrap_or_else(|| panic!("the module {stem} has no file"));
            Module::read(file, &without_tests(&tokens(text)))
        };
        let (mut modules, mut waiting) = (BTreeMap::new(), vec![(Path::new(), read_file(&Path::new()))]);
        while let Some((path, module)) = waiting.pop() {
            for (name, body) in &module.children {
                let path = [&path[..], &[name]].concat();
                let child = body.as_ref().map_or_else(|| read_file(&path), |body| Module::read(module.file, body));
                waiting.push((path, child));
            }
            modules.insert(path, module);
        }
        Self(modules)
    }

    pub fn dependencies(&self) -> Dependencies<'a> {
        let mut dependencies = Dependencies::new();
        for (within, module) in &self.0 {
            for path in &module.used {
                if let Some(Target::Item { file, name }) = self.resolve(within, path, false, &mut Vec::new())
                    && file != module.file
                {
                    dependencies.entry((module.file, file)).or_default().insert(name);
                }
            }
        }
        dependencies
    }

    /// `None` for what the crate does not define. A function may share its module's name: `wants_module` picks one.
    /// `open` holds the look-ups that are under way, since globs may lead back to them.
    fn resolve(
        &self,
        within: &Path<'a>,
        path: &[&'a str],
        wants_module: bool,
        open: &mut Vec<(Path<'a>, &'a str, bool)>,
    ) -> Option<Target<'a>> {
        let [name, rest @ ..] = path else { return Some(Target::Module(within.clone())) };
        let found = match *name {
            "crate" => Target::Module(Path::new()),
            "self" => Target::Module(within.clone()),
            "super" => Target::Module(within.split_last()?.1.to_vec()),
            _ => {
                let wants_module = wants_module || !rest.is_empty();
                if open.contains(&(within.clone(), name, wants_module)) {
                    return None;
                }
                open.push((within.clone(), name, wants_module));
                let found = self.look_up(within, name, wants_module, open);
                open.pop();
                found?
            }
        };
        match found {
            Target::Module(module) => self.resolve(&module, rest, wants_module, open),
            Target::Item { .. } => Some(found),
        }
    }

    fn look_up(
        &self,
        within: &Path<'a>,
        name: &'a str,
        wants_module: bool,
        open: &mut Vec<(Path<'a>, &'a str, bool)>,
    ) -> Option<Target<'a>> {
        let module = &self.0[within];
        let child = Some([&within[..], &[name]].concat()).filter(|child| self.0.contains_key(child));
        if wants_module && child.is_some() {
            return child.map(Target::Module);
        }
        if module.items.contains(name) {
            return Some(Target::Item { file: module.file, name });
        }
        if let Some((_, path)) = module.imports.iter().find(|(imported, _)| *imported == name) {
            return self.resolve(within, path, wants_module, open);
        }
        let mut globs = module.imports.iter().filter(|(imported, _)| *imported == "*");
        child.map(Target::Module).or_else(|| {
            globs.find_map(|(_, path)| self.resolve(within, &[&path[..], &[name]].concat(), wants_module, open))
        })
    }
}
