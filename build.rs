//! Gives the shared library its SONAME, and tells the tests whether other people's data is at hand.

use std::env;
use std::path::{Path, PathBuf};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));

    println!("cargo::rerun-if-env-changed=POLARSSD_TEST_DATA");
    println!("cargo::rustc-check-cfg=cfg(test_data)");
    if env::var_os("POLARSSD_TEST_DATA").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=test_data");
    }

    // Cargo hands cdylib link arguments on to dependent crates, which must keep their own names.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_some() {
        name_shared_library(&out_dir);
    }
}

fn name_shared_library(out_dir: &Path) {
    let os = env::var("CARGO_CFG_TARGET_OS").unwrap_or_default();
    if os != "linux" && !os.ends_with("bsd") {
        return;
    }
    let soname = concat!("libpolarssd.so.", env!("CARGO_PKG_VERSION_MAJOR"));
    println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,{soname}");

    // A program linked against target/release looks for the SONAME there when it starts, and
    // cargo writes only libpolarssd.so. The link is a convenience, so a failure is no error.
    #[cfg(unix)]
    if let Some(profile_dir) = out_dir.ancestors().nth(3) {
        let _ = std::os::unix::fs::symlink("libpolarssd.so", profile_dir.join(soname));
    }
}
