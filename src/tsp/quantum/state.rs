//! A state vector, and the operators that a kind of circuit applies to it.

/// The basis states that a kind of circuit moves among, and its two operators on them.
///
/// Each basis state is taken times a fixed power of i, chosen so that the mixer is a real rotation. The real and
/// imaginary parts then mix apart from each other, and no probability changes.
pub(super) trait Space {
    fn costs(&self) -> &[f64];
    fn bits(&self, index: usize) -> u64;
    fn prepare(&self, state: &mut State);
    /// Applies exp(-iγC) to each state.
    fn shift_phases(&self, gamma: f64, states: &mut [&mut State]);
    fn mix(&self, beta: f64, state: &mut State);
    /// Undoes the mixer on both, and returns Re⟨costate|∂state/∂β⟩.
    fn unmix(&self, beta: f64, state: &mut State, costate: &mut State) -> f64;
}

/// Complex amplitudes: all real parts, then all imaginary parts, starting on a cache line.
pub(super) struct State {
    buffer: Vec<f64>,
    start: usize,
    size: usize,
}

impl State {
    pub fn new(size: usize) -> Self {
        const LINE: usize = 8;
        let buffer = vec![0.0; 2 * size + LINE];
        Self { start: buffer.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE), buffer, size }
    }

    pub fn parts(&mut self) -> [&mut [f64]; 2] {
        self.buffer[self.start..][..2 * self.size].split_at_mut(self.size).into()
    }

    pub fn amplitudes(&mut self) -> impl Iterator<Item = (&mut f64, &mut f64)> {
        let [re, im] = self.parts();
        re.iter_mut().zip(im)
    }

    pub fn probabilities(&mut self) -> impl Iterator<Item = f64> {
        self.amplitudes().map(|(re, im)| *re * *re + *im * *im)
    }
}
