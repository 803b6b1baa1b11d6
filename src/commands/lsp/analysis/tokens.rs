//! The colour of each word.

use super::Analysis;
use kit::diagnostic::Span;
use kit::survey::{Class, Word};
use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend,
};

/// Only the protocol's own types, which every theme has a colour for.
const TYPES: [(Type, &[Class]); 13] = [
    (Type::KEYWORD, &[Class::Keyword, Class::Section]),
    (Type::OPERATOR, &[Class::Symbol]),
    (Type::COMMENT, &[Class::Comment]),
    (Type::NUMBER, &[Class::Number]),
    (Type::STRING, &[Class::Quotation]),
    (Type::MACRO, &[Class::Attribute]),
    (Type::VARIABLE, &[Class::Name, Class::Variable]),
    (Type::FUNCTION, &[Class::Definition]),
    (Type::ENUM_MEMBER, &[Class::Constructor]),
    (Type::TYPE, &[Class::Type]),
    (Type::TYPE_PARAMETER, &[Class::TypeVariable]),
    (Type::PROPERTY, &[Class::Proof, Class::Label]),
    (Type::METHOD, &[Class::Rule]),
];

pub fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DECLARATION];
    SemanticTokensLegend { token_types: TYPES.map(|it| it.0).into(), token_modifiers }
}

impl Analysis<'_, '_> {
    pub(super) fn tokens(&self) -> SemanticTokens {
        let mut placed = Vec::new();
        for scene in self.scenes.iter().filter(|it| self.is_here(it)) {
            let texts = self.texts(&[&scene.needed[..], &scene.own].concat());
            let words = self.survey(scene, &texts, None).words;
            for word in
                words.into_iter().filter(|it| scene.owns(it.span) && self.is_written(it.span))
            {
                // Few editors take a token of several lines.
                let mut start = word.span.start;
                for line in self.text(word.span).split('\n') {
                    let end = start + line.len() as u32;
                    placed.extend(
                        self.range(Span { start, end })
                            .filter(|_| start < end)
                            .map(|it| (it, word)),
                    );
                    start = end + 1;
                }
            }
        }
        placed.sort_by_key(|it| it.0.start);
        placed.dedup_by(|later, earlier| later.0.start < earlier.0.end);

        let mut last = lsp_types::Position::default();
        let data = placed.into_iter().map(|(range, Word { span, class, binder })| {
            let previous = std::mem::replace(&mut last, range.start);
            let margin = if previous.line == last.line { previous.character } else { 0 };
            SemanticToken {
                delta_line: last.line - previous.line,
                delta_start: last.character - margin,
                length: range.end.character.saturating_sub(last.character),
                token_type: TYPES.iter().position(|it| it.1.contains(&class)).unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(binder == Some(span)),
            }
        });
        SemanticTokens { result_id: None, data: data.collect() }
    }
}
