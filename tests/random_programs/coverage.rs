//! What the random programs reach. A form that none of them has is tested by no property.

use super::structure::{Node, structure, variant};
use super::*;
use fcc::surface::FormulaForm;
use std::collections::BTreeMap;

const CONSTANTS: &str = "Type::Top Type::Bottom Type::Unit Type::Void Type::Int Type::Bool";
const FORMERS: &str = "Type::Function Type::Flat Type::Product Type::Sum Type::Forall Type::Pi \
                       Type::Mu Type::Witness Type::Variable Type::Project Type::Named";
const KINDS: &str = "Kind::Star Kind::One Kind::Product Kind::Refine";
const PROPOSITIONS: &str = "Proposition::True Proposition::And Proposition::Forall \
                            Proposition::Exists Proposition::Coerces Proposition::Typing";

/// How often each form is used, and each pair of one right inside another.
#[derive(Default)]
struct Census(BTreeMap<String, usize>);

impl Census {
    /// Over the very programs that the other properties start from.
    fn of(mut count: impl FnMut(&mut Census, &mut Store, &Checked)) -> Census {
        let mut census = Census::default();
        for (seed, stage) in typed_seeds() {
            let (mut store, program) = random(generate::well_typed, stage, seed);
            count(&mut census, &mut store, &program);
        }
        census
    }

    fn of_trees() -> Census {
        Census::of(|census, store, program| {
            structure(store, program).iter().for_each(|tree| census.walk(tree, false));
        })
    }

    fn note(&mut self, what: String) {
        *self.0.entry(what).or_default() += 1;
    }

    fn walk(&mut self, node: &Node, is_in_binding: bool) {
        self.note(node.form.clone());
        if is_in_binding {
            self.note(format!("Binding >> {}", node.form));
        }
        for child in &node.children {
            self.note(format!("{} > {}", node.form, child.form));
            self.walk(child, is_in_binding || node.form == "Binding");
        }
    }

    #[track_caller]
    fn requires(&self, wanted: impl IntoIterator<Item = String>) {
        let missing: Vec<_> = wanted.into_iter().filter(|it| !self.0.contains_key(it)).collect();
        assert!(missing.is_empty(), "no random program has {missing:#?}");
    }
}

/// The names of the rules that start with a prefix.
fn rules(prefix: &str) -> String {
    let names = Rule::ALL.iter().map(Rule::to_string).filter(|it| it.starts_with(prefix));
    names.collect::<Vec<_>>().join(" ")
}

fn each(forms: &str) -> impl Iterator<Item = String> {
    forms.split_whitespace().map(String::from)
}

/// Each of some forms right inside each of some others, but for the pairs that cannot be.
fn nestings(parents: &str, children: &str) -> Vec<String> {
    let is_foreign = |pair: &str, one, other| pair.contains(one) && pair.contains(other);
    let inside = |parent| each(children).map(move |child| format!("{parent} > {child}"));
    let pairs = each(parents).flat_map(inside).filter(|pair| {
        !is_foreign(pair, "Type::Pi", "Type::Witness") && !is_foreign(pair, "CoerPi", "CoerWit")
    });
    pairs.collect()
}

#[test]
fn every_form_of_type_kind_and_proposition_is_used_inside_every_other() {
    let (census, types) = (Census::of_trees(), format!("{CONSTANTS} {FORMERS}"));
    let statements = each("Abbreviation Abstract Assume Lemma Define Term");
    let holders = "Type::Function Type::Flat Type::Product Type::Sum Type::Forall Type::Pi \
                   Proposition::Coerces Proposition::Typing";
    let binders = "Type::Forall Type::Pi Proposition::Forall Proposition::Exists Binding";
    let claims = "Type::Witness Kind::Refine Proposition::And Proposition::Forall";
    let wanted = [
        statements.map(|it| format!("Statement::{it}")).collect(),
        nestings(holders, &types),
        nestings(
            "Type::Mu",
            "Type::Function Type::Product Type::Sum Type::Forall Type::Pi Type::Mu",
        ),
        nestings(
            "Type::Pair Type::Named Kinded",
            "Type::Pair Type::Nil Type::Variable Type::Function",
        ),
        nestings("Type::Project", "Type::Variable Type::Project Type::Named"),
        nestings(&format!("{binders} Kind::Product Kind::Refine Statement::Abstract"), KINDS),
        nestings(claims, PROPOSITIONS),
    ];
    census.requires(wanted.concat());
}

