//! What a plotter or a cutter would draw: HP-GL and Gerber/ISO cutter files.

pub(super) mod cutter;
pub(super) mod hpgl;
mod loops;
mod marks;
mod names;
mod outlines;
mod read;
mod sorting;
mod trace;

pub(super) use read::framed_marker;
