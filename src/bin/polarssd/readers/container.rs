//! Files that hold their numbers in a way that we do not read, and how to convert each.

use anyhow::{Result, bail};

/// A kind of file that is known by its first bytes.
struct Container {
    magics: &'static [&'static [u8]],
    name: &'static str,
    advice: &'static str,
}

pub const CONVERT_MAT: &str = "convert it in Python with \
    numpy.save(\"out.npy\", scipy.io.loadmat(FILE)[NAME]), adding .toarray() if it is sparse";

const CONTAINERS: [Container; 9] = [
    Container {
        magics: &[b"PK\x03\x04"],
        name: "a zip archive, such as .npz or .xlsx",
        advice: "save a spreadsheet as CSV, and convert .npz in Python with \
                 numpy.save(\"out.npy\", numpy.load(FILE)[NAME]), or if it is sparse with \
                 numpy.save(\"out.npy\", scipy.sparse.load_npz(FILE).toarray())",
    },
    Container {
        magics: &[b"\x1F\x8B\x08\x00", b"\x1F\x8B\x08\x08"],
        name: "compressed with gzip",
        advice: "unpack it with gunzip -k FILE",
    },
    Container {
        magics: &[b"\xFD7zXZ\0"],
        name: "compressed with xz",
        advice: "unpack it with unxz -k FILE",
    },
    Container {
        magics: &[b"\x28\xB5\x2F\xFD"],
        name: "compressed with zstd",
        advice: "unpack it with unzstd FILE",
    },
    Container {
        magics: &[b"BZh91AY&SY"],
        name: "compressed with bzip2",
        advice: "unpack it with bunzip2 -k FILE",
    },
    Container {
        magics: &[b"MATLAB 7.3 MAT", b"\x89HDF"],
        name: "an HDF5 file, such as a MATLAB .mat file of version 7.3",
        advice: "convert it in Python with numpy.save(\"out.npy\", h5py.File(FILE)[NAME][()]), \
                 adding .T if MATLAB wrote it",
    },
    Container {
        magics: &[b"MATLAB 5.0 MAT"],
        name: "a MATLAB .mat file",
        advice: CONVERT_MAT,
    },
    Container {
        magics: &[b"Octave-1-"],
        name: "in Octave's binary format",
        advice: "write it with dlmwrite(\"out.csv\", NAME)",
    },
    Container {
        magics: &[b"RIFF"],
        name: "a WAV file",
        advice: "only `receive` and `nr-scan` read those",
    },
];

/// Refuses a file that starts like one of these, by its name and with the line that converts it.
pub fn refuse(start: &[u8]) -> Result<()> {
    let is_start = |magic: &&[u8]| start.starts_with(magic);
    match CONTAINERS.iter().find(|it| it.magics.iter().any(is_start)) {
        Some(Container { name, advice, .. }) => bail!("it is {name}; {advice}"),
        None => Ok(()),
    }
}
