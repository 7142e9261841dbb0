//! QAOA's space: every bit string of 4, 9 or 16 qubits, mixed by an X rotation of each qubit.
//!
//! Basis state x is taken times i to the power of its number of ones. The kernels are plain loops of fixed length,
//! compiled once more for AVX2. None uses a fused multiply-add, so both versions give the same bits.

use std::array::from_fn;

use multiversion::multiversion;

use super::encoding::Qubo;
use super::state::{Space, State};

/// The kernels read an index as hexadecimal digits, and work on rows in which only the lowest digit differs.
const ROW: usize = 16;
type Row = [f64; ROW];

/// A value for each pair of values of two digits, the higher digit first.
type Table = [Row; ROW];

/// The pairs of digits, the higher first.
const DIGIT_PAIRS: [(usize, usize); 6] = [(1, 0), (2, 0), (3, 0), (2, 1), (3, 1), (3, 2)];

pub(super) struct Hypercube {
    costs: Vec<f64>,
    /// A quadratic cost is a sum of one term for each of [`DIGIT_PAIRS`], so its phase is a product of six factors.
    /// That takes 1,536 sines and cosines a layer instead of 65,536.
    terms: [Table; 6],
}

impl Hypercube {
    pub fn new(qubo: &Qubo) -> Self {
        let costs = qubo.costs();
        let terms = DIGIT_PAIRS.map(|digits| {
            let cost = |high: usize, low: usize| {
                costs.get(high << (4 * digits.0) | low << (4 * digits.1)).map_or(0.0, |cost| cost - costs[0])
            };
            // Two pairs between them carry what each digit costs alone.
            let alone = |high, low| if matches!(digits, (1, 0) | (3, 2)) { 0.0 } else { cost(high, 0) + cost(0, low) };
            from_fn(|high| from_fn(|low| cost(high, low) - alone(high, low)))
        });
        Self { costs, terms }
    }
}

impl Space for Hypercube {
    fn costs(&self) -> &[f64] {
        &self.costs
    }

    fn bits(&self, index: usize) -> u64 {
        index as u64
    }

    fn prepare(&self, state: &mut State) {
        let size = (self.costs.len() as f64).sqrt().recip();
        for (part, by_ones) in state.parts().into_iter().zip([[size, 0.0, -size, 0.0], [0.0, -size, 0.0, size]]) {
            let rows: [Row; 4] = from_fn(|ones| from_fn(|low| by_ones[(ones + low.count_ones() as usize) % 4]));
            for (index, row) in part.as_chunks_mut().0.iter_mut().enumerate() {
                *row = rows[index.count_ones() as usize % 4];
            }
        }
    }

    fn shift_phases(&self, gamma: f64, states: &mut [&mut State]) {
        let mut factors = [[Phases { re: [1.0; ROW], im: [0.0; ROW] }; ROW]; 6];
        for ((factors, terms), (digit, _)) in factors.iter_mut().zip(&self.terms).zip(DIGIT_PAIRS) {
            for (phases, costs) in factors.iter_mut().zip(terms).take(self.costs.len().div_ceil(1 << (4 * digit))) {
                for (low, cost) in costs.iter().enumerate() {
                    (phases.im[low], phases.re[low]) = (-gamma * cost).sin_cos();
                }
            }
        }
        for state in states {
            let [re, im] = state.parts();
            multiply(re, im, &factors);
        }
    }

    fn mix(&self, beta: f64, state: &mut State) {
        for part in state.parts() {
            rotate_every_qubit(part, beta);
        }
    }

    fn unmix(&self, beta: f64, state: &mut State, costate: &mut State) -> f64 {
        let slope = costate.parts().into_iter().zip(state.parts()).map(|(co, part)| mixer_slope(co, part)).sum();
        self.mix(-beta, state);
        self.mix(-beta, costate);
        slope
    }
}

#[derive(Clone, Copy)]
struct Phases {
    re: Row,
    im: Row,
}

impl Phases {
    #[inline(always)]
    fn at(&self, index: usize) -> (f64, f64) {
        (self.re[index], self.im[index])
    }

    #[inline(always)]
    fn times(mut self, other: &Self) -> Self {
        for index in 0..ROW {
            (self.re[index], self.im[index]) = product(self.at(index), other.at(index));
        }
        self
    }
}

