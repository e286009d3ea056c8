//! Files that wrap their data: how they begin, and the command that gets the data out.

/// The name of a kind of file that is not read, whether some bytes are its start, and the shell command
/// that writes its data, with `FILE` for the path.
type Container = (&'static str, fn(&[u8]) -> bool, Option<&'static str>);

pub(crate) const GZIP: &str = "a gzip file";
pub(crate) const WRAPPED_IN_GZIP: &str = "a gzip file with another container inside";
pub(crate) const TAR: &str = "a tar archive";
pub(crate) const COLUMN_MAJOR: &str = "a NumPy matrix that is stored column by column";

const UNPACK_NPZ: &str = "python3 -c 'import sys,zipfile; z=zipfile.ZipFile(sys.argv[1]); \
    [n]=z.namelist(); sys.stdout.buffer.write(z.read(n))' FILE";
const UNPACK_MAT: &str = "python3 -c 'import sys,scipy.io; \
    [v]=[v for k,v in scipy.io.loadmat(sys.argv[1]).items() if k[0]!=\"_\"]; \
    print(*v.ravel(\"F\").tolist(),sep=\"\\n\")' FILE";
const UNPACK_HDF5: &str = "python3 -c 'import sys,h5py; [v]=h5py.File(sys.argv[1]).values(); \
    print(*v[()].ravel().tolist(),sep=\"\\n\")' FILE";
const UNPACK_WAV: &str = "python3 -c 'import sys,wave; w=wave.open(sys.argv[1]); \
    sys.stdout.buffer.write(w.readframes(w.getnframes()))' FILE";
const UNPACK_ROWS: &str = "python3 -c 'import sys,numpy; \
    [print(*r) for r in numpy.load(sys.argv[1]).tolist()]' FILE";

/// Each signature but that of gzip has at least 32 bits, so random bytes all but never match one.
#[rustfmt::skip]
const CONTAINERS: [Container; 22] = [
    (GZIP, is_gzip, Some("gzip -dc FILE")),
    ("an xz file", |b| b.starts_with(b"\xFD7zXZ\0"), Some("xz -dc FILE")),
    ("an lzma file", is_lzma, Some("xz -dc FILE")),
    ("a bzip2 file", is_bzip2, Some("bzip2 -dc FILE")),
    ("a zstd file", is_zstd, Some("zstd -dc FILE")),
    ("an lz4 file", |b| b.starts_with(b"\x04\"M\x18"), Some("lz4 -dc FILE")),
    ("a 7z archive", |b| b.starts_with(b"7z\xBC\xAF'\x1C"), Some("7z x -so FILE")),
    ("a spreadsheet or document in a zip archive; save it as CSV", is_office, None),
    ("a NumPy .npz file, which is a zip archive", is_npz, Some(UNPACK_NPZ)),
    ("a zip archive", is_zip, Some("unzip -p FILE")),
    (TAR, is_tar, Some("tar -xOf FILE")),
    ("a MATLAB MAT file", |b| b.starts_with(b"MATLAB 5.0 MAT"), Some(UNPACK_MAT)),
    ("a MATLAB MAT file of version 7.3", |b| b.starts_with(b"MATLAB 7.3 MAT"), Some(UNPACK_HDF5)),
    ("an HDF5 file", |b| b.starts_with(b"\x89HDF\r\n"), Some(UNPACK_HDF5)),
    ("a WAV file", is_plain_wav, Some(UNPACK_WAV)),
    ("a WAV file of floats or of a newer kind", is_wav, Some("sox FILE -t raw -")),
    ("a RAR archive; unpack it", |b| b.starts_with(b"Rar!\x1A\x07"), None),
    ("an Excel workbook; save it as CSV", |b| b.starts_with(b"\xD0\xCF\x11\xE0\xA1"), None),
    ("a PNG image", |b| b.starts_with(b"\x89PNG\r\n"), None),
    ("a PDF document", |b| b.starts_with(b"%PDF-"), None),
    // These two are found by other means.
    (WRAPPED_IN_GZIP, |_| false, Some("gzip -dc FILE")),
    (COLUMN_MAJOR, |_| false, Some(UNPACK_ROWS)),
];

/// The name of the container that begins with `head`.
pub(crate) fn find(head: &[u8]) -> Option<&'static str> {
    let found = CONTAINERS.iter().find(|(_, is_start, _)| is_start(head));
    found.map(|&(name, ..)| name)
}

/// The command for the container of this name.
pub(crate) fn command(name: &str) -> Option<&'static str> {
    let &(.., command) = CONTAINERS.iter().find(|(own, ..)| *own == name)?;
    command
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
