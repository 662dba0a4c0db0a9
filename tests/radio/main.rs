//! The burst receiver, and the commands `transmit` and `receive`.

#[cfg(feature = "cli")]
mod command;
mod confidence;
mod hostile;
mod rates;
#[cfg(feature = "cli")]
mod recorders;
#[cfg(feature = "cli")]
mod recordings;
mod signal;
