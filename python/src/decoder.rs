//! Decoders.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use polarssd::simulation::simulate;
use polarssd::{FrameInfo, Metric, Search};
use pyo3::buffer::{PyBuffer, PyUntypedBuffer};
use pyo3::prelude::*;

use crate::buffer::{input, output};
use crate::code::Code;
use crate::guard::{Failure, Result, Signals, guard, report};

/// The frames in one call of the library.
const BATCH: usize = 4096;

const SEARCHES: [(&str, Search); 3] = [
    ("fast", Search::Fast),
    ("bounded", Search::Bounded),
    ("stack", Search::Stack),
];
const METRICS: [(&str, Metric); 4] = [
    ("m0", Metric::M0),
    ("m1", Metric::M1),
    ("m2", Metric::M2),
    ("m3", Metric::M3),
];

/// The keywords of `polarssd.Decoder`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    pub search: String,
    pub metric: String,
    pub budget: Option<u64>,
    pub risk: f64,
    pub false_alarm: f64,
    amplitude: Option<f64>,
    noise_variance: Option<f64>,
    positive_bit: u8,
}

impl Settings {
    fn build(&self, code: &polarssd::Code) -> Result<polarssd::Decoder> {
        let search = choose("search", &self.search, &SEARCHES)?;
        let mut decoder = polarssd::Decoder::new(code);
        decoder.set_search(search);
        decoder.set_metric(choose("metric", &self.metric, &METRICS)?);
        if let Some(nodes) = self.budget {
            decoder.set_budget(nodes);
        }
        decoder.set_risk(self.risk)?;
        if self.risk > 0.0 && search != Search::Fast {
            return Err(Failure::refusal(
                "a risk needs search='fast': the paper's searches always seek a proof",
            ));
        }
        decoder.set_false_alarm(self.false_alarm)?;
        let (amplitude, variance) = (self.amplitude, self.noise_variance);
        decoder.set_channel(amplitude.unwrap_or(1.0), variance.unwrap_or(1.0))?;
        // An amplitude alone says nothing of the noise, but it steers the paper's searches.
        if variance.is_none() && (amplitude.is_none() || search == Search::Fast) {
            decoder.reset_channel();
        }
        decoder.set_positive_bit(self.positive_bit)?;
        Ok(decoder)
    }
}

fn choose<T: Copy>(setting: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let choice = choices.iter().find(|(own, _)| *own == name);
    choice.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        let names = names.join(", ");
        Failure::refusal(format!("{setting} is {name:?}, but must be one of {names}"))
    })
}

/// Any number of threads can use it at once: each call borrows one of the library's decoders, and
/// makes one if none is idle.
#[pyclass(frozen, module = "polarssd._native")]
pub struct Decoder {
    pub code: polarssd::Code,
    pub settings: Settings,
    #[pyo3(get)]
    pub budget: u64,
    idle: Mutex<Vec<polarssd::Decoder>>,
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python, code: &Code, settings: Settings) -> PyResult<Self> {
        guard(py, || {
            let first = settings.build(&code.0)?;
            Ok(Self {
                code: code.0.clone(),
                settings,
                budget: first.budget(),
                idle: Mutex::new(vec![first]),
            })
        })
    }

    fn decode(
        &self,
        py: Python,
        soft: &Bound<PyAny>,
        mut messages: PyBuffer<u8>,
        mut info: Option<InfoArrays>,
        mut probabilities: Option<PyBuffer<f64>>,
    ) -> PyResult<()> {
        let soft = PyUntypedBuffer::get(soft)?;
        let soft = match soft.item_size() {
            1 => Soft::Bytes(input(soft.as_typed()?)?),
            _ => Soft::Floats(input(soft.as_typed()?)?),
        };
        let messages = output(&mut messages)?;
        let mut columns = info.as_mut().map(InfoArrays::columns).transpose()?;
        let mut probabilities = probabilities.as_mut().map(output).transpose()?;
        self.search(py, |decoder, signals| {
            let (n, k) = (self.code.length(), self.code.message_length());
            let mut entries = Vec::new();
            for (index, messages) in messages.chunks_mut(BATCH * k).enumerate() {
                signals.check()?;
                let (first, frames) = (index * BATCH, messages.len() / k);
                let soft = soft.part(first * n, frames * n);
                let Some(columns) = &mut columns else {
                    soft.decode(decoder, messages, None, None)?;
                    continue;
                };
                entries.resize(frames, FrameInfo::default());
                let probabilities = probabilities
                    .as_mut()
                    .map(|all| &mut all[first..][..frames]);
                soft.decode(decoder, messages, Some(&mut entries), probabilities)?;
                columns.fill(first, &entries);
            }
            Ok(())
        })
    }

    fn decode_soft(
        &self,
        py: Python,
        soft: PyBuffer<f32>,
        mut word_llr: PyBuffer<f32>,
        mut message_llr: PyBuffer<f32>,
    ) -> PyResult<()> {
        let soft = input(&soft)?;
        let (words, messages) = (output(&mut word_llr)?, output(&mut message_llr)?);
        self.search(py, |decoder, signals| {
            let (n, k) = (self.code.length(), self.code.message_length());
            let outputs = (words.chunks_mut(BATCH * n)).zip(messages.chunks_mut(BATCH * k));
            for (soft, (words, messages)) in soft.chunks(BATCH * n).zip(outputs) {
                signals.check()?;
                decoder.decode_soft(soft, Some(words), Some(messages), None)?;
            }
            Ok(())
        })
    }

    fn decode_list(
        &self,
        py: Python,
        soft: PyBuffer<f32>,
        count: usize,
        mut messages: PyBuffer<u8>,
        mut info: InfoArrays,
    ) -> PyResult<()> {
        let (soft, messages) = (input(&soft)?, output(&mut messages)?);
        let mut columns = info.columns()?;
        self.search(py, |decoder, signals| {
            let (n, k) = (self.code.length(), self.code.message_length());
            let mut entries = vec![FrameInfo::default(); count];
            let frames = soft.chunks(n).zip(messages.chunks_mut(count * k));
            for (index, (soft, messages)) in frames.enumerate() {
                signals.check()?;
                decoder.decode_list(soft, count, messages, Some(&mut entries))?;
                columns.fill(index * count, &entries);
            }
            Ok(())
        })
    }

    /// A task for an executor: from a `Point` to its `Outcome`, both as JSON. `watch` may raise.
    fn simulate(
        &self,
        py: Python,
        point: &str,
        threads: usize,
        watch: Py<PyAny>,
    ) -> PyResult<String> {
        self.lend(py, threads, |decoders| {
            let (point, mut raised) = (serde_json::from_str(point)?, Ok(()));
            let outcome = simulate(decoders, &point, |_| report(&watch, (), &mut raised))?;
            raised?;
            Ok(serde_json::to_string(&outcome)?)
        })
    }
}

