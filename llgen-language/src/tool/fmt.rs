//! `fmt`: formats files in place. One that fails does not stop the others.

use super::Tool;
use super::command::{Arguments, REJECTED, SUCCESS, UNABLE, complain, say, unreadable, write};
use crate::files;
use llgen_runtime::__private::tools::escaped;
use std::path::Path;

pub fn run(tool: &Tool, arguments: &Arguments) -> Result<u8, String> {
    let status = |path: &Path| {
        format(tool, path, arguments.is_check).unwrap_or_else(|reason| {
            complain(&reason);
            UNABLE
        })
    };
    Ok(arguments.files(&tool.settings.extensions)?.iter().map(|path| status(path)).max().unwrap_or(SUCCESS))
}

fn format(tool: &Tool, path: &Path, is_check: bool) -> Result<u8, String> {
    let is_input = path == Path::new("-");
    let name = if is_input { "<stdin>".into() } else { path.to_string_lossy() };
    let text = match if is_input { files::read_from(std::io::stdin()) } else { files::read_whole(path) } {
        Ok(text) => text,
        Err(error) => return Ok(unreadable(&name, &error)),
    };
    let complaint = match tool.language.format(&text) {
        Err(error) => error.render(&text, &name),
        Ok(formatted) if is_input && !is_check => return write(&formatted),
        Ok(formatted) if formatted == text => return Ok(SUCCESS),
        Ok(_) if is_check => format!("{}: not formatted; run `{} fmt`", escaped(&name), tool.settings.name),
        Ok(formatted) => {
            return files::replace(path, &formatted)
                .map(|()| SUCCESS)
                .map_err(|error| format!("cannot write `{name}`: {error}"));
        }
    };
    say(&complaint);
    Ok(REJECTED)
}
