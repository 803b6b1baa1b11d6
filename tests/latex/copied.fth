-- Every symbol of fth that is no annotation, and names that fonts misname or lack.
type A
type Größe2 α' = α' → α'
assume nothing : Void
def names = λϕ φ ϵε é __ x12 x1_2 x_i. ϕ φ ϵε é __ x12 x1_2 x_i
assume αβ : Int
assume ΓΔΩ : Int
assume café : Int
assume naïveÅngström_çñőßłı : Int
assume άéĵ : Int
assume x1'' : Int
assume office : Int
assume a_rather_long_name_that_off_goes_on_and_on_for_a_bit : Int
lemma both : (Int ▷ ⊤) ∧ (⊥ ▷ Int)
lemma some : ∃(a : ⋆). Int ▷ a
lemma typing : (a : ⋆ ⊢ a → a) ▷ (∀b. b → b)
type List a = μl. Unit + a × l
def up : ∀(a ▷ Int). a → a = λ_x. _x
def below : ∀(a ◁ Int) (u : ⟨Int ≡ Int⟩) (p : {q : ⋆ × ⋆ | π₁ q ▷ A}). Int → a = λn. n
def never : A = absurd nothing
def apply : ∀a1 a2 b. (a1 → b) → a2 → [a1 ≡ a2] → b = λf x w. δ(w, φ. (hide φ in f) x)
def sum = λs. case s of { inl p → π₁ p | inr p → π₂ p + (-3) }
assume f : Int → Int → Int
assume y : Int
def a_name_that_is_long_enough_to_fill_the_line_of_it_and_more_than_that : Int = f y y
def main = if 1 - 2 == 3 then if true then true else 4 * 5 < apply (λn. n) 6 ⋄ else let snake_case = false in snake_case
type Wrapped a ≅ Unit + Wrapped a
