# Programs that the elaborator must accept or reject with no more help than they give.
# Each has a stage, and either a phrase of its error or, optionally, the last line of its output.

# ML inference
- { source: 'def s = λf g x. f x (g x)', prints: 'def s : ∀a b c. (a → b → c) → (a → b) → a → c = λf g x. f x (g x)' }
- { source: 'def p = let id = λx. x in (id 1, id true)', prints: 'def p : Int × Bool = let id = λx. x in (id 1, id true)' }
- { source: 'def id = λx. x def k = λx. id', prints: 'def k : ∀a b. a → b → b = λx. id' }
- { source: 'def id = λx. x def c = λb. if b then id else λn. n + 1' }
- { source: 'def id = λx. x def choose = λx y. if true then x else y def c = choose id (λn. n + 1)' }
- { source: 'def id = λx. x def c = let p = (id, 1) in if true then p else (λn. n + 1, 2)' }
- { source: 'def e = λf g s. case s of { inl x → f x | inr y → g y }' }
- { source: 'def swap = λp. (snd p, fst p) def l = inl def a = absurd' }
- { source: 'def f = λx. let y = x in (y 1, y true)', error: 'cannot prove `Bool ▷ Int`' }
- { source: 'def f = λx. x x', error: 'must be written with `μ`' }
- { source: 'def f = λx. f x', error: 'starts with `def rec f`' }

# Generalization and instantiation
- { source: 'def f : ∀a. a → a = λ(x : a). (x : a)' }
- { source: 'def f : ∀a. a → a = let g = λ(x : a). x in g' }
- { source: 'def f : ∀a b. a → b → a = Λb a. λ(x : b) (y : a). x' }
- { source: 'def f : ∀a. a → a = Λb. λ(x : a). (x : b)' }
- { source: 'def f : ∀(a b | a ▷ b). a → b = λ(x : a). (x : b)' }
- { source: 'def id = λx. x def f : ∀a. a → a = id id' }
- { source: 'def f : (∀a. a → a) → Int × Bool = λg. (g 1, g true) def m = f (λx. x)' }
- { source: 'def f : (∀a. a → a) → ∀a. a → a = λx. x x' }
- { source: 'def f : (∀a. a → a) → ∀a. a → a = λx. x [∀a. a → a] x' }
- { source: 'def f = Λa. λ(x : a). x def g = f [Int] 1' }
- { source: 'def id = λx. x def f : (∀a. a → a) → ∀a. a → a = id' }
- { source: 'def id = λx. x def app = λf x. f x def m = app (λ(g : ∀a. a → a). g 1) id' }
- { source: 'type N = ∀a. (a → a) → a → a def z : N = λs z. z def p = (z, z) def q : N = fst p' }
- { source: 'def keep : ∀(a ▷ Int). a → a = λx. x def m = keep true', error: 'cannot prove `Bool ▷ Int`' }
- { source: 'def keep : ∀(a ▷ Int). a → a = λx. x def m : ⊤ = keep 1' }
- { source: 'def choose : ∀a. a → a → a = λx y. x def m : ⊤ = choose 1 true' }
- { source: 'def choose : ∀a. a → a → a = λx y. x def m : ∀(a ▷ Int). a → Int = λx. choose x 1' }
- { source: 'assume f : Int → ∀(u : 1 | Int ▷ Bool). Int def g : ∀(u : 1 | Int ▷ Bool). Int = f 1' }
- { source: 'assume f : ∀(u : 1 | Int ▷ Bool). Int def g : Int = f', error: 'cannot prove' }
- { source: 'def f = λx. Λa. (x : a)', error: 'cannot prove' }

