//! Files that wrap their data: how they begin, and the command that gets the data out.

/// A kind of file that is named and not read.
pub(crate) struct Container {
    pub(crate) name: &'static str,
    is_start: fn(&[u8]) -> bool,
    /// The shell command that writes the data, before and after the path.
    pub(crate) command: Option<(&'static str, &'static str)>,
}

const fn container(
    name: &'static str,
    is_start: fn(&[u8]) -> bool,
    command: &'static str,
) -> Container {
    Container {
        name,
        is_start,
        command: Some((command, "")),
    }
}

const fn without_command(name: &'static str, is_start: fn(&[u8]) -> bool) -> Container {
    Container {
        name,
        is_start,
        command: None,
    }
}

pub(crate) const GZIP: &str = "a gzip file";
pub(crate) const WRAPPED_IN_GZIP: &str = "a gzip file with another container inside";
pub(crate) const TAR: &str = "a tar archive";
pub(crate) const COLUMN_MAJOR: &str = "a NumPy matrix that is stored column by column";

const UNPACK_NPZ: &str = "python3 -c 'import sys,zipfile; z=zipfile.ZipFile(sys.argv[1]); \
    [n]=z.namelist(); sys.stdout.buffer.write(z.read(n))'";
const UNPACK_MAT: &str = "python3 -c 'import sys,scipy.io; \
    [v]=[v for k,v in scipy.io.loadmat(sys.argv[1]).items() if k[0]!=\"_\"]; \
    print(*v.ravel(\"F\").tolist(),sep=\"\\n\")'";
const UNPACK_HDF5: &str = "python3 -c 'import sys,h5py; [v]=h5py.File(sys.argv[1]).values(); \
    print(*v[()].ravel().tolist(),sep=\"\\n\")'";
const UNPACK_WAV: &str = "python3 -c 'import sys,wave; w=wave.open(sys.argv[1]); \
    sys.stdout.buffer.write(w.readframes(w.getnframes()))'";
const UNPACK_ROWS: &str = "python3 -c 'import sys,numpy; \
    [print(*r) for r in numpy.load(sys.argv[1]).tolist()]'";

/// Each signature but that of gzip has at least 32 bits, so random bytes all but never match one.
const CONTAINERS: [Container; 22] = [
    container(GZIP, is_gzip, "gzip -dc"),
    container("an xz file", |b| b.starts_with(b"\xFD7zXZ\0"), "xz -dc"),
    container("an lzma file", is_lzma, "xz -dc"),
    container("a bzip2 file", is_bzip2, "bzip2 -dc"),
    container("a zstd file", is_zstd, "zstd -dc"),
    container("an lz4 file", |b| b.starts_with(b"\x04\"M\x18"), "lz4 -dc"),
    container(
        "a 7z archive",
        |b| b.starts_with(b"7z\xBC\xAF'\x1C"),
        "7z x -so",
    ),
    without_command(
        "a spreadsheet or document in a zip archive; save it as CSV",
        is_office,
    ),
    container(
        "a NumPy .npz file, which is a zip archive",
        is_npz,
        UNPACK_NPZ,
    ),
    container("a zip archive", is_zip, "unzip -p"),
    container(TAR, is_tar, "tar -xOf"),
    container(
        "a MATLAB MAT file",
        |b| b.starts_with(b"MATLAB 5.0 MAT"),
        UNPACK_MAT,
    ),
    container(
        "a MATLAB MAT file of version 7.3",
        |b| b.starts_with(b"MATLAB 7.3 MAT"),
        UNPACK_HDF5,
    ),
    container(
        "an HDF5 file",
        |b| b.starts_with(b"\x89HDF\r\n"),
        UNPACK_HDF5,
    ),
    container("a WAV file", is_plain_wav, UNPACK_WAV),
    Container {
        name: "a WAV file of floats or of a newer kind",
        is_start: is_wav,
        command: Some(("sox", " -t raw -")),
    },
    without_command("a RAR archive; unpack it", |b| {
        b.starts_with(b"Rar!\x1A\x07")
    }),
    without_command("an Excel workbook; save it as CSV", |b| {
        b.starts_with(b"\xD0\xCF\x11\xE0\xA1")
    }),
    without_command("a PNG image", |b| b.starts_with(b"\x89PNG\r\n")),
    without_command("a PDF document", |b| b.starts_with(b"%PDF-")),
    // These two are found by other means.
    container(WRAPPED_IN_GZIP, |_| false, "gzip -dc"),
    container(COLUMN_MAJOR, |_| false, UNPACK_ROWS),
];

/// The container that begins with `head`.
pub(crate) fn find(head: &[u8]) -> Option<&'static Container> {
    CONTAINERS.iter().find(|kind| (kind.is_start)(head))
}

pub(crate) fn named(name: &str) -> Option<&'static Container> {
    CONTAINERS.iter().find(|kind| kind.name == name)
}

/// RFC 1952. Its signature is short, so unusual flags need a likely rest of the header.
pub(crate) fn is_gzip(head: &[u8]) -> bool {
    const HAS_NAME: u8 = 8;
    match *head {
        [0x1F, 0x8B, 8, 0 | HAS_NAME, ..] => true,
        [0x1F, 0x8B, 8, flags, _, _, _, _, level, system, ..] => {
            flags < 32 && matches!(level, 0 | 2 | 4) && matches!(system, 0..=19 | 255)
        }
        _ => false,
    }
}

fn has_at(head: &[u8], offset: usize, bytes: &[u8]) -> bool {
    head.get(offset..)
        .is_some_and(|rest| rest.starts_with(bytes))
}

/// The usual properties, and a size that is left open.
fn is_lzma(head: &[u8]) -> bool {
    head.starts_with(b"\x5D\0\0") && has_at(head, 5, &[0xFF; 8])
}

fn is_bzip2(head: &[u8]) -> bool {
    head.starts_with(b"BZh") && (has_at(head, 4, b"1AY&SY") || has_at(head, 4, b"\x17rE8P\x90"))
}

/// A frame, or the skippable one that `pzstd` puts first.
fn is_zstd(head: &[u8]) -> bool {
    head.starts_with(b"\x28\xB5\x2F\xFD") || head.starts_with(b"\x50\x2A\x4D\x18")
}

fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

/// The name of the first member of a zip archive.
fn first_member(head: &[u8]) -> Option<&[u8]> {
    let len = u16::from_le_bytes(*head.get(26..)?.first_chunk()?);
    head.get(30..30 + usize::from(len)).filter(|_| is_zip(head))
}

fn is_npz(head: &[u8]) -> bool {
    first_member(head).is_some_and(|name| name.ends_with(b".npy"))
}

fn is_office(head: &[u8]) -> bool {
    let starts = ["[Content_Types]", "_rels/", "docProps/", "xl/", "mimetype"];
    first_member(head).is_some_and(|name| starts.iter().any(|s| name.starts_with(s.as_bytes())))
}

fn is_tar(head: &[u8]) -> bool {
    has_at(head, 257, b"ustar\0") || has_at(head, 257, b"ustar  \0")
}

fn is_wav(head: &[u8]) -> bool {
    let forms = [b"RIFF", b"RIFX", b"RF64"];
    forms.iter().any(|form| head.starts_with(*form)) && has_at(head, 8, b"WAVE")
}

/// Integer samples, which Python's own module reads.
fn is_plain_wav(head: &[u8]) -> bool {
    head.starts_with(b"RIFF") && has_at(head, 8, b"WAVEfmt ") && has_at(head, 20, &[1, 0])
}
