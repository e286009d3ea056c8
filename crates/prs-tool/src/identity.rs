//! Whether two names, or a name and a standard stream, are the same file.

pub(crate) use self::system::Identity;

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    #[derive(PartialEq, Eq, Hash)]
    pub(crate) struct Identity {
        device: u64,
        inode: u64,
    }

    impl Identity {
        pub(crate) fn of_path(path: &Path) -> Option<Self> {
            path.metadata().ok().map(Self::of)
        }

        pub(crate) fn of_stream(stream: impl AsFd) -> Option<Self> {
            let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
            file.metadata().ok().map(Self::of)
        }

        fn of(metadata: Metadata) -> Self {
            Self {
                device: metadata.dev(),
                inode: metadata.ino(),
            }
        }
    }
}

/// The standard library gives no file numbers here, so paths are compared.
#[cfg(not(unix))]
mod system {
    use std::path::{Path, PathBuf};

    #[derive(PartialEq, Eq, Hash)]
    pub(crate) struct Identity(PathBuf);

    impl Identity {
        pub(crate) fn of_path(path: &Path) -> Option<Self> {
            path.canonicalize().ok().map(Self)
        }

        pub(crate) fn of_stream<T>(_: T) -> Option<Self> {
            None
        }
    }
}