#[test]
fn every_rule_is_used_and_every_proof_inside_every_other() {
    let (census, coercions, proofs) = (Census::of_trees(), rules("Coer"), rules("Prop"));
    // Only a coercion that binds nothing is assumed coinductively, and only under a congruence.
    let inductive = proofs.replace("PropCoind", "");
    let general = "PropVar PropRes PropLemma PropProj PropInst PropStr PropFix";
    let binding = "CoerTrans CoerDrop CoerProp CoerGen CoerArr CoerArr♭ CoerProd CoerSum CoerPi";
    let wanted = [
        each(&rules("")).collect(),
        each(&format!("{coercions} {proofs}")).map(|it| format!("Binding >> {it}")).collect(),
        nestings("CoerArr CoerArr♭ CoerProd CoerSum CoerPi PropCoer", &coercions),
        nestings(
            "CoerTrans TermCoerce",
            &coercions.replace("CoerRefl", "").replace("CoerInst", ""),
        ),
        nestings("CoerWeak", binding),
        nestings("PropPair PropGen PropStr PropFix", &proofs),
        nestings("Kinded CoerWit TermWit", &inductive),
        nestings("PropProj", &format!("{general} PropPair")),
        nestings("PropInst", "PropGen PropProj PropInst PropStr PropFix"),
        nestings("CoerProp", &format!("{general} PropCoer PropCoind")),
        nestings("Binding", &format!("{general} PropExi")),
        nestings("CoerGen CoerDrop CoerProp CoerPi PropStr", "Binding"),
    ];
    census.requires(wanted.concat());
}

#[test]
fn every_written_form_is_printed() {
    let census = Census::of(|census, store, program| {
        let mut distiller = fcc::print::Distiller::new(store, &program.nodes, Alphabet::Unicode);
        for declaration in &program.declarations {
            distiller.restart(fcc::limits::PRINTED_NODES);
            distiller.item(declaration.statement, Types::Full);
            let (tree, _) = distiller.settled();
            tree.expressions
                .iter()
                .for_each(|it| census.note(format!("term {}", variant(it.form))));
            tree.kinds.iter().for_each(|it| census.note(format!("kind {}", variant(it.form))));
            for step in &tree.justifications {
                census.note(format!("proof {}", variant(step.form)));
            }
            for formula in &tree.formulas {
                census.note(match formula.form {
                    FormulaForm::Binary(connective, ..) => variant(connective),
                    FormulaForm::Quantified(quantifier, ..) => variant(quantifier),
                    other => variant(other),
                });
            }
            for binder in tree.binders.clone().items_mut() {
                let names = if binder.names.len() > 1 { "tuple" } else { "name" };
                let kind = binder.kind.map_or("_".into(), |it| variant(tree[it].form));
                let constraint = binder.constraint.map_or("_".into(), variant);
                census.note(format!("{names} > {kind}|{constraint}"));
                census.note(format!(
                    "{names} > with:{},by:{}",
                    binder.with.is_some(),
                    binder.by.is_some()
                ));
            }
        }
    });
    let sorted = |sort, forms| each(forms).map(|it| format!("{sort} {it}")).collect();
    let terms = "Variable Lambda Apply Let Pair Primitive Unit Case Integer Boolean If Operate \
                 Witness Assume Hide Delay Force Generalize Instantiate Annotate";
    let proofs = "Annotate Name Facts True Pair Project Forall Specialize Exists Str Fix Refl Trans \
                  Weak Drop Prop Gen Inst Arrow Prod Sum Fold Unfold Top Bot Wit Pi";
    let formulas = "Constant Truth Name Inhabited Witness Pair Project Typing And Coerces \
                    Equivalent Function Sum Product Forall Exists Pi Mu";
    let wanted: [Vec<String>; 7] = [
        sorted("term", terms),
        sorted("proof", proofs),
        sorted("kind", "Star One Product Refine Holds"),
        each(formulas).collect(),
        nestings(
            "name",
            "_|Below _|Above Star|Satisfies One|_ One|Satisfies Holds|_ Holds|Satisfies",
        ),
        nestings("name tuple", "_|_ Product|_ Product|Satisfies Refine|Satisfies"),
        nestings("name tuple", "with:true,by:true with:true,by:false with:false,by:true"),
    ];
    census.requires(wanted.concat());
}
