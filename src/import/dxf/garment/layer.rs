//! The meanings of the numbered layers.

/// Not in the standard, but where some programs put the sew line.
pub const DEFAULT: u32 = 0;
pub const CUT: u32 = 1;
pub const CORNERS: u32 = 2;
pub const CURVE_POINTS: u32 = 3;
pub const NOTCH: u32 = 4;
pub const GRADE_REFERENCE: u32 = 5;
pub const MIRROR: u32 = 6;
pub const GRAIN: u32 = 7;
pub const INNER: u32 = 8;
pub const CUT_OUT: u32 = 11;
pub const DRILL_HOLE: u32 = 13;
pub const SEW: u32 = 14;
pub const ANNOTATION: u32 = 15;
pub const T_NOTCH: u32 = 80;
pub const CASTLE_NOTCH: u32 = 81;
pub const CHECK_NOTCH: u32 = 82;
pub const U_NOTCH: u32 = 83;
pub const NOTCHES: [u32; 5] = [NOTCH, T_NOTCH, CASTLE_NOTCH, CHECK_NOTCH, U_NOTCH];
/// ASTM's copies for checking curves, which are often drawn more finely.
pub const FINE_CUT: u32 = 84;
pub const FINE_INNER: u32 = 85;
pub const FINE_CUT_OUT: u32 = 86;
pub const FINE_SEW: u32 = 87;
