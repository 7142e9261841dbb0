mod files;
mod random_edits;