# Inhabitants
- { source: 'def f : ∀(a : ⋆ | a ≡ Int). a = 1' }
- { source: 'def f : ∀(a b | a ▷ Int ∧ Bool ▷ b). a → b → Int = λx y. x' }
- { source: 'def f : ∀(a b | a ≡ Int ∧ b ≡ a → a). b = λx. x + 1' }
- { source: 'def f : ∀(a ▷ a → Int). a → Int = λx. x x' }
- { source: 'def f : ∀(a : ⋆ | Int ▷ a ∧ Bool ▷ a). a × a = (1, true)' }
- { source: 'def f : ∀c (a : ⋆ | (a → a) ▷ c → c ∧ (c → c) ▷ a → a). Int = 1' }
- { source: 'def f : ∀(a : ⋆ | a ≡ Int → a). a → a = Λ(a : ⋆ | a ≡ Int → a with μr. Int → r). λx. x 1' }
- { source: 'def f : ∀(a : ⋆ | a ≡ Int → a). a → a = λx. x 1' }
- { source: 'def f : [∃(a : ⋆). Int ▷ a ∧ a ▷ Bool] → ∀(a : ⋆ | Int ▷ a ∧ a ▷ Bool). Bool = λw. δ(w, φ. 1)' }
- { source: 'def f : [∃(u : 1). Int ▷ Bool] → Bool = λw. δ(w, φ. 1)' }
- { source: 'type A type B : {b : ⋆ | b ▷ A} def f : B → A = λx. x' }
- { source: 'type P : ⋆ × ⋆ def f : π₁ P → π₁ P = λx. x' }
- { source: 'def f : [Int ▷ Bool] → ∀(u : 1 | Int ▷ Bool). Bool = λw. δ(w, φ. 1)' }
- { source: 'def f : [Int ▷ Bool] → ∀(u : 1 | Int ▷ Bool). Int = λw. let v = w in δ(v, φ. hide φ in 1 + 1)' }
- { source: 'def f : [Int ▷ Bool] → [Int ▷ Bool] → ∀(u : 1 | Int ▷ Bool). Bool = λv w. δ(v, φ. δ(w, ψ. Λ(u : 1 | Int ▷ Bool). hide ψ in if 1 then true else false))' }
- { source: 'def f : [Int ▷ Bool] → [Int ▷ Bool] → ∀(u : 1 | Int ▷ Bool). Bool = λv w. δ(v, φ. δ(w, ψ. Λ(u : 1 | Int ▷ Bool). hide φ, ψ in if 1 then true else false))', error: 'which is hidden here' }

# Coercions
- { source: 'lemma l : (∀a. a + a) ▷ (∀a. a) + (∀a. a)' }
- { source: 'lemma l : (∀a. a → a) ▷ (∀a. a) → ∀a. a' }
- { source: 'lemma l : (∀a b. a → b → a) ▷ ∀a. a → ∀b. b → a' }
- { source: 'lemma l : (∀a. a → ∀b. b → a) ▷ ∀a b. a → b → a' }
- { source: 'lemma l : (∀a b. a → b × a) ▷ Int → (∀b. b) × Int' }
- { source: 'lemma l : (∀a. Int → a × a) ▷ Int → (∀a. a) × (∀a. a)' }
- { source: 'lemma l : (∀a. Int → a × (a → a)) ▷ Int → (∀a. a) × (∀a. a → a)' }
- { source: 'lemma l : ((∀a. a) × (∀a. a → a)) ≡ ∀a. a × (a → a)' }
- { source: 'lemma l : (∀a b. a → b) ≡ ∀b a. a → b' }
- { source: 'lemma l : (∀(a ▷ Int). Bool → a) ▷ Bool → ∀(a ▷ Int). a' }
- { source: 'lemma l : (∀(a ▷ ⊤). a → a) ▷ ∀(a ▷ Int). a → Int' }
- { source: 'lemma l : (∀(a ▷ Int). a → a) ▷ ∀a. a → a', error: 'cannot prove' }
- { source: 'lemma l : Int ▷ ∀a. Int' }
- { source: 'lemma l : (∀a. a) ≡ ⊥' }
- { source: 'lemma l : [Int ▷ Bool] ▷ [(Int × Int) ▷ Bool × ⊤]' }
- { source: 'lemma l : [⊤] ▷ [Int ▷ Bool]', error: 'cannot prove' }
- { source: 'lemma l : ∀(a b | a ▷ b). (b → a) ▷ a → b' }
- { source: 'lemma l : ∀(u : 1 | Int ▷ Bool). Int ▷ Bool' }
- { source: 'lemma l : (u : 1 | Int ▷ Bool ⊢ Int) ▷ Bool', error: 'cannot prove' }
- { source: 'lemma l : (a : ⋆, b : ⋆ ⊢ a → b → a) ▷ ∀a. a → ∀b. b → a' }
- { stage: fcc, source: 'lemma l : (∀a. Π(u : 1). a → a) ▷ Π(u : 1). ∀a. a → a' }
- { stage: fcc, source: 'lemma l : (Πa. a → a) ▷ Π(u : 1). Int → Int' }
- { stage: fcc, source: 'lemma l : (Π(u : 1). Int) ▷ Π(u : 1 | Int ▷ Bool). ⊤' }
- { stage: fcc, source: 'lemma l : (Π(u : 1 | Int ▷ Bool). Int) ▷ Π(u : 1). Int', error: 'cannot prove' }
- { stage: fcc, source: 'lemma l : (μa. Π(u : 1). a) ≡ μa. Π(u : 1). Π(u : 1). a' }
- { stage: fcc, source: 'def f : Πa. Πb. a → b → a = ∂ ∂ λ(x : a) (y : b). x def m = f ♦ ♦ 1 true' }
- { stage: fcc, source: 'def f = ∂(a ▷ Int). λ(x : a). x + 1 def m = f ♦ 1 def n = (∂ 1) ♦' }
- { stage: fcc, source: 'def f = λx. x ♦', error: 'annotate it' }
- { stage: fcc-flat, source: 'lemma l : (Int →♭ Int) ▷ Int → Int', error: 'cannot prove' }
- { stage: fcc-flat, source: 'lemma l : (∀a. Int →♭ a) ▷ Int →♭ ∀a. a' }

