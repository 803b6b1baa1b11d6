# Programs, and the systems that accept each. The verdicts and the values are model-labelled.

# Simple types
- source: 'def id : Int → Int = λx. x  def main = id 1'
  accepted: &all [stlc, f, frec, feta, xmlf, fsub, fiota, cml]
  value: '1'
- source: |
    type A
    def swap : A + Int → Int + A = λs. case s of { inl x → inr x | inr n → inl n }
    def never : Void → A = λv. absurd v
  accepted: *all
- source: 'if true then 1 else false'
  accepted: [fsub, fiota, cml]
- source: 'λx. x x'
  accepted: []

# Polymorphism
- source: 'let id = λx. x in (id 1, id true)'
  accepted: &polymorphic [f, frec, feta, xmlf, fsub, fiota, cml]
  refusals: {stlc: stlc has no polymorphism}
  value: (1, true)
- source: 'def k = λx y. x  def s = λx y z. x z (y z)  def main = s k k 1'
  accepted: *polymorphic
  value: '1'
- source: 'assume f : ∀a b. a → b → a  def g : ∀b a. a → b → a = f  def h : ∀c. c → c → c = f'
  accepted: *polymorphic
- source: '(λ(f : ∀a. a → a). (f 1, f true)) (λx. x)'
  accepted: *polymorphic
  value: (1, true)
- source: 'def id = (λx. x : ∀a. a → a by gen a)  def main = (id : Int → Int by inst [Int]) 1'
  accepted: *polymorphic
  value: '1'
- source: 'def self : (∀a. a → a) → ∀a. a → a = λx. x x  def main = self (λx. x) 3'
  accepted: &first-class [f, frec, feta, xmlf, fsub, fiota]
  refusals: {cml: cml has no first-class polymorphism}
  value: '3'
- source: 'def id : ∀a. a → a = λx. x  def h : (∀a. a) → ∀a. a = id'
  accepted: *first-class
- source: |
    type Nat = ∀a. (a → a) → a → a
    def zero : Nat = λs z. z
    def next : Nat → Nat = λn s z. s (n s z)
    def power : Nat → Nat → Nat = λm n. Λa. n [a → a] (m [a])
    def before : Nat → Nat = λn. π₁ (n [Nat × Nat] (λp. (π₂ p, next (π₂ p))) (zero, zero))
    def two = next (next zero)
    def main = before (power two (next two)) (λn. n + 1) 0
  accepted: *first-class
  value: '7'

# Instantiation and abstraction as coercions, which F<: has only at terms
- source: 'lemma l : (∀a. a → a) ▷ Int → Int'
  accepted: &deep [f, frec, feta, xmlf, fiota, cml]
  refusals: {fsub: fsub has no distributivity or deep instantiation}
- source: 'lemma l : Int ▷ ∀a. Int by intro'
  accepted: *deep
- source: 'lemma l : (∀a b. a → b) ▷ ∀a. a → a by ∀a. inst [a]'
  accepted: *deep

# η-expansion and distributivity
- source: 'lemma l : (∀a. Int → a) ▷ Int → ∀a. a'
  accepted: &distributive [feta, fiota]
  refusals: &not-distributive
    f: f has no distributivity or deep instantiation; feta, fiota and fcc have that
    xmlf: xmlf has no η-expansion
    fsub: fsub has no distributivity
- source: 'assume f : ∀a. Int → a  def g = (f : Int → ∀a. a)'
  accepted: *distributive
  refusals: *not-distributive
- source: 'assume f : ∀a. Int → a → a  def g : Int → ∀a. a → a = f'
  accepted: *distributive
  refusals: *not-distributive
- source: 'type Never = ∀a. a  lemma l : (∀a. Int → a × a) ▷ Int → Never × Never'
  accepted: *distributive
- source: 'lemma l : (∀a. Int → a) ▷ Int → ∀a. a by dist'
  accepted: *distributive
- source: 'lemma l : (∀a. a × Int) ▷ (∀a. a) × ∀a. Int by dist'
  accepted: *distributive
- source: 'assume s : ∀a. (a → a) + Int  def t : (∀a. a → a) + Int = s'
  accepted: *distributive
- source: 'assume f : (Int → Int) → Int  def g : (∀a. a → a) → Int = f'
  accepted: *distributive
  refusals: {f: f has no η-expansion}
# This is no use of distributivity, but an instance that the search does not guess.
- source: 'assume f : ∀a. Int → a  def g : Int → ∀a. a = f [∀a. a]'
  accepted: *first-class
- source: 'assume f : ⊤ → Int  def g : Int → ⊤ = f  def h = (f : Int → ⊤ by arrow(top, top))'
  accepted: &subtyping [fsub, fiota, cml]
- source: 'assume f : Int → ⊥  def g : Int → Int = f'
  accepted: [fiota, cml]
  refusals: {xmlf: xmlf has no η-expansion, fsub: fsub has no bottom type}

# Upper bounds
- source: 'def f : ∀(a <: Int). a → Int = λx. x + 1  def main = f 2'
  accepted: *subtyping
  refusals: {xmlf: xmlf has no upper bounded polymorphism}
  value: '3'
- source: 'def f : ∀(a ▷ Int). a → Int = λx. x + 1  def main = f [Bool] true'
  accepted: []
