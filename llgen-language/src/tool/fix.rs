//! A quick fix of the user's own.

use llgen_runtime::Span;

/// Edits of one document, which an editor offers under a title.
#[derive(Clone, Debug)]
pub struct Fix {
    pub(crate) title: String,
    /// Sorted.
    pub(crate) edits: Vec<(Span, String)>,
}

impl Fix {
    /// Replaces `span` by `text`. An empty span inserts.
    #[must_use]
    pub fn new(title: impl Into<String>, span: impl Into<Span>, text: impl Into<String>) -> Self {
        Self { title: title.into(), edits: Vec::new() }.and(span, text)
    }

    /// Adds an edit. All spans count in the text as it is now, and none may overlap another.
    #[must_use]
    pub fn and(mut self, span: impl Into<Span>, text: impl Into<String>) -> Self {
        let span = span.into();
        self.edits.insert(self.edits.partition_point(|(other, _)| *other <= span), (span, text.into()));
        self
    }

    /// An editor would apply a wrong edit somehow, so that counts as a panic of the user's function.
    pub(crate) fn assert_fits(&self, text: &str) {
        let mut reached = 0;
        for (span, _) in &self.edits {
            let fits = reached <= span.start && text.get(span.range()).is_some();
            assert!(
                fits,
                "the span {:?} of \"{}\" is not in the text, or overlaps another",
                span.range(),
                self.title
            );
            reached = span.end;
        }
    }
}
