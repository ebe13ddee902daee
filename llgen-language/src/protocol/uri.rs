//! URIs to paths, and back.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// A document that is no file, such as `untitled:Untitled-1`, gets its URI as a path, which leads nowhere.
pub fn to_path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return PathBuf::from(uri) };
    let decoded = percent_decode_str(rest).decode_utf8_lossy();
    // Any other host stays, as the start of a network path.
    let local = decoded.strip_prefix("//localhost").or(decoded.strip_prefix("//"));
    let path = local.filter(|path| path.starts_with('/')).unwrap_or(&decoded);
    let has_drive = cfg!(windows) && path.starts_with('/') && path.as_bytes().get(2) == Some(&b':');
    PathBuf::from(&path[usize::from(has_drive)..])
}

pub fn from_path(path: &Path) -> String {
    let path = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    // On Windows, canonical paths have a prefix that URIs do not.
    let path = path.replace("//?/UNC/", "//");
    let path = utf8_percent_encode(path.strip_prefix("//?/").unwrap_or(&path), ESCAPED).to_string();
    if path.starts_with("//") {
        format!("file:{path}")
    } else {
        format!("file:///{}", path.trim_start_matches('/'))
    }
}

#[test]
fn paths_survive_the_round_trip() {
    for (uri, path) in
        [("file:///a%20b/%C3%A9%23%25.ll", "/a b/é#%.ll"), ("file://host/share/g.ll", "//host/share/g.ll")]
    {
        assert_eq!((to_path(uri), from_path(Path::new(path))), (PathBuf::from(path), uri.to_owned()));
    }
    for uri in ["file:/a b.ll", "file://localhost/a%20b.ll", "file:///%61 b.ll"] {
        assert_eq!(to_path(uri), Path::new("/a b.ll"));
    }
}
