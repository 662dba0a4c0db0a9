//! The guard around every call. It releases the GIL, turns errors and panics into exceptions, and
//! keeps the process's floating-point modes away from the library. [`Signals`] lets Ctrl-C in.

use std::io::{self, ErrorKind};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::call::PyCallArgs;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// The time between two looks for a signal. Each may have to wait 5 ms for the GIL.
pub const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);

/// The exception that a call ends in.
pub struct Failure(PyErr);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn refusal(cause: impl ToString) -> Self {
        Self(PyValueError::new_err(cause.to_string()))
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(error): Failure) -> Self {
        error
    }
}

impl From<polarssd::Error> for Failure {
    fn from(error: polarssd::Error) -> Self {
        Self::refusal(error)
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::refusal(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::InvalidInput | ErrorKind::InvalidData => Self::refusal(error),
            _ => Self(error.into()),
        }
    }
}

/// Runs the body of a call. Threads that it starts inherit the default modes.
pub fn guard<T: Send>(py: Python, call: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    py.detach(|| {
        let _modes = polarssd::DefaultModes::enter();
        match catch_unwind(AssertUnwindSafe(call)) {
            Ok(result) => Ok(result?),
            Err(_) => Err(PyRuntimeError::new_err(
                "a bug in polarssd stopped this call; standard error has the cause",
            )),
        }
    })
}

/// Runs Python's signal handlers now and then, from inside a guard.
pub struct Signals(Mutex<(Instant, PyResult<()>)>);

impl Signals {
    pub fn new() -> Self {
        Self(Mutex::new((Instant::now(), Ok(()))))
    }

    /// Whether a handler has raised an exception.
    pub fn is_raised(&self) -> bool {
        let (looked, raised) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if raised.is_ok() && looked.elapsed() >= SIGNAL_INTERVAL {
            *raised = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            *looked = Instant::now();
        }
        raised.is_err()
    }

    /// Hands that exception on.
    pub fn check(&self) -> Result<()> {
        self.is_raised();
        let (_, raised) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(std::mem::replace(raised, Ok(()))?)
    }
}

/// Calls a Python function from inside a guard, for one of the library's watchers. Signal handlers
/// run then too. An exception goes to `raised`, and says to stop.
pub fn report(
    watch: &Py<PyAny>,
    arguments: impl for<'py> PyCallArgs<'py>,
    raised: &mut PyResult<()>,
) -> ControlFlow<()> {
    if raised.is_ok() {
        *raised = Python::attach(|py| watch.call1(py, arguments).map(drop));
    }
    match raised {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    }
}

/// A `with` block under the default modes, in which NumPy flushes no small value to zero.
#[pyclass(unsendable, module = "polarssd._native")]
pub struct DefaultModes(Option<polarssd::DefaultModes>);

#[pymethods]
impl DefaultModes {
    #[new]
    fn new() -> Self {
        Self(None)
    }

    fn __enter__(&mut self) {
        self.0.get_or_insert_with(polarssd::DefaultModes::enter);
    }

    fn __exit__(&mut self, _kind: Py<PyAny>, _error: Py<PyAny>, _traceback: Py<PyAny>) {
        self.0 = None;
    }
}