# Recursive types
- { source: 'lemma l : (μa. a → Int) ≡ μa. (a → Int) → Int' }
- { source: 'lemma l : (μa. ⊤ → a) ▷ μa. Int → Int → a' }
- { source: 'lemma l : (μa. a → Int) ▷ μa. a → ⊤', error: 'cannot prove' }
- { source: 'lemma l : (μa. μb. a × b) ≡ μc. c × c' }
- { source: 'lemma l : (μa. ∀b. b → a) ▷ μa. Int → a' }
- { source: 'lemma l : (μa. ∀b. b → a) ≡ μa. ∀b. b → ∀c. c → a' }
- { source: 'lemma l : (∀b. μa. b × a) ▷ μa. Int × a' }
- { source: 'lemma l : (μa. Int) ≡ Int' }
- { source: 'lemma l : ∀(a b | a ≡ Int → a ∧ b ≡ Int → b). a ▷ b' }
- { source: 'lemma l : ∀(a : ⋆ | a ≡ Int → a). a ≡ μr. Int → r' }
- { source: 'def fix : ∀a b. ((a → b) → a → b) → a → b = λf. (λ(x : μr. r → a → b). f (λv. x x v)) (λx. f (λv. x x v))' }
- { source: 'def fix : ∀a. (a → a) → a = λf. let g = λ(x : μr. r → a). f (x x) in g g' }
- { source: 'type L a = μl. Unit + a × l def nil : ∀a. L a = inl () def cons : ∀a. a → L a → L a = λx r. inr (x, r) def m = cons 1 (cons 2 nil) def n : L ⊤ = cons 1 (cons true nil)' }
- { source: 'type S = μs. Int × (Unit → s) def second : S → Int = λs. fst (snd s ())' }

