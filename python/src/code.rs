//! Codes.

use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

use crate::buffer::{input, output};
use crate::guard::guard;

#[pyclass(frozen, module = "polarssd._native")]
pub struct Code(pub polarssd::Code);

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python, spec: &str) -> PyResult<Self> {
        guard(py, || Ok(Self(polarssd::Code::parse(spec)?)))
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
}
