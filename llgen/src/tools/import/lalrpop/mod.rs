pub(super) fn translate(_: &mut super::Importer<'_>, _: &std::path::Path) -> Result<super::draft::Draft, crate::support::diagnostic::Problem> { todo!() }