# Chains
- { source: 'def f : ∀a b c. [a ▷ b] → [b ▷ c] → a → c = λv w x. δ(v, φ. δ(w, ψ. x))' }
- { source: 'def f : ∀a b c. [a ≡ b ∧ c ≡ b] → (a → a) → c → c = λw g. δ(w, φ. g)' }
- { source: 'def f : ∀a b. [a ▷ b ∧ b ▷ Int × Bool] → a → Int = λw x. δ(w, φ. fst x)' }
- { source: 'def f : ∀a. [a ≡ Int + Bool] → a → a = λw x. δ(w, φ. case x of { inl n → inl (n + 1) | inr b → x })' }
- { source: 'def f : ∀a. [a ≡ Int → Int] → a = λw. δ(w, φ. λn. n + 1)' }
- { source: 'def f : ∀a. [a ▷ ∀b. b → b] → a → Int = λw x. δ(w, φ. x 1)' }
- { source: 'def f : ∀a. [a ▷ ∀b. b → b] → a → Int = λw x. δ(w, φ. x [Int] 1)' }
- { source: 'def f : ∀a. [a ▷ [Int ▷ Bool]] → a → Bool = λw x. δ(w, φ. δ(x, ψ. 1))' }
- { source: 'def f : [⊤ ▷ ⊥] → Int → Bool = λw x. δ(w, φ. x)' }
- { source: 'def f : [⊤ ▷ ⊥] → Int = λw. δ(w, φ. fst 1 2)' }
- { source: 'def f : [Int ▷ Void] → Bool = λw. δ(w, φ. absurd 1)' }
- { source: 'def f : [∀a. a ▷ Int] → Bool → Int = λw x. δ(w, φ. x)' }
- { source: 'def f : [∀a b. (a × b) ▷ a] → (Int × Bool) × Unit → Int = λw x. δ(w, φ. x)' }
- { source: 'def f : [∀(a ▷ Int). (a × a) ▷ Bool] → Int × Int → Bool = λw x. δ(w, φ. x)' }
- { source: 'def f : [∀(a ▷ Int). (a × a) ▷ Bool] → Unit × Unit → Bool = λw x. δ(w, φ. x)', error: 'cannot prove' }
- { source: 'def f : [(Int → ⊤) ▷ Bool] → (⊤ → Int) → Bool = λw x. δ(w, φ. x)' }
- { source: 'def f : [(a : ⋆ ⊢ a → a) ▷ Int] → (∀a. a → a) → Int = λw x. δ(w, φ. x)' }
- { source: 'def f : ∀a. [a ▷ Int → Int ∧ a ▷ Bool → Bool] → a → Int × Bool = λw g. δ(w, φ. (g 1, g true))' }
- { source: 'def f : ∀a b. [a × Int ▷ b × Int] → a → b = λw x. δ(w, φ. x)', error: 'cannot prove `a ▷ b`' }
- { source: 'def f : ∀a b. [a ≡ b] → a → Int = λw x. δ(w, φ. x)', error: 'φ : a ≡ b' }
- source: |
    lemma i : (∀a. a → a) ▷ Int → Int
    lemma c : ((Int → Int) → Bool) ▷ (∀a. a → a) → Bool
    lemma d : (∀a. Int → a) ▷ Int → ∀a. a
    lemma e : ∀a. (⊤ → ⊥) ▷ a → a
    lemma t : ∀a. a ▷ ⊤
    lemma r : ∀a b. (a → b) ▷ ⊥ → b
    lemma p : (μa. Int → a) ≡ μa. Int → Int → a
    lemma wrong : ((Int → Bool) → Int) ▷ (Bool → Int) → Bool
  error: 'cannot prove'

# Hiding
- { source: 'def f : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. hide φ in x)' }
- { source: 'def f : ∀a. [a ▷ Int] → a → Int = λw. δ(w, φ. hide φ in λy. y)' }
- { source: 'def f : ∀a. [a ▷ Int] → a → Int × Int = λw x. δ(w, φ. hide φ in (x, 1))' }
- { source: 'def f : ∀a. [a ▷ Int → Int] → a → Int = λw g. δ(w, φ. (hide φ in g) 1)' }
- { source: 'def f : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. hide φ in if true then x else x)' }
- { source: 'def f : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. hide φ in x + 1)', error: 'which is hidden here' }
- { source: 'def f : ∀a b. [a ▷ b] → [b ▷ Int] → a → Int = λv w x. δ(v, φ. δ(w, ψ. hide φ in hide ψ in x))' }
- { source: 'def f : [⊤] → [Int ▷ Bool] → Bool = λv w. δ(w, φ. δ(v, φ. hide φ in if 1 then true else false))' }
- { source: 'def f : [⊤] → [⊤] → Int = λv w. δ(w, φ. δ(v, φ. hide φ in hide φ in 1))' }
- { source: 'def id = λx. x def f : [⊤] → ∀a. a → a = λw. δ(w, φ. hide φ in id id)' }
- { source: 'def f : [Int ▷ Bool] → [Int ▷ Bool] = λw. δ(w, φ. hide φ in w)' }
- { source: 'def f = hide φ in 1', error: 'unbound hypothesis `φ`' }

