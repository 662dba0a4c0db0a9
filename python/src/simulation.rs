//! The counts of a simulation, and its checkpoint. Points, outcomes and rows cross as JSON.

use std::path::PathBuf;

use polarssd::simulation::{self, Row, Settings};
use pyo3::prelude::*;

use crate::decoder::Decoder;
use crate::guard::{guard, report};

/// The keywords of `polarssd.simulate` that say what to send, and when to stop.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plan {
    ebn0: Vec<f64>,
    errors: Option<u64>,
    frames: Option<u64>,
    seed: u64,
    noise_only: bool,
}

#[pyclass(module = "polarssd._native")]
pub struct Campaign(simulation::Campaign);

#[pymethods]
impl Campaign {
    #[new]
    fn new(
        py: Python,
        decoder: &Decoder,
        plan: Plan,
        checkpoint: Option<PathBuf>,
    ) -> PyResult<Self> {
        guard(py, || {
            let settings = Settings {
                code: decoder.code.to_string(),
                length: decoder.code.length(),
                message_length: decoder.code.message_length(),
                search: decoder.settings.search.clone(),
                metric: decoder.settings.metric.clone(),
                budget: decoder.budget,
                is_default_budget: decoder.settings.budget.is_none(),
                false_alarm: decoder.settings.false_alarm,
                noise_only: plan.noise_only,
                seed: plan.seed,
                max_frames: plan.frames,
                max_errors: plan.errors,
                risk: decoder.settings.risk,
            };
            let campaign = simulation::Campaign::open(settings, &plan.ebn0, checkpoint.as_deref());
            Ok(Self(campaign?))
        })
    }

    /// The budget that the run's decoders must have.
    #[getter]
    fn budget(&self) -> u64 {
        self.0.settings().budget
    }

    /// The `Point` that is left to do, or `null`.
    fn rest(&self, py: Python, index: usize) -> PyResult<String> {
        guard(py, || Ok(serde_json::to_string(&self.0.rest(index))?))
    }

    /// The fields of a point so far, and its line of progress.
    fn row(&self, py: Python, index: usize) -> PyResult<(String, String)> {
        guard(py, || Ok(texts(&self.0.row(index))))
    }

    fn add(&mut self, py: Python, index: usize, outcome: &str) -> PyResult<()> {
        guard(py, || {
            Ok(self.0.add(index, serde_json::from_str(outcome)?)?)
        })
    }

    /// Runs the rest of a point here. `watch` gets what [`Self::row`] gives, and may raise.
    fn run(
        &mut self,
        py: Python,
        index: usize,
        decoder: &Decoder,
        threads: usize,
        watch: Py<PyAny>,
    ) -> PyResult<()> {
        decoder.lend(py, threads, |decoders| {
            let mut raised = Ok(());
            self.0.run(index, decoders, |row| {
                report(&watch, texts(row), &mut raised)
            })?;
            Ok(raised?)
        })
    }

    fn save(&mut self, py: Python) -> PyResult<()> {
        guard(py, || Ok(self.0.save()?))
    }
}

fn texts(row: &Row) -> (String, String) {
    (row.fields().to_string(), row.progress_line())
}
