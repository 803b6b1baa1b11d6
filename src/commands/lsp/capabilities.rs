//! What the editor and the server agree on at the start, and which requests that allows.

use super::analysis::tokens;
use super::orders::{Client, Question, TRANSLATE};
use super::text::Encoding;
use lsp_server::ErrorCode;
use lsp_types::request::{self, Request};
use lsp_types::*;
use manager::Registry;
use serde_json::{Value, from_value, json};

/// Only what matters is read, so that an oddity elsewhere does not turn an editor away.
pub fn of_client(parameters: &Value) -> (Encoding, Client) {
    let at = |path| parameters["capabilities"].pointer(path).unwrap_or(&Value::Null);
    let listed = |path| at(path).as_array().into_iter().flatten();
    let encoding = listed("/general/positionEncodings").find_map(|it| from_value(it.clone()).ok());
    let client = Client {
        has_markdown: listed("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
        has_nested_symbols: at("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport")
            == true,
        has_action_kinds: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
        // Helix does without saying so, and would put a message on one line.
        shows_documents: at("/window/showDocument/support") == true
            || parameters["clientInfo"]["name"] == "helix",
        watches_files: at("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
    };
    (encoding.unwrap_or_default(), client)
}

pub fn of_server(encoding: Encoding) -> InitializeResult {
    let capabilities = ServerCapabilities {
        position_encoding: Some(match encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
            Encoding::Utf32 => PositionEncodingKind::UTF32,
        }),
        text_document_sync: Some(TextDocumentSyncCapability::Options(TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        })),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["\\".into(), ">".into()]),
            ..Default::default()
        }),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: vec![TRANSLATE.into()],
            ..Default::default()
        }),
        semantic_tokens_provider: Some(
            SemanticTokensOptions {
                legend: tokens::legend(),
                full: Some(SemanticTokensFullOptions::Bool(true)),
                ..Default::default()
            }
            .into(),
        ),
        ..Default::default()
    };
    let version = Some(env!("CARGO_PKG_VERSION").into());
    InitializeResult {
        capabilities,
        server_info: Some(ServerInfo { name: "fthc".into(), version }),
    }
}

/// Asks to hear of the files that a buffer may read.
pub fn watching(registry: &Registry) -> RegistrationParams {
    let extensions = registry.stages().map(|it| it.extension).chain(["calculus", "tex"]);
    let pattern = format!("**/*.{{{}}}", Vec::from_iter(extensions).join(","));
    let registration = Registration {
        id: "files".into(),
        method: <notification::DidChangeWatchedFiles as notification::Notification>::METHOD.into(),
        register_options: Some(json!({"watchers": [{"globPattern": pattern}]})),
    };
    RegistrationParams { registrations: vec![registration] }
}

/// What a request asks, and of which buffer. No question, if it wants actions of another kind.
pub fn question(
    method: &str,
    parameters: Value,
) -> Result<(Uri, Option<Question>), (ErrorCode, String)> {
    let wrong = |error: serde_json::Error| (ErrorCode::InvalidParams, error.to_string());
    let position = |it: &Value| from_value(it.clone()).map_err(wrong);
    let question = match method {
        request::HoverRequest::METHOD => Question::Hover(position(&parameters["position"])?),
        request::GotoDefinition::METHOD => Question::Definition(position(&parameters["position"])?),
        request::Completion::METHOD => Question::Completion(position(&parameters["position"])?),
        request::DocumentSymbolRequest::METHOD => Question::Symbols,
        request::SemanticTokensFullRequest::METHOD => Question::Tokens,
        request::Formatting::METHOD => Question::Format,
        request::CodeActionRequest::METHOD => {
            Question::Stages(position(&parameters["range"]["start"])?)
        }
        request::ExecuteCommand::METHOD if parameters["command"] == TRANSLATE => {
            let (uri, position, stage) =
                from_value(parameters["arguments"].clone()).map_err(wrong)?;
            return Ok((uri, Some(Question::Translation(position, stage))));
        }
        request::ExecuteCommand::METHOD => {
            return Err((ErrorCode::InvalidParams, format!("the only command is {TRANSLATE}")));
        }
        _ => return Err((ErrorCode::MethodNotFound, format!("fthc has no method {method:.100}"))),
    };
    let uri = from_value(parameters["textDocument"]["uri"].clone()).map_err(wrong)?;
    let kinds = parameters["context"]["only"].as_array();
    let is_wanted = kinds.is_none_or(|all| all.iter().any(|it| it == "source" || it == ""));
    Ok((uri, is_wanted.then_some(question)))
}