# Witnesses
- { source: '⋄', prints: '⋄ : [⊤]' }
- { source: 'δ(⋄, φ. 1)', prints: 'δ(⋄, φ. 1) : Int' }
- { source: 'λw. δ(w, φ. 1)', prints: 'λw. δ(w, φ. 1) : [⊤] → Int' }
- { source: 'λx y. (λx. δ(y, φ. x)) x' }
- { source: '(λw. δ(w, φ. 1)) ⋄' }
- { source: 'let w = ⋄ in δ(w, φ. 1)' }
- { source: 'assume v : [Bool ▷ Int] def m = (λw. δ(w, φ. true + 1)) v' }
- { source: 'def f : [Bool ▷ Int] → Int = λv. let g = λ(w : [Bool ▷ Int]). δ(w, φ. true + 1) in g v' }
- { source: 'def f : [Bool ▷ Int] → Int = λv. let g = λw. δ(w, φ. 1) in g v' }
- { source: 'def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x) def m = cast ⋄ 1', prints: 'def m : Int = cast ⋄ 1' }
- { source: 'def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x) def m = cast ⋄', prints: 'def m : ∀a. a → a = cast ⋄' }
- { source: 'def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x) def m : Bool = cast ⋄ 1', error: 'cannot prove `Int ▷ Bool`' }
- { source: 'def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x) def m = fst (cast ⋄ (1, 2)) + cast ⋄ (λx. x) 1' }
- { source: 'def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x) def m : Int = cast ⋄ (cast ⋄ 1)' }
- { source: 'def t : ∀a b c. [a ▷ b] → [b ▷ c] → [a ▷ c] = λv w. δ(v, φ. δ(w, ψ. ⋄)) def m : [Int ▷ ⊤] = t ⋄ ⋄' }
- { source: 'def refl : ∀a. [a ≡ a] = ⋄ def m : [Int ≡ Int] = refl def t : ⊤ = ⋄' }
- { source: 'def f : ∀a. [a ▷ Int] → [⊤] × [a ▷ ⊤] = λw. (w, w)' }
- { source: 'assume w : [Int ▷ Bool] def m : Bool = 1', error: 'no δ has opened it' }
- source: |
    type Eq a b = [a ≡ b]
    type Exists2 a r = ∀x y. Eq a (x × y) → x → y → r
    type Term a = (Eq a Int × Int) + (∀r. Exists2 a r → r)
    def eval : ∀a. Term a → a = λt.
      case t of { inl p → δ(fst p, φ. snd p) | inr k → k [a] (λw x y. δ(w, φ. (x, y))) }
    def pair : ∀x y. x → y → Term (x × y) = λx y. inr (λk. k ⋄ x y)
    def main : Int × Bool = eval (pair 1 true)
- source: |
    type Rep a = [a ≡ Int] + [a ≡ Bool]
    def same : ∀a b. Rep a → Rep b → Unit + [a ≡ b] = λr s. case r of
      { inl v → case s of { inl w → δ(v, φ. δ(w, ψ. inr ⋄)) | inr w → inl () }
      | inr v → case s of { inl w → inl () | inr w → δ(v, φ. δ(w, ψ. inr ⋄)) } }

# Written proofs
- { source: 'def f : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. (x : Int by φ))' }
- { source: 'lemma l : (⊤ → Int) ▷ Int → ⊤ by arrow(top, top)' }
- { source: 'lemma top : Int ▷ ⊤ by top lemma again : Int ▷ ⊤ by use top' }
- { source: 'lemma l : (∀a. a → a) ▷ Int → ⊤ by inst[Int]; auto' }
- { source: 'lemma l : (∀a. Int → a) ▷ Int → ∀a. a by weak(inst[b]; arrow(refl, gen b))' }
- { source: 'lemma l : (μa. ⊤ → a) ▷ μa. Int → a by fix c. unfold; arrow(top, c); fold' }
- { source: 'lemma l : Int ▷ Bool by fix c. c', error: 'PropCoind: the coinductive assumption is not usable here' }
- { source: 'lemma l : Int ▷ Bool by refl', error: 'does not fit' }
- { source: 'def m = (⋄ by (auto : Int ▷ ⊤))', prints: 'def m : [Int ▷ ⊤] = ⋄' }
- { source: 'def f : [Int ▷ Bool] → ∀(u : 1 | Int ▷ Bool). Bool = λw. δ(w, φ. Λ(u : 1 | Int ▷ Bool). hide φ in (1 : Bool by facts u))', error: 'rest on a hidden hypothesis' }
- { stage: fcc, source: 'lemma l : (b : 1 | Bool ▷ Int ⊢ Π(a : 1 | Bool ▷ Int). Int) ▷ Π(a : 1 | Bool ▷ Int). ∀(b : 1 | Bool ▷ Int). Int by pi a. [a] gen (b : 1 | Bool ▷ Int with a)', error: 'unbound type `a`' }