#[inline(always)]
fn product(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

#[multiversion(targets("x86_64+avx2"))]
fn multiply(re: &mut [f64], im: &mut [f64], factors: &[[Phases; ROW]; 6]) {
    let [f10, f20, f30, f21, f31, f32] = factors;
    for (index, (re, im)) in re.chunks_mut(ROW * ROW).zip(im.chunks_mut(ROW * ROW)).enumerate() {
        let (d3, d2) = (index / ROW, index % ROW);
        let (by_d0, by_d1) = (f20[d2].times(&f30[d3]), f21[d2].times(&f31[d3]));
        let rows = re.as_chunks_mut::<ROW>().0.iter_mut().zip(im.as_chunks_mut::<ROW>().0);
        for (d1, (re, im)) in rows.enumerate() {
            let common = product(by_d1.at(d1), f32[d3].at(d2));
            for d0 in 0..ROW {
                let phase = product(product(f10[d1].at(d0), by_d0.at(d0)), common);
                (re[d0], im[d0]) = product((re[d0], im[d0]), phase);
            }
        }
    }
}

/// Each rotation is done divided by its cosine, which halves its multiplications; the cosines are applied once.
#[multiversion(targets("x86_64+avx2"))]
fn rotate_every_qubit(values: &mut [f64], beta: f64) {
    let qubits = values.len().ilog2();
    debug_assert!(matches!(qubits, 4 | 9 | 16));
    let (cosine, cosines) = (beta.cos(), beta.cos().powi(qubits as i32));
    // Beside its pole, MinGW's tangent is too rough to cancel the cosine.
    let tangent = if cosine.abs() < 1e-6 { beta.sin() / cosine } else { beta.tan() };
    // The ten lowest qubits are finished block by block, while the block is in the first-level cache.
    for block in values.chunks_mut(1024) {
        for row in block.as_chunks_mut::<ROW>().0 {
            *row = rotated_row(row, tangent, cosines);
        }
        rotate::<8, 16>(block, tangent);
        if qubits == 9 {
            rotate::<4, 128>(block, tangent);
        } else {
            rotate::<8, 128>(block, tangent);
        }
    }
    rotate::<8, 1024>(values, tangent);
    rotate::<8, 8192>(values, tangent);
}

/// Rotates the qubits that tell apart `WAYS` values lying `STRIDE` apart, if `values` has those qubits.
#[inline(always)]
fn rotate<const WAYS: usize, const STRIDE: usize>(values: &mut [f64], tangent: f64) {
    for block in values.chunks_exact_mut(WAYS * STRIDE) {
        for offset in 0..STRIDE {
            let mut group = [0.0; WAYS];
            for way in 0..WAYS {
                group[way] = block[way * STRIDE + offset];
            }
            group = turned::<WAYS, 4>(turned::<WAYS, 2>(turned::<WAYS, 1>(group, tangent), tangent), tangent);
            for way in 0..WAYS {
                block[way * STRIDE + offset] = group[way];
            }
        }
    }
}

#[inline(always)]
fn rotated_row(row: &Row, tangent: f64, scale: f64) -> Row {
    let mut row = turned::<ROW, 2>(turned::<ROW, 1>(*row, tangent), tangent);
    row = turned::<ROW, 8>(turned::<ROW, 4>(row, tangent), tangent);
    for value in &mut row {
        *value *= scale;
    }
    row
}

/// The rotation, over its cosine, of the qubit whose value in an index is `BIT`.
#[inline(always)]
fn turned<const SIZE: usize, const BIT: usize>(values: [f64; SIZE], tangent: f64) -> [f64; SIZE] {
    let mut turned = values;
    if BIT < SIZE {
        for index in 0..SIZE {
            turned[index] += sign(index, BIT) * tangent * values[index ^ BIT];
        }
    }
    turned
}

#[inline(always)]
fn sign(index: usize, bit: usize) -> f64 {
    if index & bit == 0 { 1.0 } else { -1.0 }
}

/// `costate` times the mixer's generator times `state`.
#[multiversion(targets("x86_64+avx2"))]
fn mixer_slope(costate: &[f64], state: &[f64]) -> f64 {
    // A sum for each place in a block, since additions into one sum could not be vectorised.
    let mut sums = [0.0; 512];
    let size = state.len().min(sums.len());
    for (index, (co, block)) in costate.chunks_exact(size).zip(state.chunks_exact(size)).enumerate() {
        add_slopes::<1>(&mut sums, co, block);
        add_slopes::<2>(&mut sums, co, block);
        add_slopes::<4>(&mut sums, co, block);
        add_slopes::<8>(&mut sums, co, block);
        add_slopes::<16>(&mut sums, co, block);
        add_slopes::<32>(&mut sums, co, block);
        add_slopes::<64>(&mut sums, co, block);
        add_slopes::<128>(&mut sums, co, block);
        add_slopes::<256>(&mut sums, co, block);
        for qubit in 0..(state.len() / size).ilog2() {
            let (sign, other) = (sign(index, 1 << qubit), &state[(index ^ (1 << qubit)) * size..]);
            for ((sum, co), other) in sums.iter_mut().zip(co).zip(other) {
                *sum += sign * co * other;
            }
        }
    }
    sums.iter().sum()
}

/// Adds the terms of the qubit whose value in an index is `BIT`, if the block has that qubit.
#[inline(always)]
fn add_slopes<const BIT: usize>(sums: &mut [f64], costate: &[f64], state: &[f64]) {
    let pairs = costate.as_chunks::<BIT>().0.as_chunks().0.iter().zip(state.as_chunks::<BIT>().0.as_chunks().0);
    for (sums, ([co_zero, co_one], [zero, one])) in sums.as_chunks_mut::<BIT>().0.iter_mut().zip(pairs) {
        for index in 0..BIT {
            sums[index] += co_zero[index] * one[index] - co_one[index] * zero[index];
        }
    }
}