impl Decoder {
    /// Only for a thread that has the GIL, so that no `fork` finds it locked.
    fn idle(&self, _: Python) -> MutexGuard<'_, Vec<polarssd::Decoder>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs a call on `count` decoders, inside the guard. A panic takes them with it.
    pub fn lend<T: Send>(
        &self,
        py: Python,
        count: usize,
        call: impl FnOnce(&mut [polarssd::Decoder]) -> Result<T> + Send,
    ) -> PyResult<T> {
        let mut decoders: Vec<_> = (0..count).map_while(|_| self.idle(py).pop()).collect();
        let (result, decoders) = guard(py, || {
            while decoders.len() < count {
                decoders.push(self.settings.build(&self.code)?);
            }
            Ok((call(&mut decoders), decoders))
        })?;
        self.idle(py).extend(decoders);
        Ok(result?)
    }

    /// The same on one decoder, whose searches Ctrl-C ends.
    fn search(
        &self,
        py: Python,
        call: impl FnOnce(&mut polarssd::Decoder, &Signals) -> Result<()> + Send,
    ) -> PyResult<()> {
        self.lend(py, 1, |decoders| {
            let signals = Arc::new(Signals::new());
            let shared = Arc::clone(&signals);
            decoders[0].set_interrupt(Some(Arc::new(move || shared.is_raised())));
            call(&mut decoders[0], &signals)?;
            signals.check()
        })
    }
}

#[derive(Clone, Copy)]
enum Soft<'a> {
    Floats(&'a [f32]),
    Bytes(&'a [i8]),
}

impl Soft<'_> {
    fn part(self, start: usize, count: usize) -> Self {
        match self {
            Self::Floats(all) => Self::Floats(&all[start..][..count]),
            Self::Bytes(all) => Self::Bytes(&all[start..][..count]),
        }
    }

    fn decode(
        self,
        decoder: &mut polarssd::Decoder,
        messages: &mut [u8],
        info: Option<&mut [FrameInfo]>,
        probabilities: Option<&mut [f64]>,
    ) -> polarssd::Result<()> {
        match (self, probabilities) {
            (Self::Floats(soft), None) => decoder.decode(soft, messages, info),
            (Self::Bytes(soft), None) => decoder.decode_i8(soft, messages, info),
            (Self::Floats(soft), Some(probabilities)) => {
                decoder.decode_with_confidence(soft, messages, info, probabilities)
            }
            (Self::Bytes(soft), Some(probabilities)) => {
                decoder.decode_i8_with_confidence(soft, messages, info, probabilities)
            }
        }
    }
}

/// An array for each field of [`FrameInfo`]: flags, cost, corrected and nodes. The counts are
/// signed, as NumPy's arithmetic prefers.
#[derive(FromPyObject)]
struct InfoArrays(PyBuffer<u32>, PyBuffer<f64>, PyBuffer<i64>, PyBuffer<i64>);

struct Columns<'a> {
    flags: &'a mut [u32],
    cost: &'a mut [f64],
    corrected: &'a mut [i64],
    nodes: &'a mut [i64],
}

impl InfoArrays {
    fn columns(&mut self) -> PyResult<Columns<'_>> {
        Ok(Columns {
            flags: output(&mut self.0)?,
            cost: output(&mut self.1)?,
            corrected: output(&mut self.2)?,
            nodes: output(&mut self.3)?,
        })
    }
}

impl Columns<'_> {
    fn fill(&mut self, first: usize, entries: &[FrameInfo]) {
        for (row, entry) in (first..).zip(entries) {
            self.flags[row] = entry.flags;
            self.cost[row] = entry.cost;
            self.corrected[row] = entry.corrected.into();
            self.nodes[row] = entry.nodes as i64;
        }
    }
}