# Syntax
- { source: 'λ(x) λ(y) x', prints: 'λx y. x : ∀a b. a → b → a' }
- { source: 'def f : ∀(a : ⋆) (a → a) = λ(x) (x)' }
- { source: '(λf. f 1) λx. x + 1 * if true then 2 else (-3)' }
- { source: 'def gen = λinst fix. inst def Bool = 1 def é₁'' = gen' }
- { source: 'def w : [Int <: Top] = ◇ {- a {- nested -} comment -}' }
- { source: 'lemma l : μa. Int → a ▷ Int', error: 'needs parentheses' }
- { source: 'lemma l : (μa. Int → a ▷ Int) ▷ ⊤', error: 'needs parentheses' }
- { source: 'def in = 1', error: 'reserved word' }
- { source: 'def x = 1 def x = 2', error: 'declared twice' }
- { source: 'type T a = a assume x : T', error: 'takes 1 argument' }
- { source: 'assume x : Int ▷ Int', error: 'expected a type, found a proposition' }
- { stage: untyped, source: 'def x : Int = 1', error: 'belongs to fth' }
- { stage: untyped, source: 'λx. x y', prints: 'λx. x y' }

# An abbreviation behaves as its expansion
- { source: 'type K a = Int def h = λy. Λa. (y : K a)' }
- { source: 'type K a = Int type L a = K a × Bool def h = λy. Λa. (y : L (a → a))' }
- { source: 'type F (p : ⋆ × ⋆) = π₁ p def h = λy. Λa. (y : F (Int, a))' }
- { source: 'type P a = (Int, a) def h = λy. Λa. (y : π₁ (P a))' }
- { source: 'type F (p : ⋆ × ⋆) = π₂ p def h = λy. Λa. (y : F (Int, a))', error: 'cannot prove' }
- { source: 'type K a = Int assume k : ∀a. a → K a def h = λx. if true then x else k x' }
- { source: 'type K a = Int assume f : ∀b. (∀a. a → b) → b assume g : ∀a. a → K a def h = f g + 1' }
- { source: 'type I = ∀a. a → a assume i : I assume choose : ∀a. a → a → a def c = choose i (λn. n + 1)' }
- { source: 'type F (p : ⋆ × ⋆) = π₁ p type T = μa. F (Int → a, a) def t : T → T = λf. f 1' }
- { source: 'type P a = (Int → a, a) type T = μa. π₁ (P a)' }
- { source: 'type F (p : ⋆ × ⋆) = π₁ p type G a b = F (a, b) type T = μa. G Int [a ▷ a]' }
- { source: 'type F (p : ⋆ × ⋆) = π₁ p type T = μa. F (a, Int → a)', error: 'not well-founded' }
- { source: 'type P a = (Int → a, a) type T = μa. π₂ (P a)', error: 'not well-founded' }
- { source: 'type F (p : ⋆ × ⋆) = [π₁ p ▷ Int] type T = μa. Int → F (a, Int)', error: 'inside a proposition' }

# Joins
- { source: 'def j = λ(x : Int) (y : ⊤). if true then x else y', prints: 'def j : Int → ⊤ → ⊤ = λx y. if true then x else y' }
- { source: 'def j = if true then (1, true) else (2, ())', prints: 'def j : Int × ⊤ = if true then (1, true) else (2, ())' }
- { source: 'assume f : Int → Int assume g : Bool → Int def j = if true then f else g', prints: 'def j : ⊥ → Int = if true then f else g' }
- { source: 'def j = λ(s : Int × Bool + Int × Unit). π₁ (case s of { inl p → p | inr q → q }) + 1' }
- { source: 'def j : ∀(a ▷ Int) (b ▷ Int). a → b → Int = λx y. let z = if true then x else y in z + 1' }
- { source: 'def j : ∀a b. [a ▷ Int ∧ b ▷ Int] → a → b → Int = λw x y. δ(w, φ. let z = if true then x else y in z + 1)' }
- { source: 'def id = λx. x def j = λ(y : ⊤). (if true then id else λn. n + 1, if true then 1 else y)', prints: 'def j : ⊤ → (Int → Int) × ⊤ = λy. (if true then id else λn. n + 1, if true then 1 else y)' }
- { source: 'assume s : μa. Int × a assume t : μa. Int × Bool × a def j = π₁ (if true then s else t) + 1' }
- { source: 'def j = let z = if true then 1 else false in z + 1', error: 'only the type `⊤` in common' }
- { source: 'def j = (if true then 1 else false) + 1', error: 'cannot prove `Bool ▷ Int`' }

# An explicit definition keeps its ML type, unless the program needs its minimal one
- { source: 'assume id : ∀a. a → a def p = (id, 1)', prints: 'def p : ∀a. (a → a) × Int = (id, 1)' }
- { source: 'assume id : ∀a. a → a def p = (id, 1) def q = π₁ p [Int]', prints: 'def q : Int → Int = π₁ p' }