- source: 'def self : ∀(a ▷ a → Int). a → Int = λx. x x  def main = self [⊤ → Int] (λx. 3)'
  accepted: *subtyping
  value: '3'
- source: 'type A ▷ Int  assume x : A  lemma l : ∀a. a × A ▷ a × Int  def y = x + 1'
  accepted: *subtyping
- source: 'lemma l : (∀(a ▷ Int). a → a) ▷ ∀a. a → a'
  accepted: []
- source: 'lemma l : (∀a. a → a) ▷ ∀(a ▷ Int). a → Int by ∀(a ▷ Int). arrow(refl, facts a)'
  accepted: *subtyping
- source: |
    type Nat = ∀a (s ▷ a) (z ▷ a). (a → s) → z → a
    type Zero = ∀a (s ▷ a) (z ▷ a). (a → s) → z → z
    type Positive = ∀a (s ▷ a) (z ▷ a). (a → s) → z → s
    def zero : Zero = λs z. z
    def next : Nat → Positive = λn. Λa (s ▷ a) (z ▷ a). λf x. f (n [a] [s] [z] f x)
    def main = next (next zero) [Int] [Int] [Int] (λn. n + 1) 0
  accepted: [fsub, fiota]
  value: '2'
- source: |
    type Counter = ∀r. (∀(c ▷ Int). c × (c → c) → r) → r
    def counter : Counter = λk. k [Int] (0, λn. n + 1)
    def main = counter [Int] (Λ(c ▷ Int). λp. π₂ p (π₂ p (π₁ p)))
  accepted: [fsub, fiota]
  value: '2'
- source: |
    assume yes : ∀a (t ▷ a) (f ▷ a). t → f → t
    def either : ∀a (t ▷ a) (f ▷ a). t → f → a = yes
  accepted: [fsub, fiota, cml]

# Lower bounds
- source: 'def f : ∀(a ◁ Int). Int → a = λx. x  def main = f 2 + 1'
  accepted: [xmlf, fiota, cml]
  refusals: {fsub: fsub has no lower bounded polymorphism}
  value: '3'
- source: 'def f : ∀(a ◁ a → Int). a = λx. 1'
  accepted: [fiota, cml]
  refusals: {xmlf: xmlf has no recursive bounds}
- source: |
    type Id = ∀a. a → a
    def id : Id = λx. x
    def choose : ∀a. a → a → a = λx y. x
    def chosen : ∀(b ◁ Id). b → b = choose id
    def auto : Id → Id = λx. x x
    def main = (auto (chosen [Id] id) 1, chosen (λn. n + 1) 1)
  accepted: &lower [xmlf, fiota]
  value: (1, 1)
- source: |
    def choose : ∀a. a → a → a = λx y. x
    def chosen : ∀(b ◁ ∀a. a → a). b → b = choose (λx. x)
    def both : ∀(b ◁ ∀a. a → a). b × b = (λx. x, λx. x)
  accepted: *lower
- source: 'lemma l : (∀(b ◁ ∀a. a → a). b → b) ▷ ∀(b ◁ Int → Int). b → b'
  accepted: *lower
- source: 'lemma l : (∀(b ◁ ∀a. a → a). b) ▷ ∀a. a → a by elim'
  accepted: *lower
- source: 'lemma l : (∀(b ◁ Int → Int). b → b) ▷ ∀(b ◁ ∀a. a → a). b → b'
  accepted: []

# Recursive types
- source: |
    def fix : ∀a b. ((a → b) → a → b) → a → b =
      λf. (λ(x : μs. s → a → b). f (λv. x x v)) (λx. f (λv. x x v))
    def main = fix (λf n. if n < 1 then 1 else n * f (n - 1)) 5
  accepted: [frec]
  refusals: {fiota: fiota has no recursive types}
  value: '120'
- source: 'assume f : μa. Int → a  def g = ((f : Int → μa. Int → a by unfold) : μa. Int → a by fold)'
  accepted: [frec]
- source: 'assume f : μa. Int → a  def g : μa. Int → Int → a = f'
  accepted: []
  refusals: {frec: frec has no coinduction; fcc has that}

# Constraints
- source: 'def twice : ∀(a b | b ▷ a). (a → b) → a → b = λf x. f (f x)  def main = twice (λn. n + 1) 1'
  accepted: [cml]
  refusals: {fiota: fiota has no abstraction over arbitrary constraints}
  value: '3'
- source: 'def apply : ∀(a b c | a ▷ b → c). a → b → c = λf x. f x  def main = apply (λn. n + 1) 2'
  accepted: [cml]
  value: '3'
- source: 'def f : ∀(a | a ≡ Int → a). a → a = λx. x 1'
  accepted: [cml]
- source: 'def bad : ∀(a | Int ▷ Bool). Bool = 1'
  accepted: []
  refusals: {cml: must be satisfiable, fiota: fiota has no abstraction over arbitrary constraints}
- source: 'def bad : ∀(a | Int ▷ a ∧ a ▷ Bool). Int → Bool = λx. x'
  accepted: []
  refusals: {cml: must be satisfiable}
- source: 'lemma l : ∃(a : ⋆). Int ▷ Int'
  accepted: []
  refusals: {cml: cml has no propositions beyond coercions}
