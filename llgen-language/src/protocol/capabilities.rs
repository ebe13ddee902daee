//! What the client has said that it understands. Where it is silent, it gets what the protocol's first version has.

use crate::editor::Markup;
use gen_lsp_types::CompletionItemKind;
use serde_json::{Value, json};

/// The first version numbers the kinds of symbols, and those of completions, up to this.
const LAST_BASIC_KIND: u32 = 18;

#[derive(Default)]
pub struct Capabilities(pub Value);

impl Capabilities {
    fn of(&self, feature: &str) -> &Value {
        &self.0["textDocument"][feature]
    }

    pub fn has_code_action_literals(&self) -> bool {
        self.of("codeAction")["codeActionLiteralSupport"].is_object()
    }

    pub fn has_nested_symbols(&self) -> bool {
        self.of("documentSymbol")["hierarchicalDocumentSymbolSupport"] == true
    }

    /// How a server announces that it renames.
    pub fn rename_provider(&self) -> Value {
        if self.of("rename")["prepareSupport"] == true {
            json!({ "prepareProvider": true })
        } else {
            json!(true)
        }
    }

    pub fn has_related_information(&self) -> bool {
        self.of("publishDiagnostics")["relatedInformation"] == true
    }

    pub fn has_versioned_edits(&self) -> bool {
        self.0["workspace"]["workspaceEdit"]["documentChanges"] == true
    }

    pub fn can_refresh_semantic_tokens(&self) -> bool {
        self.0["workspace"]["semanticTokens"]["refreshSupport"] == true
    }

    /// For hovers, with the protocol's name for it.
    pub fn markup(&self) -> (Markup, &'static str) {
        match self.of("hover")["contentFormat"][0] == "markdown" {
            true => (Markup::Markdown, "markdown"),
            false => (Markup::Plain, "plaintext"),
        }
    }

    pub fn most_folds(&self) -> usize {
        self.of("foldingRange")["rangeLimit"].as_u64().map_or(usize::MAX, |limit| limit as usize)
    }

    pub fn has_symbol_kind(&self, kind: u32) -> bool {
        has_kind(&self.of("documentSymbol")["symbolKind"], kind)
    }

    pub fn has_workspace_symbol_kind(&self, kind: u32) -> bool {
        has_kind(&self.0["workspace"]["symbol"]["symbolKind"], kind)
    }

    pub fn has_completion_kind(&self, kind: &CompletionItemKind) -> bool {
        has_kind(&self.of("completion")["completionItemKind"], (*kind).into())
    }
}

fn has_kind(kinds: &Value, kind: u32) -> bool {
    kinds["valueSet"].as_array().map_or(kind <= LAST_BASIC_KIND, |listed| listed.contains(&kind.into()))
}
