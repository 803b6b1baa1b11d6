//! The grammar of declarations, and of the clauses that `def` shares with `let`.

use super::*;

impl Parser<'_> {
    pub(super) fn item(&mut self, is_first: bool) -> Parse<Item> {
        let item = match self.symbol() {
            Some(Symbol::Type) => self.type_declaration()?,
            Some(Symbol::Assume) => {
                self.advance();
                let name = self.variable()?;
                self.shadow(name);
                Item::Assume(name, self.annotation()?)
            }
            Some(Symbol::Lemma) => {
                self.needs(Feature::Types, "`lemma`")?;
                self.advance();
                let name = self.identifier()?;
                self.expect(Symbol::Colon)?;
                Item::Lemma(name, self.formula()?, self.by()?)
            }
            Some(Symbol::Def) => self.definition()?,
            Some(Symbol::Import) => self.import()?,
            _ if is_first => return self.bare_term(),
            _ => return Err(self.unexpected("a declaration")),
        };
        self.end_of_item().and(Ok(item))
    }

    pub(super) fn bare_term(&mut self) -> Parse<Item> {
        let item = Item::Term(self.term()?, self.annotation()?);
        match self.peek() {
            Token::End => Ok(item),
            _ if self.at_boundary() => Err(Diagnostic::error("a declaration follows a bare term")
                .at(self.span())
                .note("a program is a list of declarations or one term; try `def main = …`")
                .into()),
            _ => Err(self.unexpected("the end of the term")),
        }
    }

    fn import(&mut self) -> Parse<Item> {
        self.advance();
        if self.peek() != Token::Quotation {
            let error = Diagnostic::error("this path never ends");
            return Err(error.label(self.span(), "it has no closing `\"` on its line").into());
        }
        let span = self.advance();
        let text = self.text(span);
        let path = self.names.intern(text);
        Ok(Item::Import(self.tree.identifier(path, span)))
    }

    fn type_declaration(&mut self) -> Parse<Item> {
        self.needs(Feature::Types, "`type`")?;
        self.advance();
        let start = self.span();
        let name = self.type_name()?;
        if !self.at_binder() && !self.at(Symbol::Equals) && !self.at(Symbol::Isomorphic) {
            let names = self.tree.identifier_lists.add([name]);
            return Ok(Item::Abstract(self.binder_after_names(names, start)?));
        }
        let parameters = self.binder_run()?;
        let body = if self.at_boundary() { TypeBody::Abstract } else { self.type_body()? };
        if let (TypeBody::Equal(body), false) = (body, self.at(Symbol::With)) {
            return Ok(Item::Abbreviation(name, parameters, body));
        }
        let mut group = vec![TypeClause { name, parameters, body }];
        while self.eat(Symbol::With) {
            let (name, parameters) = (self.type_name()?, self.binder_run()?);
            group.push(TypeClause { name, parameters, body: self.type_body()? });
        }
        Ok(Item::Families(self.tree.type_clauses.add(group)))
    }

    fn type_body(&mut self) -> Parse<TypeBody> {
        const HINT: &str = "each constructor starts with `|` and states its type: `type T = | A : T | B : Int → T`";
        if self.eat(Symbol::Isomorphic) {
            return self.formula().map(TypeBody::Isomorphic);
        }
        self.expect(Symbol::Equals)?;
        if !self.at(Symbol::Bar) {
            let body = self.formula()?;
            return match self.symbol() {
                Some(Symbol::Bar | Symbol::Colon | Symbol::Of) => {
                    Err(self.unexpected("the next declaration").note(HINT).into())
                }
                _ => Ok(TypeBody::Equal(body)),
            };
        }
        let mut alternatives = Vec::new();
        while self.eat(Symbol::Bar) {
            let name = self.identifier()?;
            self.expect(Symbol::Colon).map_err(|error| error.note(HINT))?;
            alternatives.push(Alternative { name, ty: self.formula()? });
        }
        Ok(TypeBody::Constructors(self.tree.alternatives.add(alternatives)))
    }

    fn definition(&mut self) -> Parse<Item> {
        self.advance();
        if self.eat_rec() {
            return self.recursive_clauses().map(Item::Clauses);
        }
        let name = self.variable()?;
        let clause = self.clause(name);
        self.shadow(name);
        let clause = clause?;
        Ok(match clause.parameters.is_empty() {
            true => Item::Define(name, clause.ty, clause.body),
            false => Item::Clauses(self.lone(clause)),
        })
    }

    /// Reads `rec`, unless it is the name that is being defined.
    pub(super) fn eat_rec(&mut self) -> bool {
        let is_rec = matches!(self.peek(), Token::Name(word) if &self.names[word] == REC)
            && self.is_name(self.position + 1, Sort::Terms);
        self.position += usize::from(is_rec);
        is_rec
    }

    /// The names stay in scope.
    pub(super) fn recursive_clauses(&mut self) -> Parse<Clauses> {
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.eat(Symbol::With) {
            let name = self.variable()?;
            self.shadow(name);
            clauses.push(self.clause(name)?);
        }
        Ok(Clauses { is_recursive: true, list: self.tree.clauses.add(clauses) })
    }

    /// What follows the name.
    pub(super) fn clause(&mut self, name: Identifier) -> Parse<Clause> {
        let mut parameters = Vec::new();
        while self.at(Symbol::OpenParenthesis) || self.is_name(self.position, Sort::Terms) {
            parameters.push(self.parameter()?);
        }
        let ty = self.annotation()?;
        self.expect(Symbol::Equals)?;
        let body = self.under(parameters.iter().map(|parameter| parameter.name), Self::term)?;
        Ok(Clause { name, parameters: self.tree.parameters.add(parameters), ty, body })
    }

    pub(super) fn lone(&mut self, clause: Clause) -> Clauses {
        Clauses { is_recursive: false, list: self.tree.clauses.add([clause]) }
    }
}
