//! Other people's data, which is not ours to pass on. `docs/source.md` says what its folder holds.
//!
//! A test that reads it carries `#[cfg_attr(not(test_data), ignore = "needs POLARSSD_TEST_DATA")]`.
//! `build.rs` sets that flag when the variable is set.

use std::path::PathBuf;
use std::{env, fs};

/// The bytes of a file in the folder that `POLARSSD_TEST_DATA` names. A missing file fails the test.
pub fn read(name: &str) -> Vec<u8> {
    let folder = env::var_os("POLARSSD_TEST_DATA").expect("POLARSSD_TEST_DATA is not set");
    let path = PathBuf::from(folder).join(name);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The values of such a file of little-endian floats.
pub fn floats(name: &str) -> Vec<f32> {
    let bytes = read(name);
    let (values, rest) = bytes.as_chunks();
    assert!(rest.is_empty(), "{name} is no whole number of floats");
    values.iter().copied().map(f32::from_le_bytes).collect()
}
