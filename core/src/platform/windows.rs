use std::fs::File;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::{Component, Path, Prefix};
use std::{io, ptr};

use windows_sys::Wdk::Foundation::OBJECT_ATTRIBUTES;
use windows_sys::Wdk::Storage::FileSystem::{
    FILE_NETWORK_OPEN_INFORMATION, NtQueryFullAttributesFile,
    RtlDosPathNameToNtPathName_U_WithStatus,
};
use windows_sys::Win32::Foundation::{
    NTSTATUS, OBJ_CASE_INSENSITIVE, RtlNtStatusToDosError, UNICODE_STRING,
};
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_ATTRIBUTE_DIRECTORY, FILE_ATTRIBUTE_REPARSE_POINT,
    FILE_FLAG_BACKUP_SEMANTICS, GetFileInformationByHandle,
};
use windows_sys::Win32::System::SystemInformation::GetTickCount64;
use windows_sys::Win32::System::WindowsProgramming::RtlFreeUnicodeString;

use super::{FileKind, Stat};

/// Windows counts tenths of a microsecond since 1601.
const TICKS_PER_SECOND: i64 = 10_000_000;
const SECONDS_BEFORE_1970: i64 = 11_644_473_600;

/// A file is not opened, since any handle to it makes a rename over it fail. So its time of
/// creation has to serve as its identity.
pub(crate) fn stat(path: &Path) -> io::Result<Stat> {
    if is_device(path)? {
        let kind = FileKind::Special("a device");
        return Ok(Stat { kind, identity: (0, 0), size: 0, modified: (0, 0), changed: (0, 0) });
    }
    let mut facts = query(path)?;
    if facts.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT != 0 {
        facts = query(&path.canonicalize()?)?;
    }
    let is_folder = facts.FileAttributes & FILE_ATTRIBUTE_DIRECTORY != 0;
    let since_1970 = |ticks: i64| {
        (ticks / TICKS_PER_SECOND - SECONDS_BEFORE_1970, ticks % TICKS_PER_SECOND * 100)
    };
    Ok(Stat {
        kind: if is_folder { FileKind::Folder } else { FileKind::Regular },
        identity: if is_folder { folder_identity(path)? } else { (0, facts.CreationTime as u64) },
        size: facts.EndOfFile as u64,
        modified: since_1970(facts.LastWriteTime),
        // FAT has no such time.
        changed: since_1970(if facts.ChangeTime == 0 {
            facts.LastWriteTime
        } else {
            facts.ChangeTime
        }),
    })
}

/// `NUL`, `CON` and pipes, which Windows finds in any folder or under `\\.\`.
fn is_device(path: &Path) -> io::Result<bool> {
    Ok(match std::path::absolute(path)?.components().next() {
        Some(Component::Prefix(prefix)) => {
            matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
        }
        _ => false,
    })
}

fn query(path: &Path) -> io::Result<FILE_NETWORK_OPEN_INFORMATION> {
    let mut wide: Vec<u16> = path.as_os_str().encode_wide().collect();
    if wide.contains(&0) {
        return Err(io::ErrorKind::InvalidFilename.into());
    }
    wide.push(0);
    let (mut name, mut facts) = (UNICODE_STRING::default(), Default::default());
    // SAFETY: `wide` ends in a NUL, the other pointers are to live locals, and `name` is freed once.
    unsafe {
        let (no_file_part, reserved) = (ptr::null_mut(), ptr::null());
        outcome(RtlDosPathNameToNtPathName_U_WithStatus(
            wide.as_ptr(),
            &mut name,
            no_file_part,
            reserved,
        ))?;
        let object = OBJECT_ATTRIBUTES {
            Length: size_of::<OBJECT_ATTRIBUTES>() as u32,
            ObjectName: &name,
            Attributes: OBJ_CASE_INSENSITIVE,
            ..Default::default()
        };
        let status = NtQueryFullAttributesFile(&object, &mut facts);
        RtlFreeUnicodeString(&mut name);
        outcome(status).map(|()| facts)
    }
}

fn outcome(status: NTSTATUS) -> io::Result<()> {
    if status >= 0 {
        return Ok(());
    }
    // SAFETY: it takes any number.
    Err(io::Error::from_raw_os_error(unsafe { RtlNtStatusToDosError(status) } as i32))
}

fn folder_identity(path: &Path) -> io::Result<(u64, u64)> {
    let folder =
        File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)?;
    let mut facts = BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: the handle is open, and the pointer is to a live local.
    if unsafe { GetFileInformationByHandle(folder.as_raw_handle(), &mut facts) } == 0 {
        return Err(io::Error::last_os_error());
    }
    let index = u64::from(facts.nFileIndexHigh) << 32 | u64::from(facts.nFileIndexLow);
    Ok((facts.dwVolumeSerialNumber.into(), index))
}

/// Rust shares it for writing and deleting, so a bundler can go on meanwhile.
pub(crate) fn open_to_read(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// A monotonic clock that is read from memory. It ticks about every 16 milliseconds.
#[inline]
pub(crate) fn coarse_nanoseconds() -> u64 {
    // SAFETY: it has no conditions.
    unsafe { GetTickCount64() * 1_000_000 }
}

/// Windows has no forks.
pub(crate) fn on_fork(_: extern "C" fn()) -> bool {
    true
}

/// Starts a thread in another program's process, which from then on cannot unload this code.
#[cfg(feature = "watch")]
pub(crate) fn spawn_in_host<T>(spawn: impl FnOnce() -> T) -> T {
    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
    };
    static IN_THIS_LIBRARY: u16 = 0;
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    // SAFETY: with these flags the name is only an address, and the last pointer is to a temporary.
    unsafe { GetModuleHandleExW(flags, &IN_THIS_LIBRARY, &mut ptr::null_mut()) };
    spawn()
}
