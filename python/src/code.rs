//! Codes.

use std::ops::ControlFlow;
use std::time::Instant;

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

use crate::buffer::{input, output};
use crate::guard::{SIGNAL_INTERVAL, guard, report};

#[pyclass(frozen, module = "polarssd._native")]
pub struct Code(pub polarssd::Code);

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python, spec: &str) -> PyResult<Self> {
        guard(py, || Ok(Self(polarssd::Code::parse(spec)?)))
    }

    #[staticmethod]
    fn from_generator(py: Python, n: usize, rows: PyBuffer<u8>) -> PyResult<Self> {
        let rows = input(&rows)?;
        guard(py, || Ok(Self(polarssd::Code::from_generator(n, rows)?)))
    }

    #[staticmethod]
    fn from_checks(py: Python, n: usize, rows: PyBuffer<u8>) -> PyResult<Self> {
        let rows = input(&rows)?;
        guard(py, || Ok(Self(polarssd::Code::from_checks(n, rows)?)))
    }

    #[getter]
    fn n(&self) -> usize {
        self.0.length()
    }

    #[getter]
    fn k(&self) -> usize {
        self.0.message_length()
    }

    #[getter]
    fn spec(&self, py: Python) -> PyResult<String> {
        guard(py, || Ok(self.0.to_string()))
    }

    #[getter]
    fn frozen(&self) -> Vec<u32> {
        self.0.frozen().to_vec()
    }

    fn encode(&self, py: Python, bits: PyBuffer<u8>, mut words: PyBuffer<u8>) -> PyResult<()> {
        let (bits, words) = (input(&bits)?, output(&mut words)?);
        guard(py, || Ok(self.0.encode(bits, words)?))
    }

    /// Each weight, its count, and whether that is complete. `watch` gets the weight being counted,
    /// its count so far and the share of the most effort that is spent, and may raise.
    fn weights(
        &self,
        py: Python,
        count: usize,
        watch: Py<PyAny>,
    ) -> PyResult<Vec<(usize, u64, bool)>> {
        guard(py, || {
            let (mut raised, mut reported) = (Ok(()), Instant::now());
            let weights = polarssd::lowest_weights(&self.0, count, |now| {
                if reported.elapsed() < SIGNAL_INTERVAL {
                    return ControlFlow::Continue(());
                }
                reported = Instant::now();
                report(&watch, (now.weight, now.count, now.effort), &mut raised)
            })?;
            raised?;
            Ok(weights
                .iter()
                .map(|it| (it.weight, it.count, it.complete))
                .collect())
        })
    }
}
